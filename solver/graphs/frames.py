"""Make a graph from a pandas table with a row for each edge."""

from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from ..arrays import first_true
from ..columns.diagonal import has_full_diagonal, lists_all_pairs
from ..columns.kinds import Kind, kind_of, may_be_coordinates
from ..columns.roles import Ends, find_ends, named_ends, unused_numbers
from ..columns.table import SAMPLE_ROWS, Table
from ..errors import InputError
from ..notes import warn
from .graph import EdgeList
from .inputs import Column, as_list, is_number_type, shown
from .rows import from_mentions, is_symmetric_square, warn_of_unused

_NAME_THE_ENDS = "name the columns of the ends 'source' and 'target'"


class _FrameTable(Table):
    ENDS_ADVICE = _NAME_THE_ENDS
    ENDS_COME_FIRST = True

    def __init__(self, frame: Any) -> None:
        self._head, self._given = frame.iloc[:SAMPLE_ROWS], list(frame.columns)
        unnamed = self._given == list(range(len(self._given)))
        self.names = [] if unnamed else list(map(str, self._given))

    @property
    def columns(self) -> range:
        return range(len(self._given))

    def title(self, column: int) -> str:
        return shown(self._given[column])

    def sample(self, column: int) -> list[str]:
        return [str(value).removesuffix(".0") for value in self._head.iloc[:, column].tolist()]

    def is_numeric(self, column: int) -> bool:
        kinds = set(map(type, self._head.iloc[:, column].dropna().tolist()))
        return bool(kinds) and all(map(is_number_type, kinds))


def from_frame(frame: Any, weight: Hashable | None) -> EdgeList:
    """An edge's id is the position of its row. ``weight=False`` leaves the weights at 1.

    Only the column "weight", or the third of three unnamed ones, gives weights unasked.
    """
    table = _FrameTable(frame)
    if not table.columns and len(frame) == 0:
        return from_mentions([], None)
    weights = _weight_column(list(frame.columns), None if weight is False else weight)
    ends = named_ends(table) or _unnamed_ends(frame, table, weights)
    mentions = _interleave(*(_column(frame, end) for end in ends))
    values = None if weights is None or weight is False else _column(frame, weights)
    graph = from_mentions(mentions, values)
    if weights is None and weight is not False and (unused := unused_numbers(table, ends)):
        warn_of_unused([frame.columns[column] for column in unused], "column")
    _warn_of_other_readings(table, ends, graph)
    return graph


def _weight_column(names: list[Any], weight: Hashable | None) -> int | None:
    """An exact match comes before one in another letter case."""
    if weight is None and names == [0, 1, 2]:
        return 2
    wanted = "weight" if weight is None else weight
    found = [i for i, name in enumerate(names) if name == wanted] or [
        i for i, name in enumerate(names) if isinstance(name, str) and name.lower() == wanted
    ]
    if len(found) > 1:
        raise InputError(f"the table has {len(found)} columns named {shown(wanted)}")
    if not found and weight is not None:
        raise InputError(f"weight={shown(weight)}: the table's columns are {shown(names)}")
    return found[0] if found else None


def _unnamed_ends(frame: Any, table: Table, weights: int | None) -> Ends:
    if _is_matrix(frame, table):
        raise InputError(
            "the table is a square matrix, not a list of edges: use trifree.from_matrix, with the "
            f"labels as its index; if its rows are edges, {_NAME_THE_ENDS}"
        )
    kind = kind_of(table)
    # Two columns x and y of whole numbers may well be ends.
    is_bare_pair = len(table.columns) == 2 and not any(map(table.has_fractions, table.columns))
    if kind not in (Kind.POINTS, Kind.LIKELY_POINTS) or is_bare_pair:
        ends = find_ends(table, weights)
        if ends is None:
            raise InputError(
                f"an edge table needs a column for each end, but has only {shown(list(frame))}"
            )
        if not any(map(table.has_fractions, ends)):
            return ends
    raise InputError(
        "the table holds measurements, not the ends of edges: use trifree.from_points, or "
        f"trifree.from_matrix for distances; if its rows are edges, {_NAME_THE_ENDS}"
    )


def _is_matrix(frame: Any, table: Table) -> bool:
    count, width = frame.shape
    if count < 2 or width not in (count, count + 1):
        return False
    names = table.names[-count:]
    rows = list(map(str, frame.index)) if width == count else table.sample(0)
    if not all(map(table.is_numeric, table.columns[-count:][:SAMPLE_ROWS])):
        return False
    if names and set(rows) <= set(names) and len(set(rows)) == len(rows):
        return True
    return width == count and is_symmetric_square(frame.to_numpy(float, na_value=np.nan))


def _warn_of_other_readings(table: Table, ends: Ends, graph: EdgeList) -> None:
    rows, count = graph.endpoints, graph.vertex_count
    if lists_all_pairs(rows, count, times=2) or has_full_diagonal(rows, count):
        warn(
            "the table looks like a matrix in long form, yet its diagonal is read as loops and a "
            "pair listed both ways as two edges; pivot it for trifree.from_matrix, or pass its "
            "rows as a list to keep this reading"
        )
    elif named_ends(table) is None and (
        (bool(table.names) and kind_of(table) is not Kind.EDGES)
        or may_be_coordinates(table, ends, graph.labels, rows)
    ):
        warn(
            "the table's rows are read as edges, but may be points or scores: for points use "
            f"trifree.from_points; for edges, {_NAME_THE_ENDS}"
        )


def _column(frame: Any, position: int) -> Column:
    series = frame.iloc[:, position]
    if (edge := first_true(series.isna().to_numpy())) is not None:
        raise InputError(f"edge {edge} has no value (NaN) in the column {shown(series.name)}")
    values: Column = series.to_numpy() if series.dtype.kind in "iuf" else series.tolist()
    return values


def _interleave(tails: Column, heads: Column) -> Column:
    # Arrays of different types would be promoted, which can merge large integers.
    arrays = isinstance(tails, np.ndarray) and isinstance(heads, np.ndarray)
    if arrays and np.asarray(tails).dtype == np.asarray(heads).dtype:
        return np.column_stack([tails, heads]).ravel()
    return list(chain.from_iterable(zip(as_list(tails), as_list(heads), strict=True)))
