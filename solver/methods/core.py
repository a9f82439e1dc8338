"""The sparse core on which a complete graph is solved."""

from collections.abc import Iterator

import numpy as np

from trifree.certificate.pairs import spatial_order
from trifree.graphs.complete import Complete
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.reductions.arrays import FloatArray, IntArray
from trifree.reductions.lookup import distinct

_EXTRA_NEIGHBOURS = 6
_BLOCK = 1 << 18
_TAKE_WHOLE = 12
_WORTH_A_TREE = 1000  # below this, importing SciPy takes longer than trying all pairs
_RING_TILE, _MOST_RING_TILES = 8, 1000


def initial_core(search: Search) -> IntArray:
    """The sorted ids of the edges to start with: all of them, if they are listed."""
    problem, graph = search.problem, search.problem.graph
    if not isinstance(graph, Complete) or graph.vertex_count <= _TAKE_WHOLE:
        return np.arange(graph.edge_count)
    wanted = np.minimum(problem.b + _EXTRA_NEIGHBOURS, graph.vertex_count - 1)
    points = graph.embedding()
    if points is not None and problem.maximize:
        pairs = _opposite_pairs(points, wanted)
    elif points is not None and graph.vertex_count >= _WORTH_A_TREE:
        pairs = _near_pairs(points, wanted)
    else:
        pairs = _cheapest_pairs(problem, graph, wanted)
    parts = [problem.required, ring(graph)]
    for tails, heads in pairs:
        search.tick()
        parts.append(graph.edge_ids(tails, heads)[tails != heads])
    return distinct(*parts)


def ring(graph: Complete) -> IntArray:
    """A cycle through all vertices, which joins the clusters of a core."""
    tile = max(_RING_TILE, graph.vertex_count // _MOST_RING_TILES)
    order = spatial_order(graph.embedding(), graph.vertex_count, tile)
    return graph.edge_ids(order, np.roll(order, 1))


def _batches(wanted: IntArray, row_size: int | None = None) -> Iterator[tuple[IntArray, int]]:
    """Vertices that want about as many neighbours, in batches of bounded memory."""
    sizes = np.frexp(wanted)[1]
    for size in np.unique(sizes):
        vertices = np.flatnonzero(sizes == size)
        count = int(wanted[vertices].max())
        step = max(_BLOCK // (row_size or count), 1)
        for start in range(0, len(vertices), step):
            yield vertices[start : start + step], count


def _near_pairs(points: FloatArray, wanted: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
    from scipy.spatial import KDTree

    tree = KDTree(points)
    for vertices, count in _batches(wanted):
        nearest = np.asarray(tree.query(points[vertices], k=count + 1)[1], dtype=np.int64)
        yield np.repeat(vertices, count + 1), nearest.ravel()


def _opposite_pairs(points: FloatArray, wanted: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
    """Long edges: those that pass close to the middle."""
    offsets = points - np.median(points, axis=0)
    order = np.argsort(np.arctan2(offsets[:, -1], offsets[:, 0]), kind="stable")
    for places, count in _batches(wanted[order]):
        opposite = places[:, None] + (len(order) - count) // 2 + np.arange(count)
        yield np.repeat(order[places], count), order[opposite.ravel() % len(order)]


def _cheapest_pairs(
    problem: Problem, graph: Complete, wanted: IntArray
) -> Iterator[tuple[IntArray, IntArray]]:
    size = graph.vertex_count
    for vertices, count in _batches(wanted, size):
        # Each row starts after its own vertex, so that ties spread over all vertices.
        others = (vertices[:, None] + np.arange(1, size)) % size
        costs = problem.sign * graph.pair_weights(vertices[:, None], others)
        cheapest = np.argsort(costs, axis=1, kind="stable")[:, :count]
        yield np.repeat(vertices, count), np.take_along_axis(others, cheapest, axis=1).ravel()
