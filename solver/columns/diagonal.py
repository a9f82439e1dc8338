"""Recognise a matrix that has been written as one row for each cell."""

import numpy as np

from ..arrays import IntArray


def has_full_diagonal(ends: IntArray, vertex_count: int) -> bool:
    """Whether every vertex has one loop, and there are other edges too."""
    looped = ends[ends[:, 0] == ends[:, 1], 0]
    return len(ends) > len(looped) == vertex_count == len(np.unique(looped)) > 1


def lists_all_pairs(ends: IntArray, vertex_count: int, times: int) -> bool:
    """Whether the rows, loops aside, join every two vertices just that many times."""
    pairs = vertex_count * (vertex_count - 1) // 2
    if vertex_count < 3 or not times * pairs <= len(ends) <= times * pairs + vertex_count:
        return False
    low, high = np.sort(ends[ends[:, 0] != ends[:, 1]], axis=1).T
    counts = np.unique(low * vertex_count + high, return_counts=True)[1]
    return len(counts) == pairs and bool((counts == times).all())
