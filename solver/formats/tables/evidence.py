"""Decide whether a reading is evident. Any other is a guess, which gets one warning."""

import re
from collections.abc import Iterator

import numpy as np

from ...columns.names import are_of_one_kind, are_twins, known_pair, role_of
from ...columns.reading import Reading
from ...graphs.graph import Graph
from ...notes import Way, quote, warn
from ..advice import as_flags
from ..numbers import looks_numeric
from ..options import UNWEIGHTED
from .ends import named_ends, other_ends
from .proposal import OTHER_KINDS
from .table import HEADER_OR_NOT, Table, are_ids, counts_rows, is_word

_FEW_ROWS = 3  # So few may count, or all differ, by chance.
_UNNAMED_IN_R = ["V1", "V2"]
_YEAR = re.compile(r"(19|20)\d\d")

Guesses = Iterator[list[Way]]
"""For each thing that is guessed, the way that states it, and then any others."""


def warn_unless_evident(table: Table, reading: Reading, graph: Graph) -> None:
    find = {"points": _of_points, "matrix": _of_matrix}.get(reading.kind, _of_edges)
    if reading.kind == "biadjacency" or not (guesses := list(find(table, reading, graph))):
        return
    stated = {name: value for own, *_ in guesses for name, value in own.items()}
    ways = [stated | way for own, *others in guesses for way in others if way != own]
    if not (table.options.kind or known_pair(table.names) or stated.keys() == {"weight"}):
        unfit = (reading.kind, "matrix" * (len(table.rows) > table.width))
        ways += [way for way in OTHER_KINDS if way["format"] not in unfit]
    message = f"this reading is a guess: {reading}"
    for column in table.unused(reading)[:1] if stated.get("weight") == UNWEIGHTED else ():
        message += f", with cells such as {quote(max(table.sample(column), key=bool))}"
    if reading.kind == "matrix":
        message += "; its diagonal is ignored"
    elif reading.kind == "points" and "label" not in reading.roles:
        message += "; the points are numbered from 1"
    warn(f"{message} ({as_flags(stated)} says so)", *ways)


def other_shapes(table: Table, reading: Reading) -> list[Way]:
    """The same columns below a header, with two sides, or without their labels."""
    ways: list[Way] = []
    if not table.names and len(table.rows) and any(map(is_word, table.rows.row(0))):
        ways.append({"header": True})
    if reading.kind == "edges":
        ways.append(table.stating(row=reading.roles["source"], column=reading.roles["target"]))
    elif reading.kind == "points" and known_pair(table.names):
        ways.append(table.stating(label=[]))
    return ways


def _of_edges(table: Table, reading: Reading, graph: Graph) -> Guesses:
    options, roles, unused = table.options, reading.roles, table.unused(reading)
    ends = roles.get("source", ()) + roles.get("target", ())
    are_given = not ends or "source" in options.columns or named_ends(table)
    if not (are_given or _are_evident(ends, table, reading, graph)):
        own = table.stating(source=ends[:1], target=ends[1:])
        yield [own, *other_shapes(table, reading), *other_ends(table, sorted([*ends, *unused]))]
    if ends and options.header is None and not (table.names or table.IS_FRAME or table.is_counted):
        # A header may show only in that its names do not come back, or are those of pandas.
        is_apart = graph.edge_count > 1 and graph.degrees()[:2].sum() == 2
        is_data = (options.kind or options.columns) and all(map(looks_numeric, table.rows.row(0)))
        if not is_data and (is_apart or table.rows.row(0) == ["0", "1", "2"]):
            yield HEADER_OR_NOT[::-1]
    if options.weight is None and not table.IS_FRAME:
        if "weight" not in roles and unused:
            yield [{"weight": UNWEIGHTED}]
        elif "weight" in roles and table.names and roles["weight"][0] not in table.having("weight"):
            yield [{"weight": table.key(*roles["weight"])}, {"weight": UNWEIGHTED}]


def _are_evident(ends: tuple[int, ...], table: Table, reading: Reading, graph: Graph) -> bool:
    """No other column could be an end, and the user, names or shared labels say that these are."""
    names, are_words = list(map(table.name, ends)), all(map(table.has_words, ends))
    unused = table.unused(reading) if table.names else reading.unused
    numbers = [c for c in unused if c < max(ends) or "weight" in reading.roles]
    whole = [] if are_words else [c for c in numbers if not table.has_fractions(c)]
    rivals = list(filter(table.has_words, unused)) + whole
    if not table.options.kind and any(map(table.has_fractions, ends)):
        return False
    if known_pair(names) == ("source", "target") and names != _UNNAMED_IN_R:
        return min(ends) < min(rivals, default=table.width)
    if rivals or table.vertex_count is not None or (are_words and are_twins(*names)):
        return not rivals
    pairs = graph.ends(graph.present_edges())
    tails, heads = (np.bincount(side, minlength=graph.vertex_count) > 0 for side in pairs.T)
    shared, is_one_kind = (tails & heads).sum(), are_of_one_kind(*names)
    if table.options.kind:  # Only a number that stands for two things could still mislead.
        return is_one_kind or not shared or not all(map(table.is_numeric, ends))
    cells = list(map(table.sample, table.columns)) if len(pairs) > _FEW_ROWS else []
    has_ids = not table.names and any([*map(counts_rows, cells), *map(are_ids, cells[:1])])
    # Coordinates, and the numbers of two sides, meet by chance too, but give loops or loose pairs.
    is_loose = graph.vertex_count > len(pairs) + 1 or (pairs[:, 0] == pairs[:, 1]).any()
    is_chance = has_ids or known_pair(names) == ("x", "y") or (is_loose and not are_words)
    are_shared = 3 * shared >= min(tails.sum(), heads.sum()) or table.share_labels(*ends)
    return is_one_kind and are_shared and not is_chance


def _of_points(table: Table, reading: Reading, graph: Graph) -> Guesses:
    options, label = table.options, reading.roles.get("label", ())
    if not (options.kind or options.columns or options.metric or known_pair(table.names)):
        yield [{"format": "points"}, {"format": "edges"}][: 1 + (len(table.columns) <= 3)]
    if label and not table.names and options.header is None:
        corner, *top = table.rows.row(0)
        are_names = all(map(_YEAR.fullmatch, top)) or role_of(corner) in ("label", "index")
        if is_word(corner) and (are_names or (len(top) > 2 and top == sorted(set(top)))):
            yield HEADER_OR_NOT[::-1]
    if "label" in options.columns:
        return
    if label and not (table.has_words(*label) or table.is_index(*label) or table.having("label")):
        yield [table.stating(label=label), table.stating(label=[])]
    # Without labels the rows are numbered, and those numbers pass for the ids in another column.
    for column in [] if label else table.unused(reading):
        is_id = are_ids(cells := table.sample(column)) or table.has_words(column)
        if is_id and cells != graph.labels[: len(cells)]:
            yield [table.stating(label=[]), table.stating(label=[column])]


def _of_matrix(table: Table, reading: Reading, graph: Graph) -> Guesses:
    if not (table.is_plain_matrix or table.options.kind):
        yield [{"format": "matrix"}]
    diagonal = table.rows.select(slice(9)).padded(np.array(reading.roles["vertex"][:9])).diagonal()
    # One that varies may be made of labels, or of the weights of a triangle without a diagonal.
    varies = not table.is_plain_matrix and len(set(filter(looks_numeric, diagonal))) > 1
    if varies and table.options.header is None:
        yield [{"header": bool(table.names)}]
