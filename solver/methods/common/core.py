"""Choose the *core*: the few edges on which an implied graph is solved. Pricing adds to it."""

from collections.abc import Iterator

import numpy as np

from ...arrays import FloatArray, IntArray, distinct, no_ids
from ...certificate.pairs import spatial_order
from ...graphs.biadjacency import Biadjacency
from ...graphs.complete import Complete
from ...graphs.implied import ImpliedGraph
from ...problem import Problem
from ...results.state import SolveState
from . import tuning

_BLOCK = 1 << 18  # Pairs at a time, to bound the memory.
_Pairs = Iterator[tuple[IntArray, IntArray]]


def initial_core(state: SolveState) -> IntArray:
    """The sorted ids of the edges to start with: all of them, if they are listed."""
    problem, graph = state.problem, state.problem.graph
    if (
        not isinstance(graph, ImpliedGraph)
        or graph.vertex_count <= tuning.MOST_VERTICES_TAKEN_WHOLE
    ):
        return problem.usable(np.arange(graph.edge_count))
    parts = [
        problem.required,
        cheap_edges(state, _likely_degrees(problem) + tuning.EXTRA_NEIGHBOURS),
    ]
    if isinstance(graph, Complete):
        parts.append(quick_tour(graph))
    return problem.usable(distinct(*parts))


def cheap_edges(state: SolveState, wanted: IntArray) -> IntArray:
    """About so many promising edges at each vertex of an implied graph, some of them twice."""
    graph, parts = state.problem.graph, [no_ids()]
    assert isinstance(graph, ImpliedGraph)
    for tails, heads in _promising_pairs(state.problem, graph, np.minimum(wanted, graph.degrees())):
        state.tick()
        parts.append(graph.edge_ids(tails, heads)[tails != heads])
    return np.concatenate(parts)


def _likely_degrees(problem: Problem) -> IntArray:
    limits = problem.constraints
    if limits.cardinality is not None:
        mean = -(-2 * limits.most_edges // problem.graph.vertex_count)
        return np.minimum(np.maximum(limits.lower, mean), limits.upper)
    return limits.upper if problem.largest_gain > 0 else limits.lower


def _promising_pairs(problem: Problem, graph: ImpliedGraph, wanted: IntArray) -> _Pairs:
    if isinstance(graph, Biadjacency):
        return _cheapest_cells(problem, graph, wanted)
    assert isinstance(graph, Complete)
    points = graph.embedding()
    if points is not None and problem.maximize:
        return _opposite_pairs(points, wanted)
    if points is not None and graph.vertex_count >= tuning.LEAST_VERTICES_FOR_KD_TREE:
        return _near_pairs(points, wanted)
    return _cheapest_pairs(problem, graph, wanted)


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
        step = max(_BLOCK // (row_size or count or 1), 1)
        for start in range(0, len(vertices), step):
            yield vertices[start : start + step], count


def _near_pairs(points: FloatArray, wanted: IntArray) -> _Pairs:
    from scipy.spatial import KDTree

    tree = KDTree(points)
    for vertices, count in _batches(wanted):
        nearest = np.asarray(tree.query(points[vertices], k=count + 1)[1], dtype=np.int64)
        yield np.repeat(vertices, count + 1), nearest.ravel()


def _opposite_pairs(points: FloatArray, wanted: IntArray) -> _Pairs:
    """Long edges: those that pass close to the middle."""
    offsets = points - np.median(points, axis=0)
    order = np.argsort(np.arctan2(offsets[:, -1], offsets[:, 0]), kind="stable")
    for places, count in _batches(wanted[order]):
        opposite = places[:, None] + (len(order) - count) // 2 + np.arange(count)
        yield np.repeat(order[places], count), order[opposite.ravel() % len(order)]


def _cheapest_pairs(problem: Problem, graph: Complete, wanted: IntArray) -> _Pairs:
    size = graph.vertex_count
    for vertices, count in _batches(wanted, size):
        # Each row starts after its own vertex, so that ties spread over all vertices.
        others = (vertices[:, None] + np.arange(1, size)) % size
        costs = problem.sign * graph.pair_weights(vertices[:, None], others)
        if problem.excludes_any:
            costs[problem.excludes(graph.edge_ids(vertices[:, None], others))] = np.iinfo(
                np.int64
            ).max
        cheapest = np.argsort(costs, axis=1, kind="stable")[:, :count]
        yield np.repeat(vertices, count), np.take_along_axis(others, cheapest, axis=1).ravel()


def _cheapest_cells(problem: Problem, graph: Biadjacency, wanted: IntArray) -> _Pairs:
    """Each side's best partners, and a band of others that spreads the load evenly.

    A partner's mean is taken off its weights, or all would choose the same popular few.
    """
    rows, columns = np.split(np.arange(graph.vertex_count), [graph.row_count])
    if not graph.edge_count:
        return
    weights = graph.multiples.reshape(len(rows), len(columns))
    for side, others, table in ((rows, columns, weights), (columns, rows, weights.T)):
        means = table.mean(axis=0)
        for places, count in _batches(wanted[side], len(others)):
            costs = np.subtract(table[places], means, order="C") * problem.sign
            if problem.excludes_any:
                costs[problem.excludes(graph.edge_ids(side[places, None], others))] = np.inf
            cheapest = np.argpartition(costs, count - 1, axis=1)[:, :count]
            yield np.repeat(side[places], count), others[cheapest.ravel()]
            width = max(count - tuning.EXTRA_NEIGHBOURS, 1)
            band = (places[:, None] * width + np.arange(width)) % len(others)
            yield np.repeat(side[places], width), others[band.ravel()]
