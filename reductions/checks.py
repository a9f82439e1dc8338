"""Turn what a caller passes into arrays, or say what is wrong with it."""

import numpy as np
from numpy.typing import ArrayLike

from trifree.arrays import FloatArray, IntArray, first_true

from .patterns import are_triangles


def checked_graph(edges: ArrayLike, b: ArrayLike) -> tuple[IntArray, IntArray]:
    """The ends (m, 2) of the edges, and the degree of each of the vertices 0 to n - 1."""
    degrees = _integers(b, "b")
    if degrees.ndim != 1:
        raise ValueError("b must hold one degree for each vertex")
    if (vertex := first_true(degrees < 0)) is not None:
        raise ValueError(f"b is negative at vertex {vertex}")
    return checked_indices(edges, len(degrees), "edges", "vertex", width=2), degrees


def checked_triangles(triangles: ArrayLike, ends: IntArray) -> IntArray:
    """Rows of three edge ids that are triangles and share no edge."""
    rows = checked_triples(triangles, len(ends))
    if (row := first_true(~are_triangles(ends[rows]))) is not None:
        raise ValueError(f"the edges {rows[row].tolist()} are no triangle")
    return rows


def checked_triples(triangles: ArrayLike, edge_count: int) -> IntArray:
    """Rows of three edge ids, none of which occurs twice."""
    rows = checked_indices(triangles, edge_count, "triangles", "edge", width=3)
    if (edge := first_true(np.bincount(rows.ravel()) > 1)) is not None:
        raise ValueError(f"the triangles must be edge-disjoint, but edge {edge} occurs twice")
    return rows


def checked_indices(
    values: ArrayLike, count: int, name: str, kind: str, width: int | None = None
) -> IntArray:
    """Numbers below ``count``, as a flat list or in rows of the given width."""
    indices = _integers(values, name)
    row_shape = () if width is None else (width,)
    if indices.size == 0:
        return indices.reshape(0, *row_shape)
    if indices.ndim == 0 or indices.shape[1:] != row_shape:
        form = "a flat list" if width is None else f"rows of {width}"
        raise ValueError(f"{name} must be {form}, not of shape {indices.shape}")
    if (bad := first_true((indices < 0) | (indices >= count))) is not None:
        raise ValueError(f"{name}: {kind} {indices.flat[bad]} does not exist")
    return indices


def checked_numbers(values: ArrayLike, name: str) -> FloatArray:
    """Finite numbers, in any shape."""
    try:
        numbers = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of numbers") from error
    if not np.isfinite(numbers).all():
        raise ValueError(f"{name} must hold finite numbers")
    return numbers


def _integers(values: ArrayLike, name: str) -> IntArray:
    numbers = checked_numbers(values, name)
    if (numbers != np.rint(numbers)).any() or (np.abs(numbers) >= 2**53).any():
        raise ValueError(f"{name} must hold integers below 2**53")
    return numbers.astype(np.int64)
