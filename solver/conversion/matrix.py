"""Make a complete graph from a symmetric matrix."""

import math
from collections.abc import Hashable, Sequence, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, first_true
from ..columns.reading import Reading
from ..errors import InputError
from ..graphs.labels import checked_labels
from ..graphs.matrix import Matrix
from ..limits import MAX_EDGES, check_count
from ..python_values import is_from, shown
from ..weights.scaling import nearly_equal
from .cells import are_gaps, as_cells, scale_cells


def from_matrix(d: Any, *, labels: object = None) -> Matrix:
    """The complete graph in which the edge between u and v weighs ``d[u][v]``.

    Args:
        d: A symmetric square matrix, as lists, an array or a pandas table, or a condensed vector
            from ``scipy.spatial.distance.pdist``. The diagonal is ignored, and a zero is an edge of
            weight 0. An infinite, NaN or masked cell is no edge. Where the two halves differ by
            float noise, the upper one counts.
        labels: A distinct name for each row. The default is the table's own, or 0, 1, ...

    Raises:
        InputError: Naming the cell or argument at fault.

    Example:
        >>> solve(from_matrix([[0, 3, 5], [3, 0, 4], [5, 4, 0]], labels=["a", "b", "c"]), b=1).edges
        (('a', 'c'),)
    """
    if is_from(d, "scipy.sparse", "sparray", "spmatrix"):
        raise InputError("d is a sparse matrix, which is a graph already: pass it to solve")
    reading = None
    if is_from(d, "pandas", "DataFrame"):
        reading = Reading(
            "matrix", tuple(map(str, d.columns)), {"vertex": tuple(range(d.shape[1]))}
        )
        d, own_labels = _aligned(d)
        labels = own_labels if labels is None else labels
    cells, mask = as_cells(d, "d", "a square matrix or a condensed vector")
    size = _size(cells, labels)
    check_count(size * (size - 1) // 2, MAX_EDGES, "pairs in a matrix")
    names = checked_labels(labels, size)
    upper = _upper_half(cells)
    gaps = are_gaps(upper)
    if mask is not None:
        gaps |= _upper_half(mask)
    is_noisy = cells.ndim == 2 and _compare_halves(cells, mask, _largest(upper, gaps), names)

    def place(edge: int) -> str:
        rows, columns = np.triu_indices(size, 1)
        return _cell_name(names, rows[edge], columns[edge])

    return Matrix(
        labels=names, **scale_cells(upper, gaps, place, must_round=is_noisy), reading=reading
    )


def _aligned(frame: Any) -> tuple[NDArray[Any], list[Any] | None]:
    """A table's cells with the columns in the order of the rows, and its labels."""
    rows, columns = list(frame.index), list(frame.columns)
    unnamed = list(range(len(rows)))
    if len(rows) != len(columns):
        raise InputError(f"d must be square, but has {len(rows)} rows and {len(columns)} columns")
    if rows != columns and set(rows) == set(columns) and frame.columns.is_unique:
        frame = frame.loc[:, rows]
    elif rows != columns and unnamed not in (rows, columns):
        row, column = next(pair for pair in zip(rows, columns, strict=True) if pair[0] != pair[1])
        raise InputError(f"d names a row {shown(row)}, but the matching column {shown(column)}")
    elif rows == unnamed:
        rows = columns
    return frame.to_numpy(), None if rows == unnamed else rows


def _size(cells: NDArray[Any], labels: object) -> int:
    """The number of vertices."""
    if cells.ndim == 2:
        if cells.shape[0] != cells.shape[1]:
            raise InputError(
                f"row 0 of d must be {len(cells)} weights, as the matrix has {len(cells)} rows; "
                "for a table of two kinds of things use trifree.from_biadjacency"
            )
        return len(cells)
    if len(cells) == 0:
        return int(isinstance(labels, Sized) and len(labels) == 1)
    size = (1 + math.isqrt(1 + 8 * len(cells))) // 2
    if size * (size - 1) // 2 != len(cells):
        raise InputError(f"d has {len(cells)} values, but a condensed vector has n(n - 1)/2")
    return size


def _upper_half(cells: NDArray[Any]) -> NDArray[Any]:
    """A flat copy, in the order of the edges."""
    if cells.ndim == 1 or len(cells) == 0:
        return cells.flatten()
    return np.concatenate([row[index + 1 :] for index, row in enumerate(cells)])


def _largest(upper: NDArray[Any], gaps: BoolArray) -> float:
    if upper.dtype.kind != "f":
        return 1.0
    present = ~gaps
    return float(max(upper.max(where=present, initial=0), -upper.min(where=present, initial=0)))


def _cell_name(labels: Sequence[Hashable], row: int, column: int) -> str:
    return f"cell [{shown(labels[row])}, {shown(labels[column])}]"


def _compare_halves(
    cells: NDArray[Any], mask: BoolArray | None, largest: float, labels: Sequence[Hashable]
) -> bool:
    """Refuse a matrix that is not symmetric. Returns whether float noise had to be allowed for."""
    is_noisy = False
    for row in range(len(cells)):
        halves = (row, slice(row + 1, None)), (slice(row + 1, None), row)
        upper, lower = (cells[half] for half in halves)
        above, below = (
            are_gaps(cells[half]) | (mask is not None and mask[half]) for half in halves
        )
        differ, compared = above != below, np.flatnonzero(~(above | below))
        unequal = compared[np.not_equal(upper[compared], lower[compared])]
        differ[unequal] = ~_are_noise(upper[unequal], lower[unequal], largest)
        if (offset := first_true(differ)) is not None:
            column = row + 1 + offset
            one, other = (
                "no edge" if gaps[offset] else shown(half[offset])
                for half, gaps in ((upper, above), (lower, below))
            )
            raise InputError(
                f"the matrix is not symmetric: {_cell_name(labels, row, column)} is {one} "
                f"but {_cell_name(labels, column, row)} is {other}; edges have no direction, so "
                "pass (d + d.T) / 2, or for two kinds of things use trifree.from_biadjacency"
            )
        is_noisy |= len(unequal) > 0
    return is_noisy


def _are_noise(one: NDArray[Any], other: NDArray[Any], largest: float) -> BoolArray:
    if one.dtype == object and all(_is_like_float(cell) for cell in (*one, *other)):
        one, other = np.array([one.tolist(), other.tolist()])
    return nearly_equal(one, other, largest) if one.dtype.kind == "f" else np.zeros(len(one), bool)


def _is_like_float(cell: object) -> bool:
    return isinstance(cell, float | np.floating) or (isinstance(cell, int) and abs(cell) < 2**53)
