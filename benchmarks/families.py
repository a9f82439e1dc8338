"""Seeded families of instances: points, graphs with a perfect matching, and unweighted graphs."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse, spatial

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


def rows(count: int, rng: Rng) -> Array:
    """Rows of fifty evenly spaced points, far apart, in a random order."""
    row, place = np.divmod(rng.permutation(count), 50)
    return np.column_stack([10.0 * place, 300.0 * row])


def segments(count: int, rng: Rng) -> Array:
    """About so many points in level and upright rows of 6 to 59, as on a circuit board."""
    cells = np.column_stack(np.divmod(np.arange(count // 32), int(np.sqrt(count // 32)) + 1))
    starts = 900.0 * cells + rng.integers(200, size=cells.shape)
    strides = rng.choice([(10, 0), (12, 0), (0, 10)], len(cells))
    lengths = rng.integers(6, 60, len(cells))
    pieces = zip(starts, strides, lengths, strict=True)
    return np.vstack([start + np.outer(range(length), stride) for start, stride, length in pieces])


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


def _glued(count: int, rng: Rng, block: Array, extra: float) -> Array:
    """Copies of a block, each of which shares one vertex with those before, and random edges."""
    size = int(block.max())
    firsts = np.arange(1, count - size + 1, size)
    names = np.column_stack([rng.integers(firsts), firsts[:, None] + np.arange(size)])
    inside = rng.permuted(names, axis=1)[:, block].reshape(-1, 2)
    return _once_each(inside, rng.integers(count, size=(int(extra * count), 2)))


def _clique(size: int) -> Array:
    return np.array(list(itertools.combinations(range(size), 2)))


def glued_cliques(count: int, rng: Rng, size: int = 4, extra: float = 0.1) -> Array:
    """A tree of cliques, and ``extra`` random edges for each vertex."""
    return _glued(count, rng, _clique(size), extra)


def _cliques(count: int, rng: Rng) -> Array:
    return glued_cliques(count, rng, rng.choice([3, 4, 4, 4, 5, 6]), 0.6 * rng.random() ** 2)


def _diamonds(count: int, rng: Rng) -> Array:
    return _glued(count, rng, _clique(4)[1:], 0.6 * rng.random() ** 2)


def _clusters(count: int, rng: Rng) -> Array:
    """Small trees of triangles, diamonds and K4s, which hang from a few hubs by several edges."""
    hubs = 1 + int(count * rng.uniform(0.02, 0.25))
    first, pieces = hubs, []
    while first < count:
        block = (_clique(3), _clique(4)[1:], _clique(4))[rng.integers(3)]
        pieces.append(first + _glued(int(rng.integers(4, 14)), rng, block, 0))
        first = pieces[-1].max() + 1
    spokes = round(hubs * rng.uniform(2, 8))
    ends = rng.integers(hubs, size=spokes), rng.integers(hubs, first, spokes)
    return _once_each(*pieces, np.column_stack(ends))


def _k_tree(count: int, rng: Rng) -> Array:
    """Each vertex joins a clique of k. The smaller the reach, the longer and thinner the tree."""
    k, reach = int(rng.integers(2, 5)), rng.choice([3, 10, count * 4])
    cliques, pairs = [tuple(range(k))], list(itertools.combinations(range(k), 2))
    for vertex, draw in enumerate(rng.random(count - k), k):
        clique = cliques[-1 - int(draw * min(reach, len(cliques)))]
        pairs += [(other, vertex) for other in clique]
        cliques += [(*rest, vertex) for rest in itertools.combinations(clique, k - 1)]
    return np.array(pairs)


def _line_graph(count: int, rng: Rng) -> Array:
    """That of a random tree with a few more edges."""
    later = np.arange(1, int(count * rng.uniform(0.7, 1)))
    tree = np.column_stack([rng.integers(later), later])
    edges = _once_each(tree, rng.integers(len(later), size=(count - len(later), 2)))
    ids, ends = np.repeat(np.arange(len(edges)), 2), edges.ravel()
    incidence = sparse.csr_array((np.ones(len(ids)), (ids, ends)))
    return _once_each(np.column_stack((incidence @ incidence.T).nonzero()))


def _geometric(count: int, rng: Rng) -> Array:
    """Points joined within a radius that gives a mean degree of 3 to 8."""
    radius = np.sqrt(rng.uniform(3, 8) / np.pi / count)
    return spatial.KDTree(uniform(count, rng, 1)).query_pairs(radius, output_type="ndarray")


POINTS = {"uniform": uniform, "clustered": clustered}

UNWEIGHTED = {
    "cliques": _cliques,
    "diamonds": _diamonds,
    "clusters": _clusters,
    "k-trees": _k_tree,
    "line graphs": _line_graph,
    "geometric": _geometric,
}

PERFECT: dict[str, Callable[[int, Rng], Array]] = {
    "delaunay": _delaunay,
    "delaunay-ties": partial(_delaunay, ties=True),
    "near-and-far": _near_and_far,
    "random": partial(_random, degree=10, weights=range(1, 10**6 + 1)),
    "random-ties": partial(_random, degree=4, weights=range(1, 6)),
    "max-cut": partial(_max_cut, weights=range(-(10**6), 10**6 + 1)),
    "max-cut-ties": partial(_max_cut, weights=range(2)),
}


def _blobs(count: int, rng: Rng) -> Array:
    """Eight tight Gaussian blobs in the unit cube."""
    return rng.normal(rng.choice(rng.random((8, 3)), count), 0.04)


def _in_whole_numbers(first: Callable[..., Array], second: Callable[..., Array]) -> Any:
    return lambda n, rng: tuple(np.rint(1e5 * make(n, rng)).astype(int) for make in (first, second))


_square = partial(uniform, side=1)

CLOUDS = {
    "alike": _in_whole_numbers(_square, _square),
    "apart": _in_whole_numbers(lambda n, rng: rng.normal(1.5, 0.2, (n, 2)), _square),
    "blobs": _in_whole_numbers(_blobs, _blobs),
    "subjects": _in_whole_numbers(
        lambda n, rng: rng.normal(0.4, 1, (n // 20, 10)), lambda n, rng: rng.normal(size=(n, 10))
    ),
}
"""Two sets of points, of which the second has the given size."""
