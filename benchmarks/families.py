"""Seeded families of large instances: points, and graphs that have a perfect matching."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import spatial

Rng = np.random.Generator
Array = Any

_SIDE = 1e6
_SIDES_OF_A_FACE = [[0, 1], [1, 2], [0, 2]]


def uniform(count: int, rng: Rng, side: float = _SIDE) -> Array:
    return side * rng.random((count, 2))


def clustered(count: int, rng: Rng) -> Array:
    """Gaussian clusters of about a hundred points."""
    homes = rng.choice(uniform(count // 100, rng), count)
    return rng.normal(homes, _SIDE / np.sqrt(count))


def nearest_neighbours(points: Array, count: int) -> Array:
    """Rows that join each point to so many of its nearest, with rounded lengths."""
    return _by_length(points, near_pairs(points, count))


def near_pairs(points: Array, count: int) -> Array:
    nearest = np.asarray(spatial.KDTree(points).query(points, k=count + 1)[1])
    pairs = np.column_stack([np.repeat(np.arange(len(points)), count + 1), nearest.ravel()])
    return pairs[pairs[:, 0] != pairs[:, 1]]  # Among equal points, one need not be its own nearest.


def cheap_triangles(count: int, rng: Rng) -> tuple[Array, Array]:
    """Rows of random cheap triangles and a dear cycle through all vertices; and the triangles."""
    corners = np.array([rng.choice(count, 3, replace=False) for _ in range(2 * count // 3)])
    weights = rng.integers(50, 250, (len(corners), 1)) + rng.integers(30, size=corners.shape)
    sides = np.column_stack([corners[:, _SIDES_OF_A_FACE].reshape(-1, 2), weights.ravel()])
    cycle = np.column_stack([np.arange(count), np.roll(np.arange(count), 1), np.full(count, 400)])
    return np.vstack([sides, cycle]), np.arange(len(sides)).reshape(-1, 3)


def _once_each(*pairs: Array) -> Array:
    low, high = np.sort(np.vstack(pairs).astype(np.int64), axis=1).T
    return np.column_stack(np.divmod(np.unique((low << 32 | high)[low < high]), 1 << 32))


def _by_length(points: Array, *pairs: Array) -> Array:
    ends = _once_each(*pairs)
    lengths = np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T)
    return np.column_stack([ends, np.rint(lengths).astype(np.int64)])


def _random_matching(count: int, rng: Rng) -> Array:
    return rng.permutation(count).reshape(count // 2, 2)


def _delaunay(count: int, rng: Rng, *, ties: bool = False) -> Array:
    points = uniform(count, rng, np.sqrt(count) if ties else _SIDE)
    return _by_length(
        points, spatial.Delaunay(points).simplices[:, _SIDES_OF_A_FACE].reshape(-1, 2)
    )


def _near_and_far(count: int, rng: Rng) -> Array:
    points = uniform(count, rng)
    return _by_length(points, near_pairs(points, 5), _random_matching(count, rng))


def _random(count: int, rng: Rng, *, degree: int, weights: range) -> Array:
    ends = _once_each(
        rng.integers(count, size=(count * degree // 2, 2)), _random_matching(count, rng)
    )
    return np.column_stack([ends, rng.integers(weights.start, weights.stop, len(ends))])


def _max_cut(count: int, rng: Rng, *, weights: range) -> Array:
    """A planar maximum cut as a matching: each side of each face of a sphere is a vertex.

    The three of a face are joined for free, and the two along an edge at that edge's weight.
    """
    directions = rng.normal(size=(count // 6, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    faces = np.sort(spatial.ConvexHull(directions).simplices, axis=1).astype(np.int64)
    sides = faces[:, _SIDES_OF_A_FACE].reshape(-1, 2) @ [count, 1]
    along = np.argsort(sides).reshape(-1, 2)
    within = np.arange(len(sides)).reshape(-1, 3)[:, _SIDES_OF_A_FACE].reshape(-1, 2)
    costs = rng.integers(weights.start, weights.stop, len(along))
    return np.vstack([np.pad(within, ((0, 0), (0, 1))), np.column_stack([along, costs])])


POINTS = {"uniform": uniform, "clustered": clustered}

PERFECT: dict[str, Callable[[int, Rng], Array]] = {
    "delaunay": _delaunay,
    "delaunay-ties": partial(_delaunay, ties=True),
    "near-and-far": _near_and_far,
    "random": partial(_random, degree=10, weights=range(1, 10**6 + 1)),
    "random-ties": partial(_random, degree=4, weights=range(1, 6)),
    "max-cut": partial(_max_cut, weights=range(-(10**6), 10**6 + 1)),
    "max-cut-ties": partial(_max_cut, weights=range(2)),
}
