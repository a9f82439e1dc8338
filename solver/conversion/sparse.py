"""Make a graph from a SciPy sparse adjacency matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, first_true, totals
from ..errors import InputError
from ..graphs.copies import pair_numbers
from ..graphs.graph import EdgeList
from ..limits import MAX_EDGES, MAX_VERTICES, check_count
from ..weights.scaling import Scaled, nearly_equal, scale_weights
from .opposites import opposite_rows


def from_sparse(matrix: Any) -> EdgeList:
    """Every stored entry is an edge, a stored zero too; on the diagonal it is a loop.

    The matrix is symmetric, and then a pair of entries is one edge, or it holds one triangle
    only. Repeated entries add up, as they do in SciPy. Edges are numbered in the order of their
    ends u <= v. The zeros that pad the blocks of a BSR matrix are no edges.
    """
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"a sparse graph must be a square matrix, not of shape {matrix.shape}; "
            "for rows and columns that are different things, use from_biadjacency"
        )
    size = int(matrix.shape[0])
    check_count(size, MAX_VERTICES, "vertices")
    check_count(matrix.nnz // 2, MAX_EDGES, "edges")
    cells, values = distinct_entries(matrix)
    scaled = scale_weights(values, lambda index: f"entry {cells[index].tolist()}")
    kept = _one_half(cells, size, values, scaled)
    check_count(len(kept), MAX_EDGES, "edges")
    return EdgeList(
        labels=range(size),
        endpoints=np.sort(cells[kept], axis=1),
        multiples=scaled.multiples[kept],
        unit=scaled.unit,
        unrounded=None if scaled.unrounded is None else scaled.unrounded[kept],
    )


def distinct_entries(matrix: Any) -> tuple[IntArray, NDArray[Any]]:
    """The cells (k, 2) row by row, and their values. Repeated entries are added up exactly."""
    entries = matrix.tocoo(copy=True)
    if matrix.format == "bsr" and matrix.blocksize != (1, 1):
        entries.eliminate_zeros()
    summed = entries.tocsr().tocoo()
    cells, values = np.column_stack([summed.row, summed.col]).astype(np.int64), summed.data
    if summed.nnz < entries.nnz and values.dtype.kind in "iu":  # SciPy's sums wrap round silently.
        keys, width = entries.row.astype(np.int64) * matrix.shape[1] + entries.col, matrix.shape[1]
        values = totals(keys, entries.data.astype(object), cells @ [width, 1])
    return cells, values.astype(np.int64) if values.dtype == bool else values


def _one_half(cells: IntArray, size: int, values: NDArray[Any], scaled: Scaled) -> IntArray:
    """The position of one entry for each edge, in the order of the edges."""
    rows, columns = cells.T
    if not ((rows < columns).any() and (rows > columns).any()):
        return np.argsort(pair_numbers(cells, size), kind="stable")
    partners = np.where(rows == columns, np.arange(len(cells)), opposite_rows(cells))
    if (lone := first_true(partners < 0)) is not None:
        row, column = cells[lone].tolist()
        raise InputError(
            f"the matrix is not symmetric: it stores [{row}, {column}] but not [{column}, {row}]; "
            "store each edge in both triangles, or use one triangle only"
        )
    weights = scaled.multiples if scaled.unrounded is None else scaled.unrounded
    agree = nearly_equal(weights, weights[partners], 1e12 * float(scaled.unit.step))
    if (entry := first_true(~agree)) is not None:
        row, column = cells[entry].tolist()
        raise InputError(
            f"the matrix is not symmetric: [{row}, {column}] is {values[entry]!s} "
            f"but [{column}, {row}] is {values[partners[entry]]!s}"
        )
    return np.flatnonzero(rows <= columns)
