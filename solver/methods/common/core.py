"""Choose the *core*: the few edges on which a dense graph is solved. Pricing adds to it."""

import numpy as np

from ...arrays import IntArray, distinct, no_ids
from ...graphs.graph import EXTRA_NEIGHBOURS
from ...problem import Problem
from ...tracking.state import SolveState
from . import tuning


def initial_core(state: SolveState) -> IntArray:
    """The sorted ids of the edges to start with: all of them, unless the graph is dense."""
    problem, graph = state.problem, state.problem.graph
    few = tuning.MOST_LISTED_TAKEN_WHOLE if graph.is_listed else tuning.MOST_IMPLIED_TAKEN_WHOLE
    if graph.edge_count <= few:
        return problem.usable(np.arange(graph.edge_count))
    wanted = likely_degrees(problem) + EXTRA_NEIGHBOURS
    if graph.is_listed and graph.edge_count < tuning.DENSE_TIMES_CORE * wanted.sum():
        return problem.usable(np.arange(graph.edge_count))
    # The tour keeps the core connected.
    parts = [problem.required, cheap_edges(state, wanted), graph.quick_tour()]
    state.tick()
    return problem.usable(distinct(*parts))


def cheap_edges(state: SolveState, wanted: IntArray) -> IntArray:
    """About so many promising edges at each vertex, some of them twice."""
    problem, parts = state.problem, [no_ids()]
    excludes = problem.excludes if problem.excludes_any else None
    for edge_ids in problem.graph.promising_edges(wanted, problem.sign, excludes):
        state.tick()
        parts.append(edge_ids)
    return np.concatenate(parts)


def likely_degrees(problem: Problem) -> IntArray:
    limits = problem.degrees
    if limits.cardinality is not None:
        mean = -(-2 * limits.most_edges // problem.graph.vertex_count)
        return np.minimum(np.maximum(limits.lower, mean), limits.upper)
    return limits.upper if problem.largest_gain > 0 else limits.lower
