"""Make a graph from a SciPy sparse adjacency matrix."""

from typing import Any

import numpy as np

from ..arrays import IntArray, first_true
from ..errors import InputError
from ..graphs.copies import pair_numbers
from ..graphs.graph import EdgeList
from ..limits import MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, check_count
from ..python_values import HUGE
from ..weights.scaling import Scaled, scale_weights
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
    entries = distinct_entries(matrix)
    cells = np.column_stack([entries.row, entries.col]).astype(np.int64)
    scaled = scale_weights(entries.data, lambda index: f"entry {cells[index].tolist()}")
    kept = _one_half(cells, size, scaled)
    check_count(len(kept), MAX_EDGES, "edges")
    return EdgeList(
        labels=range(size),
        endpoints=np.sort(cells[kept], axis=1),
        multiples=scaled.multiples[kept],
        unit=scaled.unit,
        unrounded=None if scaled.unrounded is None else scaled.unrounded[kept],
    )


def distinct_entries(matrix: Any) -> Any:
    """A copy in coordinate form, row by row, with repeated entries added up."""
    entries = matrix.tocoo(copy=True)
    if matrix.format == "bsr" and matrix.blocksize != (1, 1):
        entries.eliminate_zeros()
    if entries.dtype.kind in "iu":
        _widen_integers(entries)
    entries = entries.tocsr().tocoo()
    return entries.astype(np.int64) if entries.dtype.kind == "b" else entries


def _widen_integers(entries: Any) -> None:
    """SciPy adds repeated entries in their own type, which wraps round silently."""
    entries.data = scale_weights(
        entries.data, lambda index: f"entry [{entries.row[index]}, {entries.col[index]}]"
    ).multiples
    if int(np.abs(entries.data).max(initial=0)) * entries.nnz > HUGE:
        totals = entries.copy()
        totals.data = totals.data.astype(np.float64)
        totals.sum_duplicates()
        if (bad := first_true(np.abs(totals.data) > HUGE)) is not None:
            raise InputError(
                f"the entries at [{totals.row[bad]}, {totals.col[bad]}] add up to "
                f"{totals.data[bad]:.3g}, but integer weights are limited to {MAX_WEIGHT:,}"
            )


def _one_half(cells: IntArray, size: int, scaled: Scaled) -> IntArray:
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
    if (entry := first_true(scaled.differ(slice(None), partners))) is not None:
        row, column = cells[entry].tolist()
        raise InputError(
            f"the matrix is not symmetric: [{row}, {column}] is {scaled.value(entry)} "
            f"but [{column}, {row}] is {scaled.value(partners[entry])}"
        )
    return np.flatnonzero(rows <= columns)
