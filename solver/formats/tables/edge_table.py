"""Read a table with one edge a row."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from trifree.errors import InputError
from trifree.formats.edges import edge_list
from trifree.formats.notes import note, quote
from trifree.formats.options import UNWEIGHTED, Options
from trifree.formats.tables.names import is_distance
from trifree.formats.tables.table import Table
from trifree.graphs.graph import Graph
from trifree.reductions.arrays import IntArray


def read_edge_table(table: Table, options: Options) -> Graph:
    weight = _named_weight(table, options)
    source, target = _end_columns(table, options, weight)
    if weight is None and options.weight != UNWEIGHTED:
        weight = _unnamed_weight(table, source, target)
    labels, ends = _number_vertices(table.labels(source), table.labels(target))
    weights = None if weight is None else table.numbers(weight)
    if weight is None and not table.names and options.header is None:
        _mention_possible_header(table, ends)
    _mention_lookalikes(labels)
    graph = edge_list(labels, ends, weights, table.rows.place, mirrored=options.mirrored)
    return replace(graph, holds_distances=weight is not None and is_distance(table.name(weight)))


def _named_weight(table: Table, options: Options) -> int | None:
    if options.weight is not None:
        return None if options.weight == UNWEIGHTED else table.find(options.weight)
    taken = set(map(table.find, options.columns.values()))
    found = [column for column in table.having("weight") if column not in taken]
    exact = [column for column in found if table.name(column).casefold() == "weight"]
    return _only_weight(table, exact or found)


def _unnamed_weight(table: Table, source: int, target: int) -> int | None:
    spare = [c for c in table.columns if c not in (source, target) and not table.is_index(c)]
    weight = _only_weight(table, list(filter(table.is_numeric, spare)))
    if weight is None and spare and not table.names:
        weight = spare[0]  # Reading it names the cell that is no number.
    elif weight is None and spare:
        note("no column holds weights, so every edge weighs 1 (--weight names one)")
    elif weight is not None and table.names:
        note(f"the weights are taken from column {table.title(weight)} (--weight names another)")
    return weight


def _only_weight(table: Table, candidates: list[int]) -> int | None:
    if len(candidates) > 1:
        raise InputError(
            f"{table.rows.place(0) + ': ' if len(table.rows) else ''}columns"
            f" {table.title(candidates[0])} and {table.title(candidates[1])} may each hold the"
            " weights; choose with --weight COLUMN, or say --weight none"
        )
    return candidates[0] if candidates else None


def _end_columns(table: Table, options: Options, weight: int | None) -> tuple[int, int]:
    source, target = table.pick("source", options), table.pick("target", options)
    if source is not None and target is not None:
        if source == target:
            raise InputError(f"column {table.title(source)} cannot hold both ends of the edges")
        return source, target
    if options.columns.keys() & {"source", "target"}:
        raise InputError("name both ends of the edges: --columns source=COLUMN,target=COLUMN")
    spare = [column for column in table.columns if column != weight]
    unindexed = [column for column in spare if not table.is_index(column)]
    spare = unindexed if len(unindexed) >= 2 else spare
    if len(spare) < 2:
        raise InputError(
            f"{table.rows.place(0) + ': ' if len(table.rows) else ''}an edge needs two labels;"
            " if they are there, say what separates them with --delimiter"
        )
    return _likely_ends(table, spare)


def _likely_ends(table: Table, spare: list[int]) -> tuple[int, int]:
    """The only two columns of words, or else the first two columns."""
    words = [c for c in spare if any(table.sample(c)) and not table.is_numeric(c)]
    first, second = words if len(words) == 2 else spare[:2]
    if table.names and len(words) == 1 and words[0] not in (first, second):
        raise InputError(
            "the header does not show which columns hold the ends of the edges;"
            " name them with --columns source=COLUMN,target=COLUMN"
        )
    if len(words) > 2:
        titles = f"{table.title(first)} and {table.title(second)}"
        note(f"the edges join columns {titles} (--columns source=...,target=... names others)")
    return first, second


def _number_vertices(sources: list[str], targets: list[str]) -> tuple[list[str], IntArray]:
    """Labels in the order in which they appear, and the edges as their numbers."""
    cells = sources + targets
    cells[0::2], cells[1::2] = sources, targets
    numbers: dict[str, int] = defaultdict(count().__next__)
    ends = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
    return list(numbers), ends.reshape(-1, 2)


def _mention_possible_header(table: Table, ends: IntArray) -> None:
    if len(ends) > 1 and ends[1:].min() > ends[0].max() and not table.is_numeric(0):
        note(f"{table.rows.place(0)} is read as an edge (--header makes it the header)")


def _mention_lookalikes(labels: list[str]) -> None:
    spellings: dict[str, str] = {}
    for label in labels:
        if len(label) > 2 and (first := spellings.setdefault(label.casefold(), label)) != label:
            note(f"{quote(first)} and {quote(label)} are different vertices")
            return
