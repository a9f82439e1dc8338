"""Coarse to fine: start a problem on points from the optimum of a thinned copy.

Where edges are long, a point's good partners are not its nearest, but those of the least reduced
cost. The potentials that say so vary smoothly, so a sample of the points gives nearly the same.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import IntArray, among, distinct, no_triangles
from ...degree_limits import DegreeLimits
from ...graphs.graph import EXTRA_NEIGHBOURS
from ...graphs.points import Points
from ...problem import Problem
from ...tracking.state import SolveState
from ..common.core import cheap_edges, likely_degrees
from . import tuning


def start_from_coarse(
    state: SolveState, solve: Callable[[SolveState], None]
) -> tuple[IntArray, IntArray] | None:
    """A core, and potentials in units of cost. None if thinning is of no use."""
    problem, graph, sign = state.problem, state.problem.graph, state.problem.sign
    if not (isinstance(graph, Points) and graph.has_long_edges(sign)):
        return None
    if (likely := likely_degrees(problem)).sum() <= tuning.MOST_DEGREES_UNTHINNED:
        return None
    places, thinned = _thinned(problem, graph)
    state.tick()
    solve(coarse := state.for_subproblem(thinned))
    if coarse.best is None or coarse.duals is None:
        return None
    known, most = np.zeros(graph.vertex_count, np.int64), 8 * graph.weight_ceiling
    kept = graph.spatial_order[places]
    known[kept] = np.clip(coarse.duals.potentials // coarse.duals.scale, -most, most)
    potentials = _handed_down(state, graph, kept, known)
    parts = [problem.required, _lifted(graph, places[thinned.graph.ends(coarse.best)])]
    counts = (likely + EXTRA_NEIGHBOURS) * ((likely > 0) | (potentials < 0))
    for edge_ids in graph.best_edges(sign, potentials, counts):
        state.tick()
        parts.append(edge_ids)
    if graph.row_count is None:  # Opposite points meet the degrees better than the lifted edges.
        parts.append(cheap_edges(state, likely + EXTRA_NEIGHBOURS))
    return problem.usable(distinct(*parts)), potentials


def _thinned(problem: Problem, graph: Points) -> tuple[IntArray, Problem]:
    """The places in the spatial order of the points that are left, and the problem on them.

    Along that order, one of every few units of degree stays. So does a point that has any left.
    """
    limits, order, ratio = problem.degrees, graph.spatial_order, tuning.THINNING

    def thin(degrees: IntArray) -> IntArray:
        sums = [(degrees[order[side]].cumsum() + ratio // 2) // ratio for side in graph.sides]
        return np.concatenate([np.diff(side, prepend=0) for side in sums])

    upper = thin(limits.upper)
    if limits.is_factor and upper.sum() % 2:
        upper[np.flatnonzero(upper)[-1]] -= 1
    lower, places = np.minimum(thin(limits.lower), upper), np.flatnonzero(upper)
    cardinality = limits.most_edges // ratio if limits.fixes_sink_degree else None
    degrees = DegreeLimits(lower[places], upper[places], limits.is_factor, cardinality)
    left = graph.among(*(order[places[among(places, np.r_[side])]] for side in graph.sides))
    return places, Problem(
        graph=left,
        degrees=degrees.within(left.degrees()),
        triangles=no_triangles(),
        maximize=problem.maximize,
    )


def _handed_down(state: SolveState, graph: Points, kept: IntArray, known: IntArray) -> IntArray:
    """For each point, the least of its costs to the kept points, less their potentials."""
    sign, least = state.problem.sign, np.zeros(graph.vertex_count, np.int64)
    for side, others in zip(graph.sides, graph.sides[::-1], strict=True):
        tails, heads = graph.spatial_order[side], kept[among(kept, np.r_[others])]
        across, counts = graph.among(tails, heads), np.repeat([1, 0], [len(tails), len(heads)])
        potentials = np.append(0 * tails, known[heads])
        for edge_ids in across.best_edges(sign, potentials, counts):
            state.tick()
            rows, columns = across.ends(edge_ids).T
            least[tails[rows]] = sign * across.weights(edge_ids) - potentials[columns]
    return np.where(state.problem.degrees.lower > 0, least, np.minimum(least, 0))


def _lifted(graph: Points, places: IntArray) -> IntArray:
    """A few parallel edges for each of the coarse solution's, which together meet the degrees."""
    near = places[:, :, None] + np.arange(tuning.THINNING) - (tuning.THINNING // 2 - 1)
    tails, heads = graph.spatial_order.take(near, mode="clip").transpose(1, 0, 2)
    return graph.edge_ids(tails, heads)[graph.joins(tails, heads)]
