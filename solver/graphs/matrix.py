"""The complete graph whose weights are given as a symmetric matrix."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, first_true
from ..errors import InputError
from ..limits import MAX_EDGES, check_count
from .complete import Complete
from .graph import StoredGraph
from .inputs import Column, as_column, flatten_rows, is_from, shown
from .labels import checked_labels
from .unit import Number
from .weights import Scaled, scale_weights


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Matrix(Complete, StoredGraph):
    """A complete graph with symmetric weights (n, n), and zeros on their diagonal."""

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        return self.multiples.take(tails * np.int64(self.vertex_count) + heads)

    def values(self, edge_ids: IntArray) -> list[Number]:
        if self.unrounded is None:
            return super().values(edge_ids)
        tails, heads = self.ends(edge_ids).T
        return list(self.unrounded[tails, heads].tolist())


def from_matrix(d: object, *, labels: object = None) -> Matrix:
    """The complete graph in which the edge between u and v weighs ``d[u][v]``.

    Args:
        d: A symmetric square matrix, as lists, an array or a pandas table. The diagonal is
            ignored, and a zero is an edge of weight 0. Where the two halves differ by float
            noise, the upper one counts.
        labels: A distinct name for each row. The default is the table's own, or 0, 1, ...

    Raises:
        InputError: Naming the cell or argument at fault.
    """
    if is_from(d, "scipy.sparse", "sparray", "spmatrix"):
        raise InputError("d is a sparse matrix, which is a graph already: pass it to solve")
    if is_from(d, "pandas", "DataFrame"):
        d, own_labels = _aligned(d)
        labels = own_labels if labels is None else labels
    rows = as_column(d, "d", "a square matrix")
    size = len(rows)
    check_count(size * (size - 1) // 2, MAX_EDGES, "pairs in a matrix")
    names = checked_labels(labels, size)
    scaled = scale_weights(_cells(rows), lambda index: _cell_name(names, *divmod(index, size)))
    _make_symmetric(scaled, names)
    return Matrix(
        labels=names,
        unit=scaled.unit,
        multiples=scaled.multiples.reshape(size, size),
        unrounded=None if scaled.unrounded is None else scaled.unrounded.reshape(size, size),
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


def _cells(rows: Column) -> Column:
    """A flat copy with zeros on the diagonal."""
    size = len(rows)
    expected = f"{size} weights, as the matrix has {size} rows"
    flat = flatten_rows(rows, size, lambda row: f"row {row} of d", expected)
    cells = flat.copy() if isinstance(flat, np.ndarray) else list(flat)
    cells[:: size + 1] = [0] * size
    return cells


def _cell_name(labels: Sequence[Hashable], row: int, column: int) -> str:
    return f"cell [{shown(labels[row])}, {shown(labels[column])}]"


def _make_symmetric(scaled: Scaled, labels: Sequence[Hashable]) -> None:
    """Check the lower half against the upper one, and overwrite it."""
    size = len(labels)
    for row in range(size):
        upper = slice(row * (size + 1), (row + 1) * size)
        lower = slice(row * (size + 1), None, size)
        if (offset := first_true(scaled.differ(upper, lower))) is not None:
            column = row + offset
            raise InputError(
                f"the matrix is not symmetric: {_cell_name(labels, row, column)} is "
                f"{scaled.value(row * size + column)} but {_cell_name(labels, column, row)} is "
                f"{scaled.value(column * size + row)}"
            )
        scaled.multiples[lower] = scaled.multiples[upper]
        if scaled.unrounded is not None:
            scaled.unrounded[lower] = scaled.unrounded[upper]
