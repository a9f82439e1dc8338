"""Make a graph from a pandas table with a row for each edge."""

from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from trifree.errors import InputError
from trifree.graphs.graph import EdgeList
from trifree.graphs.inputs import Column, as_list, first_true, shown
from trifree.graphs.rows import from_mentions
from trifree.limits import MAX_EDGES, check_count

_END_NAMES = (("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("tail", "head"))


def from_frame(frame: Any, weight: Hashable | None) -> EdgeList:
    """An edge's id is the position of its row.

    The ends are the columns source and target (or from and to, u and v, src and dst, tail and
    head, in any letter case), or else the first two other than the weight. A table whose three
    columns have no names is read as rows (u, v, weight).
    """
    check_count(len(frame), MAX_EDGES, "edges")
    names = list(frame.columns)
    if not names and len(frame) == 0:
        return from_mentions([], None)
    weight_column = _weight_column(names, weight)
    tails, heads = (_column(frame, end) for end in _end_columns(names, weight_column))
    weights = None if weight_column is None else _column(frame, weight_column)
    return from_mentions(_interleave(tails, heads), weights)


def _find_column(names: list[Any], wanted: Hashable) -> int | None:
    """An exact match comes before one in another letter case."""
    found = [i for i, name in enumerate(names) if name == wanted] or [
        i for i, name in enumerate(names) if isinstance(name, str) and name.lower() == wanted
    ]
    if len(found) > 1:
        raise InputError(f"the table has {len(found)} columns named {shown(wanted)}")
    return found[0] if found else None


def _weight_column(names: list[Any], weight: Hashable | None) -> int | None:
    if weight is None:
        return 2 if names == [0, 1, 2] else _find_column(names, "weight")
    column = _find_column(names, weight)
    if column is None:
        raise InputError(f"weight={shown(weight)}: the table's columns are {shown(names)}")
    return column


def _end_columns(names: list[Any], weight_column: int | None) -> list[int]:
    for pair in _END_NAMES:
        found = [column for name in pair if (column := _find_column(names, name)) is not None]
        if len(found) == 2:
            return found
    others = [column for column in range(len(names)) if column != weight_column]
    if len(others) < 2:
        raise InputError(f"an edge table needs a column for each end, but has only {shown(names)}")
    return others[:2]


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
