"""Choose the *core*: the few edges on which a dense graph is solved. Pricing adds to it."""

from collections.abc import Iterator

import numpy as np

from ...arrays import FloatArray, IntArray, distinct, no_ids
from ...arrays.loops import least_at_ends, least_in_rows
from ...arrays.parallel import in_parallel
from ...graphs.biadjacency import Biadjacency
from ...graphs.boxes import LEAF_SIZE, Boxes
from ...graphs.complete import Complete
from ...graphs.graph import EdgeList
from ...graphs.implied import ImpliedGraph
from ...graphs.points import Points
from ...problem import Problem
from ...results.state import SolveState
from . import tuning
from .neighbours import near_points

_BLOCK = 1 << 18  # Pairs at a time, to bound the memory.
_Pairs = Iterator[tuple[IntArray, IntArray]]


def initial_core(state: SolveState) -> IntArray:
    """The sorted ids of the edges to start with: all of them, unless the graph is dense."""
    problem, graph = state.problem, state.problem.graph
    if graph.edge_count <= tuning.MOST_EDGES_TAKEN_WHOLE[isinstance(graph, ImpliedGraph)]:
        return problem.usable(np.arange(graph.edge_count))
    wanted = _likely_degrees(problem) + tuning.EXTRA_NEIGHBOURS
    if isinstance(graph, EdgeList) and graph.edge_count < tuning.DENSE_TIMES_CORE * wanted.sum():
        return problem.usable(np.arange(graph.edge_count))
    parts = [problem.required, cheap_edges(state, wanted)]
    if isinstance(graph, Complete):
        parts.append(quick_tour(graph))
    state.tick()
    return problem.usable(distinct(*parts))


def cheap_edges(state: SolveState, wanted: IntArray) -> IntArray:
    """About so many promising edges at each vertex, some of them twice."""
    problem, graph, parts = state.problem, state.problem.graph, [no_ids()]
    if not isinstance(graph, ImpliedGraph):
        return cheapest_among(problem, problem.usable(np.arange(graph.edge_count)), wanted)
    for tails, heads in _promising_pairs(problem, graph, np.minimum(wanted, graph.degrees())):
        state.tick()
        parts.append(distinct(graph.edge_ids(tails, heads)[tails != heads]))
    return np.concatenate(parts)


def cheapest_among(problem: Problem, edge_ids: IntArray, wanted: IntArray) -> IntArray:
    """Those of the edges that are among so many cheapest at one of their ends."""
    costs = problem.costs(edge_ids).astype(np.float64)
    return edge_ids[least_at_ends(problem.graph.ends(edge_ids), costs, wanted)]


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
    if isinstance(graph, Points) and graph.suits_products:
        return _pairs_by_products(graph.centred, wanted, problem.sign)
    if points is not None and problem.maximize:
        return _opposite_pairs(points, wanted)
    if points is not None:
        return _near_pairs(graph.boxes, wanted)
    return _cheapest_pairs(problem, graph, wanted)


def quick_tour(graph: Complete) -> IntArray:
    """A cycle through all vertices, in spatial order. It keeps a core connected."""
    return graph.edge_ids(graph.spatial_order, np.roll(graph.spatial_order, 1))


def _batches(wanted: IntArray, row_size: int | None = None) -> Iterator[tuple[IntArray, int]]:
    """Vertices that want about as many neighbours, in batches of bounded memory."""
    sizes = np.frexp(wanted)[1]
    for size in np.unique(sizes[wanted > 0]):
        vertices = np.flatnonzero(sizes == size)
        count = int(wanted[vertices].max())
        step = max(_BLOCK // (row_size or count), 1)
        for start in range(0, len(vertices), step):
            yield vertices[start : start + step], count


def _near_pairs(boxes: Boxes, wanted: IntArray) -> _Pairs:
    """In few dimensions, each point's nearest in every orthant replace some of its nearest."""
    each = tuning.NEIGHBOURS_BY_ORTHANT >> boxes.points.shape[1]

    def search(batch: tuple[IntArray, int]) -> tuple[IntArray, IntArray]:
        places, count = batch
        count = max(count - bool(each) * tuning.REPLACED_BY_ORTHANTS, 1)
        found = near_points(boxes.points, boxes.corners, LEAF_SIZE, places, count, each)
        return np.repeat(boxes.order[places], found.shape[1]), boxes.order[found.ravel()]

    return in_parallel(search, list(_batches(wanted[boxes.order])))


def _pairs_by_products(points: FloatArray, wanted: IntArray, sign: int) -> _Pairs:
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

    return in_parallel(search, list(_batches(wanted, len(points) // tuning.PRODUCT_BLOCKS)))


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
        costs = (problem.sign * graph.pair_weights(vertices[:, None], others)).astype(np.float64)
        if problem.excludes_any:
            costs[problem.excludes(graph.edge_ids(vertices[:, None], others))] = np.inf
        cheapest = least_in_rows(costs, count)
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
            cheapest = least_in_rows(costs, count)
            yield np.repeat(side[places], count), others[cheapest.ravel()]
            width = max(count - tuning.EXTRA_NEIGHBOURS, 1)
            band = (places[:, None] * width + np.arange(width)) % len(others)
            yield np.repeat(side[places], width), others[band.ravel()]
