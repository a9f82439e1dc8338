"""Build the graph of a table with one edge a row, as its reading says."""

import unicodedata
from dataclasses import replace
from typing import cast

import numpy as np

from ...arrays import BoolArray, IntArray, by_first_appearance, first_true
from ...columns.names import is_distance
from ...columns.reading import Reading
from ...errors import InputError
from ...graphs.graph import Graph
from ...graphs.opposites import pair_numbers
from ...graphs.rows import edge_list
from ...notes import counted, quote, warn
from ..edges import mirror_images
from ..numbers import INFINITE, NO_NUMBER, plain_whole_number
from ..writing import FIELDS, unguarded
from .builders import apart
from .counts import with_counted_vertices
from .proposal import AS_TWO_SIDES
from .table import EdgeCells, Table, number_cells

_SHORTEST_NAME = 3  # Shorter labels, such as "a" and "A", often differ by case on purpose.


def build_edges(table: Table, reading: Reading) -> Graph:
    """Rows that are a matrix's diagonal or only repeat an edge show only now, in all the rows."""
    options, (weight, *_) = table.options, reading.roles.get("weight", [None])
    cells = _with_one_spelling(
        table.edge_cells(reading.roles["source"] + reading.roles["target"], weight), table
    )
    labels, ends = cells.labels, cells.ends
    if table.vertex_count is not None:
        labels = with_counted_vertices(cast(list[str], labels), table.vertex_count)
    distances = weight is not None and is_distance(table.name(weight))
    dropped = {"loop": (ends[:, 0] == ends[:, 1]) & _drops_loops(cells, distances, options.loops)}
    if weight is not None and options.missing is not None:
        dropped["gap"] = table.numbers(table.cells([weight]), [weight]).mask[:, 0]
    rows = np.flatnonzero(kept := ~np.logical_or.reduce(list(dropped.values())))
    which = slice(None) if len(rows) == len(ends) else kept
    try:
        weights = cells.weights(which)
    except InputError as error:
        sample = [] if weight is None else table.rows.column(weight)
        if any(table.is_gap(cell) or cell in INFINITE for cell in sample):
            raise InputError(
                f"{error}; if that means no edge, say --missing NA, or for two sides {AS_TWO_SIDES}"
            ) from None
        raise

    def place(edge: int) -> str:
        return cells.place(int(rows[edge]))

    weights = np.ones(len(rows), np.int64) if weights is None else weights
    images = dropped["mirrored row"] = mirror_images(
        ends[which], weights, place, mirrored=options.mirrored, strict=not table.IS_FRAME
    )
    if images.any():
        which, rows, weights = rows[~images], rows[~images], weights[~images]
    graph = edge_list(labels, ends[which], weights, place)
    if table.IS_FRAME and len(rows) < len(ends):
        graph = graph.numbered_as(rows, ends)
    skipped = [counted(int(rows.sum()), noun) for noun, rows in dropped.items() if rows.any()]
    return replace(
        graph,
        holds_distances=distances,
        reading=replace(reading, skipped=(*reading.skipped, *skipped)),
    )


def build_pairs(table: Table, reading: Reading) -> Graph:
    """A two-sided graph. A row whose weight is a gap is no edge, but its ends are vertices."""
    weight = list(reading.roles.get("weight", ()))
    columns = reading.roles["row"] + reading.roles["column"]
    cells = _with_one_spelling(table.edge_cells(columns, weight[0] if weight else None), table)
    if not len(cells.ends):
        raise InputError("the file holds no rows of data")
    (first, tails), (second, heads) = (by_first_appearance(side) for side in cells.ends.T)
    rows, others = apart(
        *([str(cells.labels[v]) for v in side.tolist()] for side in (first, second))
    )
    ends = np.column_stack([tails, heads + len(rows)])
    keys = by_first_appearance(pair_numbers(ends, len(rows) + len(others)))[1]
    if (again := first_true(keys != np.arange(len(keys)))) is not None:
        pair = f"{quote(rows[tails[again]])} and {quote(others[heads[again]])}"
        raise InputError(f"{cells.place(again)}: {pair} have a row already; keep one for each pair")
    if weight and len(table.rows) == len(ends):
        scores = table.numbers(table.cells(weight), weight)[:, 0]
    else:  # The quick reader of long tables takes no gaps.
        scores = np.ma.array(cells.weights(slice(None)) if weight else np.ones(len(ends), int))
    kept = np.flatnonzero(~np.ma.getmaskarray(scores))
    graph = edge_list(
        rows + others, ends[kept], scores.data[kept], lambda edge: cells.place(kept[edge])
    )
    skipped = [counted(len(ends) - len(kept), "gap")] * (len(kept) < len(ends))
    return replace(
        graph, row_count=len(rows), reading=replace(reading, skipped=(*reading.skipped, *skipped))
    )


def _drops_loops(cells: EdgeCells, distances: bool, option: str | None) -> bool:
    """Unless the user says, loops go only where they are plainly the diagonal of a matrix."""
    ends, count = cells.ends, len(cells.labels)
    loops: BoolArray = ends[:, 0] == ends[:, 1]
    if option is not None or not len(ends) > loops.sum() == count == len(set(ends[loops, 0])) > 1:
        return option == "drop"
    try:
        is_empty = (weights := cells.weights(loops)) is not None and not weights.any()
    except InputError:
        is_empty = True
    times = _times_each_pair(ends[~loops], count)
    if drops := times == 2 or (is_empty and (distances or times == 1)):
        warn(
            "rows that join a vertex to itself are skipped as a diagonal (--loops keep reads them)"
        )
    else:
        warn("every vertex has a loop; if they are a matrix's diagonal, say --loops drop")
    return drops


def _times_each_pair(ends: IntArray, vertex_count: int) -> int | None:
    """How often the rows join every two of three or more vertices, if that is equally often."""
    times = np.unique(pair_numbers(ends, vertex_count), return_counts=True)[1]
    is_even = (
        len(times) == vertex_count * (vertex_count - 1) // 2 > 1 and times.min() == times.max()
    )
    return int(times[0]) if is_even else None


def _with_one_spelling(cells: EdgeCells, table: Table) -> EdgeCells:
    """Labels stay as typed, but for our own apostrophes, and whole numbers that became floats."""
    labels = cast(list[str], cells.labels)
    if isinstance(labels, range) or set(map(type, labels)) != {str} or "".join(labels).isdigit():
        return cells
    plain = list(map(unguarded, labels)) if set(table.names) >= set(FIELDS) else labels
    numbers = [number for number in map(plain_whole_number, labels) if number is not None]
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
            key = plain_whole_number(key) or key.casefold().removesuffix(".")
        if (first := spellings.setdefault(key, label)) != label:
            return f"{quote(first)} and {quote(label)}"
    return None
