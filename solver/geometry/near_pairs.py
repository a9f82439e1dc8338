"""For each point, a few partners that are likely to be good. They affect speed alone."""

from collections.abc import Iterator

import numpy as np

from ..arrays import FloatArray, IntArray
from ..arrays.loops import least_in_rows
from ..arrays.parallel import in_parallel
from .boxes import LEAF_SIZE, Boxes
from .neighbours import near_points

Pairs = Iterator[tuple[IntArray, IntArray]]
"""Blocks of tails and heads."""

_BLOCK = 1 << 18  # Pairs at a time, to bound the memory.

_PRODUCT_BLOCKS = 16
"""Matrix products need blocks this many times larger than other work, to reach their speed."""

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


def pairs_by_products(points: FloatArray, wanted: IntArray, sign: int) -> Pairs:
    """The nearest points, or for the sign -1 the farthest, by comparing all.

    In many dimensions the same few points near the middle are everyone's nearest. So each point
    also gets those that lie most in its own direction, as seen from the middle.
    """
    halves = 0.5 * sign * np.einsum("ij,ij->i", points, points)

    def search(batch: tuple[IntArray, int]) -> tuple[IntArray, IntArray]:
        vertices, count = batch
        sizes = (-sign * points[vertices]) @ points.T
        aligned = least_in_rows(sizes, count + 1)
        sizes += halves
        heads = np.hstack([aligned, least_in_rows(sizes, count + 1)])
        return np.repeat(vertices, heads.shape[1]), heads.ravel()

    return in_parallel(search, list(batches(wanted, len(points) // _PRODUCT_BLOCKS)))


def opposite_pairs(points: FloatArray, wanted: IntArray) -> Pairs:
    """Long edges: those that pass close to the middle."""
    offsets = points - np.median(points, axis=0)
    order = np.argsort(np.arctan2(offsets[:, -1], offsets[:, 0]), kind="stable")
    for places, count in batches(wanted[order]):
        opposite = places[:, None] + (len(order) - count) // 2 + np.arange(count)
        yield np.repeat(order[places], count), order[opposite.ravel() % len(order)]
