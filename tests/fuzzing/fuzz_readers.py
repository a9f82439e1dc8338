"""Feed seeded mutations of valid files to every reader. Only InputError may come out.

python tests/fuzzing/fuzz_readers.py --count 100000
"""

import argparse
import gzip
import json
import random
import re
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import trifree
from trifree.formats import FORMATS
from trifree.formats.lists.degrees import read_degrees
from trifree.formats.lists.edges import read_edges
from trifree.formats.lists.triangles import read_triangles

ROADS = (
    "source,target,weight\nKöln,Bonn,9\nBonn,Mainz,8\nKöln,Mainz,7\nMainz,Trier,4\nTrier,Köln,1\n"
)
GRAPHS = [
    ROADS,
    'sep=;\nRoads\n\n;Von;Nach;km\n0;"a;b";c;1.009,5\n1;c;d;8\n2;d;a;-7,25\n;;;\n',
    "# u v w\n1 2 9\n2 1 9\n2 3 8 # both ways\n3 2 8\n",
    "a b {'weight': 9, 'kind': 'road'}\nb c {'weight': np.float64(0.5)}\n",
    "name\tlat\tlon\tb\na\t50.9\t6.9\t2\nb\t50.7\t7.1\t1\nc\t50.0\t8.3\t1\n",
    "1 0.5 0\n2 3.5 0\n3 3 4.5\n4 0 4\n",
    ",a,b,c,d\na,0,1,2,3\nb,1,0,4,\nc,2,4,0,6\nd,3,,6,0\n",
    "paper,ann,bob,cy\np1,9,7.5,1\np2,8,,-inf\n",
    "0\n1 0\n2 4 0\n3 5 6 0\n",
    "  a b c\nb 3\nc 8 4\nd 6 9 2\n",
    "%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 9\n2 1 8\n",
    "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nFIXED_EDGES_SECTION\n1 2\n-1\n"
    "NODE_COORD_SECTION\n1 16.47 96.10\n2 16.47 94.44\n3 20.09 92.54\nEOF\n",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"
    "1 2\n3\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 0 1\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\n",
    "TYPE: HCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 4 -1\n",
    "c roads\np edge 4 3\ne 1 2 9\ne 2 3 8\ne 3 4 1\n",
    "p sp 3 4\na 1 2 9\na 2 1 9\na 2 3 8\na 3 2 8\n",
    "%%MatrixMarket matrix coordinate real symmetric\n% roads\n3 3 3\n2 1 9.5\n3 2 8\n3 3 1e2\n",
    "%%MatrixMarket matrix array integer general\n2 2\n0\n5\n5\n0\n",
    '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<key id="w" for="edge" attr.name="weight">'
    '<default>2</default></key>\n<graph edgedefault="undirected">\n<node id="a"><data key="x">1'
    '</data></node>\n<node id="b"/>\n<edge source="a" target="b"><data key="w">9</data></edge>\n'
    '<edge source="b" target="b"/>\n</graph>\n</graphml>\n',
    '*Vertices 3\n1 "a" 0.1 0.2\n2 "b" 0.3 0.4\n3 "c" 0.5 0.6\n*Arcs\n*Edges\n1 2 9\n2 3 8\n',
    '[\n{"source": "a", "target": 7, "weight": 0.5, "id": 0}\n]\n',
    "Rota\n\nname,load,mon,Note\nann,2,5,ok\nbo,1,NA,\nTotal,3,5\n",
    "4 3\n0 1 5\n1 2 7\n2 3 2\n",
    "3 2 1\n2 5\n1 5 3 7\n2 7\n",
    "pair_id,p1,p2,score\n7,1,2.0,5\n8,2,3.0,7\n9,3,1.0,2\n",
    "from,to,dist\na,a,0\na,b,3\nb,a,3\nb,b,0\n",
    '"","X1","X2","X3","Note"\n"1",NA,Inf,2,x\n"2",Inf,NA,4,y\n"3",2,4,NA,z\n',
    'graph [\ndirected 0\nnode [ id 0 label "K&#246;ln" graphics [ x 1 y 2 ] ]\n'
    'node [ id 1 label "b" ]\nedge [ source 0 target 1 weight 9.5 ]\n]\n',
    ">>graph6<<IheA@GUAo\n",
    ":Fa@x^\n",
    "G?bFF_\n:CcJ\n:~?@c_OC^\n?\nD|c\n",
]
DEGREES = ["vertex,b\nKöln,2\nBonn,1\nMainz,2\nTrier,0\n", "2 Köln\n1 Bonn\n", "1\n2\n2\n1\n"]
EDGES = [
    "source,target,weight\nKöln,Bonn,9\n",
    "Köln Bonn\nMainz Trier\n",
    "id\n0\n3\n",
    "round,a,b\n1,Köln,Ulm\n",
]
TRIANGLES = ["a,b,c\nKöln,Bonn,Mainz\n", "0 Köln Bonn Mainz\n1 Mainz Trier Köln\n"]

TOKENS = [
    *["0", "1", "2", "3", "-1", "-0", "0.5", "1,5", "1e308", "-1e308", "1e999", "1e-999"],
    *["nan", "inf", "x", "y", "source", "EOF", "null", "true"],
    *"\n\r\t ,;|#%\"'[]{}<>&-\0\u00b2\u0663\ufeff\u2028",
    *(str(number) for number in (10**12, 10**15, 2**63 - 1, -(2**63), 10**30)),
    *["", "9" * 5000, "[]", "{}", "[[0,1]]", "&#0;", "<graph>", "Total", "sep=", "\n\n"],
    *["~", "~~", ":", "?", "~~~~~~~~", ">>sparse6<<"],
]
ENCODINGS = ["utf-8"] * 12 + ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
OPTIONS: list[dict[str, object]] = [
    *({"format": name} for name in FORMATS),
    {"format": "biadjacency", "header": True, "columns": {"label": 1}},
    *({"weight": weight} for weight in ("none", 1, 3, "km")),
    *({"columns": roles} for roles in ({"source": 2, "target": 1}, {"x": 1, "y": 2}, {"label": 1})),
    *({"header": header} for header in (True, False)),
    *({"delimiter": delimiter} for delimiter in " ,;\t"),
    *({"decimal": mark} for mark in ".,"),
    *({"mirrored": rule} for rule in ("merge", "keep", "mean", "min", "max", "mutual")),
    *({"encoding": name} for name in ("cp1251", "utf-16", "utf-7", "hex")),
    *({"loops": rule} for rule in ("keep", "drop")),
    {"metric": "haversine"},
    *({"ignore": keys, "format": name} for keys in (1, "b", [2, 3]) for name in FORMATS[6:]),
    *({"missing": sign, "format": name} for sign in (-1, "x") for name in FORMATS[6:]),
    {"columns": {"row": 1, "column": 2}},
    {"columns": {"x": [2, 3]}},
]
PIECE = re.compile(r"[\w.]+|.", re.S)


@dataclass(frozen=True)
class Target:
    samples: list[str]
    read: Callable[[Path, random.Random], object]


def mutate_text(text: str, rng: random.Random) -> str:
    """Drop, repeat, swap or replace one line or one token."""
    pieces = text.splitlines(keepends=True) if rng.random() < 0.25 else PIECE.findall(text)
    if not pieces:
        return rng.choice(TOKENS)
    here, there = rng.randrange(len(pieces)), rng.randrange(len(pieces))
    match rng.randrange(6):
        case 0:
            del pieces[here]
        case 1:
            pieces.insert(here, pieces[there])
        case 2:
            pieces[here], pieces[there] = pieces[there], pieces[here]
        case 3:
            pieces.insert(here, rng.choice(TOKENS))
        case _:
            pieces[here] = rng.choice(TOKENS)
    return "".join(pieces)


def mutate(text: str, rng: random.Random) -> bytes:
    for _ in range(rng.choice([1, 1, 1, 2, 3, 8])):
        text = mutate_text(text, rng)
    data = text.encode(rng.choice(ENCODINGS), errors="replace")
    if rng.random() < 0.05:
        data = gzip.compress(data, mtime=0)
    cut = rng.randrange(len(data) + 1)
    return rng.choice([data] * 12 + [data[:cut], data[:cut] + rng.randbytes(1) + data[cut + 1 :]])


def read_graph(path: Path, rng: random.Random) -> None:
    for graph in trifree.read_all(path, **(rng.choice(OPTIONS) if rng.random() < 0.3 else {})):
        edge_ids = np.arange(min(graph.edge_count, 100))
        graph.named_edges(edge_ids)
        graph.total(edge_ids)


def targets(folder: Path) -> dict[str, Target]:
    (folder / "roads.csv").write_text(ROADS, encoding="utf-8")
    roads = trifree.read(folder / "roads.csv")
    clique = [(u, v, 1 + (u * v + u) % 5) for u in range(7) for v in range(u)]
    problems = [(roads, 2), (clique, 1), (clique, 2)]

    def check_certificate(path: Path, rng: random.Random) -> None:
        certificate = trifree.Certificate.load(path)
        graph, b = problems[0] if certificate.vertex_count == 4 else rng.choice(problems[1:])
        trifree.verify(graph, certificate, b)

    proofs = [json.dumps(trifree.solve(*problem).to_dict()["certificate"]) for problem in problems]
    return {
        "graph": Target(GRAPHS, read_graph),
        "b": Target(DEGREES, lambda path, _: read_degrees(path, roads)),
        "triangles": Target(TRIANGLES, lambda path, _: read_triangles(path, roads)),
        "edges": Target(EDGES, lambda path, _: read_edges(path, roads)),
        "certificate": Target(proofs, check_certificate),
    }


def fuzz(count: int, seed: int, folder: Path, tally: Counter[tuple[str, str]]) -> Iterator[str]:
    """Run ``count`` cases, and describe each that ends in anything but a result or InputError."""
    readers = targets(folder)
    path = folder / "case"
    for case in range(seed, seed + count):
        rng = random.Random(case)
        (name,) = rng.choices(list(readers), weights=[14, 1, 1, 1, 4])
        data = mutate(rng.choice(readers[name].samples), rng)
        path.write_bytes(data)
        try:
            with warnings.catch_warnings(action="error"):
                warnings.simplefilter("ignore", trifree.InputWarning)
                readers[name].read(path, rng)
            tally[name, "accepted"] += 1
        except trifree.InputError:
            tally[name, "refused"] += 1
        except Exception as error:
            tally[name, "FAULT"] += 1
            yield f"--seed {case} --count 1: {name}: {error!r:.200} on {data!r:.400}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=10_000, help="how many files to try")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first file")
    arguments = parser.parse_args()
    tally: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for fault in fuzz(arguments.count, arguments.seed, Path(folder), tally):
            print(fault, flush=True)
    for (name, ending), number in sorted(tally.items()):
        print(f"{name:<12} {ending:<9} {number:>9,}")
    return int(any(ending == "FAULT" for _, ending in tally))


if __name__ == "__main__":
    sys.exit(main())
