"""Make a graph from a SciPy sparse adjacency matrix."""

from typing import Any

import numpy as np

from trifree.errors import InputError
from trifree.graphs.graph import EdgeList
from trifree.graphs.inputs import HUGE, first_true
from trifree.graphs.weights import Scaled, scale_weights
from trifree.limits import MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, check_count
from trifree.reductions.arrays import IntArray


def from_sparse(matrix: Any) -> EdgeList:
    """Every stored entry is an edge, a stored zero too; on the diagonal it is a loop.

    The matrix is symmetric, and then a pair of entries is one edge, or it holds one triangle
    only. Repeated entries add up, as they do in SciPy. Edges are numbered in the order of their
    ends u <= v. The zeros that pad the blocks of a BSR matrix are no edges.
    """
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a sparse graph must be a square matrix, not of shape {matrix.shape}")
    size = int(matrix.shape[0])
    check_count(size, MAX_VERTICES, "vertices")
    check_count(matrix.nnz // 2, MAX_EDGES, "edges")
    entries = _distinct_entries(matrix)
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


def _distinct_entries(matrix: Any) -> Any:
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
    keys = np.minimum(rows, columns) * size + np.maximum(rows, columns)
    order: IntArray = np.argsort(keys, kind="stable")
    if not ((rows < columns).any() and (rows > columns).any()):
        return order
    _check_mirrored(cells, keys, order[(rows != columns)[order]], scaled)
    return order.compress(rows[order] <= columns[order])


def _check_mirrored(cells: IntArray, keys: IntArray, order: IntArray, scaled: Scaled) -> None:
    """In the given order, each entry off the diagonal must be followed by its mirror image."""
    padded = np.append(keys[order], -1)
    lone = first_true(padded[:-1:2] != padded[1::2])
    if lone is not None:
        row, column = cells[order[2 * lone]].tolist()
        raise InputError(
            f"the matrix is not symmetric: it stores [{row}, {column}] but not [{column}, {row}]; "
            "store each edge in both triangles, or use one triangle only"
        )
    upper, lower = order[::2], order[1::2]
    if (pair := first_true(scaled.differ(upper, lower))) is not None:
        row, column = cells[upper[pair]].tolist()
        raise InputError(
            f"the matrix is not symmetric: [{row}, {column}] is {scaled.value(upper[pair])} "
            f"but [{column}, {row}] is {scaled.value(lower[pair])}"
        )
