"""For each point, a few partners that are likely to be good. They affect speed alone."""

from collections.abc import Iterator

import numpy as np

from ..arrays import FloatArray, IntArray, in_parallel
from .boxes import LEAF_SIZE, Boxes
from .neighbours import near_points

Pairs = Iterator[tuple[IntArray, IntArray]]
"""Blocks of tails and heads."""

_BLOCK = 1 << 18  # Pairs at a time, to bound the memory.

_NEIGHBOURS_BY_ORTHANT, _REPLACED_BY_ORTHANTS = 8, 3
"""So many neighbours of a point are spread over its orthants, in place of so many of its nearest.
Without them, clustered points take twice as long."""


def batches(wanted: IntArray, row_size: int | None = None) -> Iterator[tuple[IntArray, int]]:
    """Vertices that want about as many neighbours, in batches of bounded memory."""
    sizes = np.frexp(wanted)[1]
    for size in np.unique(sizes[wanted > 0]):
        vertices = np.flatnonzero(sizes == size)
        count = int(wanted[vertices].max())
        step = max(_BLOCK // (row_size or count), 1)
        for start in range(0, len(vertices), step):
            yield vertices[start : start + step], count


def near_pairs(boxes: Boxes, wanted: IntArray) -> Pairs:
    """In few dimensions, each point's nearest in every orthant replace some of its nearest."""
    each = _NEIGHBOURS_BY_ORTHANT >> boxes.points.shape[1]

    def search(batch: tuple[IntArray, int]) -> tuple[IntArray, IntArray]:
        places, count = batch
        count = max(count - bool(each) * _REPLACED_BY_ORTHANTS, 1)
        found = near_points(boxes.points, boxes.corners, LEAF_SIZE, places, count, each)
        return np.repeat(boxes.order[places], found.shape[1]), boxes.order[found.ravel()]

    yield from in_parallel(search, list(batches(wanted[boxes.order])))
    # Points that coincide find each other only within a leaf. Triangles chain all of them together.
    if (boxes.points[1:] == boxes.points[:-1]).all(axis=1).sum() > LEAF_SIZE:
        points = boxes.points[places := np.lexsort(boxes.points.T)]
        for step in (1, 2):
            twins = np.flatnonzero((points[step:] == points[:-step]).all(axis=1))
            yield boxes.order[places[twins]], boxes.order[places[twins + step]]


def opposite_pairs(points: FloatArray, wanted: IntArray) -> Pairs:
    """Long edges: those that pass close to the middle."""
    offsets = points - np.median(points, axis=0)
    order = np.argsort(np.arctan2(offsets[:, -1], offsets[:, 0]), kind="stable")
    for places, count in batches(wanted[order]):
        opposite = places[:, None] + (len(order) - count) // 2 + np.arange(count)
        yield np.repeat(order[places], count), order[opposite.ravel() % len(order)]
