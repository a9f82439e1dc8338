"""List the triangles of a multigraph."""

from collections.abc import Iterator

import numpy as np

from ..arrays import IntArray, no_triangles

_BLOCK = 1 << 18


def triangle_blocks(ends: IntArray) -> Iterator[IntArray]:
    """Every triangle once, as rows of three positions in ``ends``, a block at a time.

    Edges point from lower to higher degree, so that O(m^1.5) paths of two edges are tried.
    A block may be empty: each stands for a bounded amount of work.
    """
    degrees = np.bincount(ends.ravel())
    count = len(degrees)
    if degrees.max(initial=0) < 2:
        yield no_triangles()
        return
    rank = np.argsort(np.argsort(degrees, kind="stable"))
    edges = np.flatnonzero(ends[:, 0] != ends[:, 1])
    one, other = rank[ends[edges, 0]], rank[ends[edges, 1]]
    keys = np.minimum(one, other) * count + np.maximum(one, other)
    order = np.argsort(keys, kind="stable")
    edges, keys = edges[order], keys[order]
    tails, heads = np.divmod(keys, max(count, 1))
    first_out = np.searchsorted(tails, np.arange(count + 1))
    for first, second in _range_blocks(first_out[heads], first_out[heads + 1]):
        closing = tails[first] * count + heads[second]
        starts = np.searchsorted(keys, closing)
        closed = np.flatnonzero(keys.take(starts, mode="clip") == closing)
        stops = np.searchsorted(keys, closing[closed], side="right")
        for path, third in _range_blocks(starts[closed], stops):
            yield edges[np.column_stack([first[closed[path]], second[closed[path]], third])]


def _range_blocks(starts: IntArray, stops: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
    """All pairs (i, j) with starts[i] <= j < stops[i], in one or more blocks."""
    offsets = np.concatenate([[0], np.cumsum(stops - starts)])
    total = int(offsets[-1])
    for begin in range(0, max(total, 1), _BLOCK):
        counts = np.diff(np.clip(offsets, begin, begin + _BLOCK))
        owners = np.repeat(np.arange(len(starts)), counts)
        yield owners, starts[owners] + np.arange(begin, begin + len(owners)) - offsets[owners]
