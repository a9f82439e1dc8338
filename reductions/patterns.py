"""The seven ways to use a forbidden triangle.

A triangle is a row of three edge ids. Corner ``i`` is the vertex opposite edge ``i``.
Pattern ``j`` holds edge ``i`` when bit ``i`` of ``j`` is set; 7, the whole triangle, is left out.
"""

import numpy as np

from trifree.arrays import BoolArray, IntArray, among

PATTERN_EDGES: IntArray = (np.arange(7)[:, None] >> np.arange(3)) & 1
"""Row ``j`` says which of the three edges pattern ``j`` holds."""

PATTERN_DEGREES: IntArray = PATTERN_EDGES.sum(axis=1, keepdims=True) - PATTERN_EDGES
"""Row ``j`` gives the degree of each corner under pattern ``j``."""


def corners(triangle_ends: IntArray) -> IntArray:
    """The corners (k, 3) of triangles whose edges have the given ends (k, 3, 2)."""
    end_sums = triangle_ends.sum(axis=2)
    opposite: IntArray = end_sums.sum(axis=1, keepdims=True) // 2 - end_sums
    return opposite


def are_triangles(triple_ends: IntArray) -> BoolArray:
    """Which triples of edges, given by their ends (k, 3, 2), are cycles of length three."""
    ends = np.sort(triple_ends.reshape(-1, 6), axis=1)
    paired = (ends[:, 0::2] == ends[:, 1::2]).all(axis=1)
    distinct = (ends[:, 0] < ends[:, 2]) & (ends[:, 2] < ends[:, 4])
    loopless = (triple_ends[:, :, 0] != triple_ends[:, :, 1]).all(axis=1)
    return np.asarray(paired & distinct & loopless)


def patterns_in(solution: IntArray, triangles: IntArray) -> IntArray:
    """The pattern in which a solution uses each triangle."""
    patterns: IntArray = among(triangles, solution).astype(np.int64) @ np.array([1, 2, 4])
    return patterns
