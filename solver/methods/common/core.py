"""Choose the *core*: the few edges on which a complete graph is solved. Pricing adds to it."""

from collections.abc import Iterator

import numpy as np

from ...arrays import FloatArray, IntArray, distinct
from ...certificate.pairs import spatial_order
from ...graphs.complete import Complete
from ...problem import Problem
from ...results.state import SolveState
from . import tuning

_BLOCK = 1 << 18  # Pairs at a time, to bound the memory.


def initial_core(state: SolveState) -> IntArray:
    """The sorted ids of the edges to start with: all of them, if they are listed."""
    problem, graph = state.problem, state.problem.graph
    if not isinstance(graph, Complete) or graph.vertex_count <= tuning.MOST_VERTICES_TAKEN_WHOLE:
        return np.arange(graph.edge_count)
    wanted = np.minimum(problem.constraints.upper + tuning.EXTRA_NEIGHBOURS, graph.vertex_count - 1)
    points = graph.embedding()
    if points is not None and problem.maximize:
        pairs = _opposite_pairs(points, wanted)
    elif points is not None and graph.vertex_count >= tuning.LEAST_VERTICES_FOR_KD_TREE:
        pairs = _near_pairs(points, wanted)
    else:
        pairs = _cheapest_pairs(problem, graph, wanted)
    parts = [problem.required, quick_tour(graph)]
    for tails, heads in pairs:
        state.tick()
        parts.append(graph.edge_ids(tails, heads)[tails != heads])
    return distinct(*parts)


def quick_tour(graph: Complete) -> IntArray:
    """A cycle through all vertices, in spatial order. It keeps a core connected."""
    tile = max(tuning.TOUR_TILE, graph.vertex_count // tuning.MOST_TOUR_TILES)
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
