"""Read made-up tables whose meaning is known, and follow every piece of advice about them.

    python tests/fuzzing/generated_tables.py --count 6000

No table may be misread in silence, no plain one may get a warning, and no advice may be refused.
"""

import argparse
import itertools
import math
import random
import re
import shlex
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from trifree import InputError
from trifree.cli.parser import parse_arguments
from trifree.cli.task import read_task
from trifree.notes import notes_to

NAMES = [start + end for start in ("Ad", "Ben", "Cle", "Dev", "Mar") for end in "aeio"]
PLACES = [
    start + end for start in ("Ash", "Bow", "Elm", "Fen") for end in ("", "by", "ham", "ley", "ton")
]
ADVICE = re.compile(r"(?:\(|say |with |or )(--[a-z][^()]*?)(?: says so\)| \()")


@dataclass
class Case:
    """``edges`` is what the author means. ``flags`` are those that the author would think of."""

    header: list[object]
    rows: list[list[object]]
    edges: list[tuple[object, object, float]]
    flags: str = ""
    is_plain: bool = False
    is_labelled: bool = True


def labels(rng: random.Random, count: int, words: list[str] = NAMES) -> list[object]:
    return rng.choice(
        [
            rng.sample(words, count),
            rng.sample(words, count),
            list(range(1, count + 1)),
            list(range(count)),
            sorted(rng.sample(range(100, 999), count)),
        ]
    )


def numbers(rng: random.Random) -> Callable[[], float]:
    most, places = rng.choice([9, 60, 900]), rng.choice([0, 0, 1, 2])
    return lambda: round(rng.uniform(1, most), places or None)


def network(rng: random.Random, vertices: list[object]) -> list[tuple[object, object, float]]:
    pairs, weight = list(itertools.combinations(vertices, 2)), numbers(rng)
    chosen = rng.sample(pairs, rng.randint(len(vertices) + 3, min(len(pairs), 3 * len(vertices))))
    return [(*rng.sample(pair, 2), weight()) for pair in chosen]


def distances(names: list[object], points: list[list[float]]) -> list[tuple[object, object, float]]:
    pairs = itertools.combinations(zip(names, points, strict=True), 2)
    return [(u, v, math.dist(p, q)) for (u, p), (v, q) in pairs]


def square(names: list[object], edges: list, filler: object, diagonal: object = 0) -> list[list]:
    cells = {frozenset(ends): weight for *ends, weight in edges}
    return [
        [diagonal if u == v else cells.get(frozenset((u, v)), filler) for v in names] for u in names
    ]


def beside(names: list[object], rows: list[list]) -> list[list]:
    return [[name, *row] for name, row in zip(names, rows, strict=True)]


# The kinds that the manual describes.


def edge_table(rng: random.Random) -> Case:
    edges = network(rng, vertices := labels(rng, rng.randint(5, 14)))
    known = ["source,target", "from,to", "node1,node2", "u,v", "Origin,Destination"]
    ends = rng.choice([*known, "player1,player2", "who,whom", "von,nach", "", ""])
    weight = rng.choice(["weight", "cost", "Score", "km", "minutes"])
    header, rows = [*ends.split(","), weight], list(map(list, edges))
    extras = rng.sample(["", "id", "note", "year"], rng.choice([0, 0, 1, 2]))
    for extra in extras:
        place = 0 if extra in ("", "id") else len(header)
        header.insert(place, extra)
        for number, row in enumerate(rows):
            row.insert(place, {"note": "ok", "year": 2000 + number % 3}.get(extra, number))
    is_plain = ends in known and weight not in ("km", "minutes")
    is_plain |= not (ends or extras) and isinstance(vertices[0], str) and len(edges) > 20
    return Case(header if ends else [], rows, edges, is_plain=is_plain)


def point_table(rng: random.Random) -> Case:
    names, value = labels(rng, rng.randint(5, 14), PLACES), numbers(rng)
    points = [[value(), value()] for _ in names]
    label, axes = rng.choice(["name", "id", "Depot No.", "Ort"]), rng.choice(["x,y", "a,b", ""])
    header = [label, *axes.split(",")] if axes else []
    is_plain = axes == "x,y" and label in ("name", "id")
    flags = rng.choice(["", "--format points"])
    return Case(header, beside(names, points), distances(names, points), flags, is_plain)


def matrix(rng: random.Random) -> Case:
    names, weight = labels(rng, rng.randint(4, 9), PLACES), numbers(rng)
    edges = [(u, v, weight()) for u, v in itertools.combinations(names, 2)]
    rows = square(names, edges, "", rng.choice([0, 0, "-"]))
    if rng.random() < 0.3:
        rows = [row[: place + 1] for place, row in enumerate(rows)]
    sides = rng.choice(["both", "both", "top", "left", "none"])
    header = {"both": ["", *names], "top": names}.get(sides, [])
    rows = beside(names, rows) if sides in ("both", "left") else rows
    return Case(header, rows, edges, "", sides == "both", sides != "none")


def wide_scores(rng: random.Random) -> Case:
    rows, score = rng.sample(NAMES, rng.randint(3, 7)), numbers(rng)
    columns = labels(rng, rng.randint(3, 7), PLACES)
    cells = [[score() for _ in columns] for _ in rows]
    edges = [(u, v, cells[i][j]) for i, u in enumerate(rows) for j, v in enumerate(columns)]
    flags = rng.choice(["", "--format biadjacency"])
    is_plain = bool(flags) and isinstance(columns[0], str)
    header = [rng.choice(["", "name", "guide"]), *columns]
    return Case(header, beside(rows, cells), edges, flags, is_plain)


def long_scores(rng: random.Random) -> Case:
    sides = labels(rng, rng.randint(3, 7)), labels(rng, rng.randint(3, 7), PLACES)
    score, share = numbers(rng), rng.choice([0.8, 1])
    rows = [[u, v, score()] for u, v in itertools.product(*sides) if rng.random() < share]
    header = rng.choice(["worker,job,cost", "paper,reviewer,bid", "i,j,cost", ""]).split(",")
    edges = [(f"row {u}", f"column {v}", weight) for u, v, weight in rows]
    return Case(header if header[0] else [], rows, edges)


# Kinds that it does not.


def roster(rng: random.Random) -> Case:
    names = rng.sample(NAMES, rng.randint(5, 12))
    marks = [
        [rng.randint(30, 99) for _ in range(width)] for width in [rng.randint(1, 3)] * len(names)
    ]
    header = [
        rng.choice(["Pupil", "Name", "Spieler"]),
        *["test1", "test2", "Oral"][: len(marks[0])],
    ]
    rows = beside(names, marks)
    if word := rng.choice(["", "Average", "Class mean", "TOTAL", "Median", "Schnitt", "Moyenne"]):
        share = 1 if word == "TOTAL" else len(names)
        rows.append([word, *(round(sum(c) / share, 1) for c in zip(*marks, strict=True))])
    if rng.random() < 0.2:
        header[1:] = range(2021, 2021 + len(marks[0]))
    return Case(header, rows, distances(names, marks), rng.choice(["", "--format points"]))


def trips(rng: random.Random) -> Case:
    places = rng.choice([0, 3])
    spots = [tuple(round(rng.uniform(0, 60), places or None) for _ in "xy") for _ in range(6)]
    edges = network(rng, list(dict.fromkeys([*spots, (70, 70)])))
    names = ["x1,y1,x2,y2", "start_lat,start_lon,end_lat,end_lon", "from_x,from_y,to_x,to_y"]
    rows = [[*u, *v, weight] for u, v, weight in edges]
    return Case([*rng.choice(names).split(","), "length"], rows, edges, is_labelled=False)


def coded_matrix(rng: random.Random) -> Case:
    names = rng.choice([rng.sample(PLACES, 8), list("STUVWXYZ")])
    edges = network(rng, names)[: rng.randint(11, 20)]
    rows = square(names, edges, filler := rng.choice([0, -1, "x", "", sys.float_info.max]))
    if rng.random() < 0.5:
        return Case(names, rows, edges)
    return Case(["", *names], beside(names, rows), edges, is_plain=filler == "")


def printed_triangle(rng: random.Random) -> Case:
    names, weight = labels(rng, rng.randint(4, 9), PLACES), numbers(rng)
    edges = [(u, v, weight()) for u, v in itertools.combinations(names, 2)]
    rows = [row[:place] for place, row in enumerate(square(names, edges, ""))][1:]
    if rng.random() < 0.3:
        return Case([], rows, edges, rng.choice(["", "--format matrix"]), is_labelled=False)
    return Case(["", *names[:-1]], beside(names[1:], rows), edges, is_plain=True)


def numbered_sites(rng: random.Random) -> Case:
    first, count, most = rng.randint(0, 2), rng.randint(6, 18), rng.choice([9, 20, 300])
    names = sorted(rng.sample(range(first, first + count + rng.randint(0, 2)), count))
    points = [[rng.randint(0, most), rng.randint(0, most)] for _ in names]
    header = rng.choice([[], ["CUST NO.", "XCOORD.", "YCOORD."], ["Kunde", "X", "Y"], list("nab")])
    return Case(header, beside(names, points), distances(names, points))


def match_log(rng: random.Random) -> Case:
    edges = network(rng, labels(rng, rng.randint(5, 10)))
    fields = {"date": lambda n: f"2026-03-{n % 28 + 1:02}", "round": lambda n: n // 3 + 1}
    fields |= {"venue": lambda n: PLACES[n % 4], "game": lambda n: n + 1}
    before = rng.sample(sorted(fields), rng.randint(1, 2))
    ends = rng.choice(["home,away", "white,black", "team,opponent", "winner,loser"]).split(",")
    rows = [[*(fields[name](n) for name in before), *edge] for n, edge in enumerate(edges)]
    return Case([*before, *ends, rng.choice(["score", "crowd"])], rows, edges)


def dated_rota(rng: random.Random) -> Case:
    case, style = wide_scores(rng), rng.choice(["{}.05", "{}/5", "2026-05-1{}", "{}:30", "1{}00"])
    days = {name: style.format(day) for day, name in enumerate(case.header[1:], 1)}
    edges = [(u, days[v], weight) for u, v, weight in case.edges]
    return Case([case.header[0], *days.values()], case.rows, edges, "--format biadjacency")


GENERATORS = {
    "described": [edge_table, edge_table, point_table, matrix, wide_scores, long_scores],
    "others": [
        roster,
        trips,
        coded_matrix,
        printed_triangle,
        numbered_sites,
        match_log,
        dated_rota,
    ],
}


def as_text(case: Case, rng: random.Random) -> str:
    delimiter = rng.choice(",,;\t")
    rows = [case.header] * bool(case.header) + case.rows
    title = "Spring draft\n\n" if case.header and rng.random() < 0.15 else ""
    return title + "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def attempt(path: Path | str, flags: list[str]) -> tuple[object, list[str]]:
    """The graph, or None if the file is refused; and the warnings or the refusal."""
    notes = []
    try:
        with notes_to(notes.append):
            graph = read_task(str(path), parse_arguments(["solve", str(path), *flags])).graph
    except InputError as error:
        return None, [str(error)]
    return graph, [note.message for note in notes if note.is_guess]


def advice_in(messages: list[str]) -> list[list[str]]:
    pieces = [piece for message in messages for piece in ADVICE.findall(message)]
    if "--mirrored mean, min or max" in pieces:
        pieces.remove("--mirrored mean, min or max")
        pieces += [f"--mirrored {rule}" for rule in ("mean", "min", "max")]
    return list(map(shlex.split, pieces))


def is_right(graph, case: Case) -> bool:
    def outline(edges):
        ends = {end for *pair, _ in edges for end in pair}
        spell = (
            (lambda x: re.sub("^(row|column) ", "", str(x))) if case.is_labelled else lambda _: ""
        )
        return len(ends), sorted((sorted(map(spell, e)), round(w, 5)) for *e, w in edges)

    if graph is None:
        return False
    ids = graph.present_edges()
    found = zip(graph.named_edges(ids), graph.values(ids), strict=True)
    return outline([(*pair, weight) for pair, weight in found]) == outline(case.edges)


def check(generator: str, seeds: range, path: Path, tally: Counter[str]) -> Iterator[str]:
    """Describe each table that breaks a promise."""
    for seed in seeds:
        rng = random.Random(seed)
        case = rng.choice(GENERATORS[generator])(rng)
        path.write_text(text := as_text(case, rng))
        graph, said = attempt(path, flags := case.flags.split())
        right = is_right(graph, case)
        ending = "refused" if graph is None else "right" if right else "misread"
        tally[ending + ", warned" * bool(graph and said)] += 1
        followed = [(advice, *attempt(path, flags + advice)) for advice in advice_in(said)]
        tally["plain"] += case.is_plain
        tally["advice followed"] += len(followed)
        tally["mended by advice"] += not right and any(is_right(x[1], case) for x in followed)
        faults = [f"{advice} gives {again}" for advice, found, again in followed if found is None]
        if not (right or said):
            faults.append(f"misread in silence as {graph.reading}")
        if case.is_plain and (said or not right):
            faults.append(f"plain, but {said}")
        yield from (f"{generator} {seed}: {fault}: {case.flags} {text!r:.200}" for fault in faults)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=6000, help="how many tables of each generator")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first table")
    arguments, faults = parser.parse_args(), 0
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    with tempfile.TemporaryDirectory() as folder:
        for generator in GENERATORS:
            for fault in check(generator, seeds, Path(folder, "table"), tally := Counter()):
                print(fault, flush=True)
                faults += 1
            print(generator, dict(sorted(tally.items())))
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
