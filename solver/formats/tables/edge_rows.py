"""Build the graph of a table with one edge a row, as its reading says."""

import math
import unicodedata
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ...arrays import BoolArray, IntArray, by_first_appearance, first_true
from ...columns.names import is_distance
from ...columns.reading import Reading
from ...conversion.rows import edge_list
from ...errors import InputError
from ...graphs.copies import pair_numbers
from ...graphs.graph import Graph
from ...notes import counted, quote, warn
from ..edges import Listing, apart, merge_mirrored
from ..numbers import NO_NUMBER, plain_whole_number
from ..writing import FIELDS, unguarded
from .counts import with_counted_vertices
from .table import EdgeCells, Table, number_cells

_SHORTEST_NAME = 3  # Shorter labels, such as "a" and "A", often differ by case on purpose.


def build_edges(table: Table, reading: Reading) -> Graph:
    """Rows that are a matrix's diagonal, or only repeat an edge, show only in the whole table."""
    options, (weight, *_) = table.options, reading.roles.get("weight", [None])
    cells = _cells(table, reading.roles["source"] + reading.roles["target"], weight)
    labels, ends, loops = cells.labels, cells.ends, cells.ends[:, 0] == cells.ends[:, 1]
    if table.vertex_count is not None:
        labels = with_counted_vertices(cast(list[str], labels), table.vertex_count)
    distances = weight is not None and is_distance(table.name(weight))
    dropped = {"loop": loops} if _drops_loops(cells, loops, distances, options.loops) else {}
    if weight is not None and options.missing is not None:
        dropped["gap"] = table.numbers([weight]).mask[:, 0]
    rows: Any = np.flatnonzero(~np.any([*dropped.values()], axis=0)) if dropped else slice(None)

    def place(edge: int) -> str:
        return cells.place(int(np.arange(len(ends))[rows][edge]))

    owners, weights = merge_mirrored(
        ends[rows], cells.weights(rows), place, Listing.EDGES, options.mirrored, not table.IS_FRAME
    )
    named = None
    if not (kept := owners == np.arange(len(owners))).all():
        rows, images = (named := np.arange(len(ends)))[rows].copy(), ~kept & (owners >= 0)
        named[rows[images]] = rows[owners[images]]
        dropped |= {"mirrored row": images, "one-way row": owners < 0}
        rows, weights = rows[kept], weights[kept]
    graph = edge_list(labels, ends[rows], weights, place)
    if table.IS_FRAME and dropped:
        graph = replace(graph.numbered_as(rows, ends), merged_into=named)
    return replace(graph, holds_distances=distances, reading=_skipping(reading, dropped))


def _skipping(reading: Reading, dropped: dict[str, BoolArray]) -> Reading:
    skipped = [counted(int(rows.sum()), noun) for noun, rows in dropped.items() if rows.any()]
    return replace(reading, skipped=(*reading.skipped, *skipped))


def build_pairs(table: Table, reading: Reading) -> Graph:
    """A two-sided graph. A row whose weight is a gap is no edge, but its ends are vertices."""
    (weight, *_) = reading.roles.get("weight", [None])
    cells = _cells(table, reading.roles["row"] + reading.roles["column"], weight)
    (first, tails), (second, heads) = (by_first_appearance(side) for side in cells.ends.T)
    rows, others = apart(
        *([str(cells.labels[v]) for v in side.tolist()] for side in (first, second))
    )
    ends = np.column_stack([tails, heads + len(rows)])
    keys = by_first_appearance(pair_numbers(ends, len(rows) + len(others)))[1]
    if (again := first_true(keys != np.arange(len(keys)))) is not None:
        pair = f"{quote(rows[tails[again]])} and {quote(others[heads[again]])}"
        raise InputError(f"{cells.place(again)}: {pair} have a row already; keep one for each pair")
    if weight is not None and len(table.rows) == len(ends):
        scores = table.numbers([weight])[:, 0]
    else:  # The quick reader of long tables takes no gaps.
        scores = np.ma.array(cells.weights(slice(None)))
    kept = np.flatnonzero(~(gaps := np.ma.getmaskarray(scores)))
    graph = edge_list(rows + others, ends[kept], scores.data[kept], lambda e: cells.place(kept[e]))
    return replace(graph, row_count=len(rows), reading=_skipping(reading, {"gap": gaps}))


def _drops_loops(cells: EdgeCells, loops: BoolArray, distances: bool, option: str | None) -> bool:
    """Unless the user says, loops go only where they are plainly the diagonal of a matrix."""
    ends, count = cells.ends, len(cells.labels)
    if option is not None or not len(ends) > loops.sum() == count == len(set(ends[loops, 0])) > 1:
        return option == "drop"
    try:
        is_empty = not cells.weights(loops).any()
    except InputError:
        is_empty = True
    times = _times_each_pair(ends[~loops], count)
    if drops := times == 2 or (is_empty and (distances or times == 1)):
        warn("rows that join a vertex to itself are skipped as a diagonal (--loops drop says so)")
    else:
        warn("every vertex has a loop; if they are a matrix's diagonal, say --loops drop")
    return drops


def _times_each_pair(ends: IntArray, vertex_count: int) -> int | None:
    """How often the rows join every two of three or more vertices, if that is equally often."""
    times = np.unique(pair_numbers(ends, vertex_count), return_counts=True)[1]
    is_complete = len(times) == math.comb(vertex_count, 2) > 1
    return int(times[0]) if is_complete and times.min() == times.max() else None


def _cells(table: Table, ends: tuple[int, ...], weight: int | None) -> EdgeCells:
    """Labels stay as typed, but for our own apostrophes, and whole numbers that became floats."""
    cells = table.edge_cells(ends, weight)
    labels = cast(list[str], cells.labels)
    if not all(type(label) is str for label in labels) or "".join(labels).encode().isdigit():
        return cells
    plain = list(map(unguarded, labels)) if set(table.names) >= set(FIELDS) else labels
    numbers = [n for x in labels if x[:1] in "-0123456789" and (n := plain_whole_number(x))]
    if 2 * len(numbers) > len(labels) and (gap := next(filter(NO_NUMBER.fullmatch, labels), None)):
        warn(f"{quote(gap)} is read as a vertex, though it may stand for a missing one")
    if (pair := _first_lookalikes(labels)) and len(numbers) < len(labels):
        warn(f"{pair} are different vertices")
    elif pair:
        warn(f"{pair}, and other such pairs, are read as one vertex")
        plain = numbers
    if plain is labels:
        return cells
    labels, places = number_cells(plain)
    return cells._replace(labels=labels, ends=places[cells.ends])


def _first_lookalikes(labels: list[str]) -> str | None:
    spellings: dict[str, str] = {}
    for label in labels:
        key = label if label.isascii() else unicodedata.normalize("NFKC", label)
        if len(key) >= _SHORTEST_NAME:
            number = key[0] in "-0123456789" and plain_whole_number(key)
            key = number or key.casefold().removesuffix(".")
        if (first := spellings.setdefault(key, label)) != label:
            return f"{quote(first)} and {quote(label)}"
    return None
