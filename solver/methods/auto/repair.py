"""Step 4: turn an edge set with triangles into a solution, to return and to prune by."""

import numpy as np

from ...arrays import IntArray, among, distinct, no_ids, ranks_within_groups, without
from ...problem import Problem
from ...results.state import SolveState
from ..common.core import cheap_edges
from . import tuning
from .bound import prove_bound
from .crowding import is_crowded
from .gadget_graph import GadgetGraph
from .gadget_loop import add_gadgets
from .local_search import LocalSearch
from .outcomes import Infeasible, Optimum


def repair(state: SolveState, graph: GadgetGraph, start: Optimum) -> None:
    """Forbid an edge of each violated triangle and solve again, until none is violated.

    It works on a copy of the graph, and gives up once it cannot beat the best solution. In a
    crowd of conflicts the local search does better, and this is only the last resort.
    """
    if not len(start.violated):
        return
    if is_crowded(graph, start):
        search = LocalSearch(state, graph.core, start.edge_ids)
        search.remove_triangles()
        search.anneal()
        if state.best is not None:
            return
    with state.clock.phase("repair"):
        graph, violated = graph.copy(), start.violated
        while len(violated):
            graph.fix(no_ids(), _costliest_edges(graph.problem, violated))
            quick = add_gadgets(state, graph)
            optimum = quick if isinstance(quick, Optimum) else prove_bound(state, graph, patience=0)
            if isinstance(optimum, Infeasible) or optimum.value >= state.best_cost:
                return
            violated = optimum.violated


def widen_at_triangles(state: SolveState, graph: GadgetGraph, optimum: Optimum) -> None:
    """If conflicts are left, give the core more edges at the corners of all triangles that matter.

    A repair needs edges that the relaxation does not, so pricing would not bring them.
    """
    problem = state.problem
    if not len(optimum.violated) or len(graph.core) >= problem.usable_count:
        return
    with state.clock.phase("core"):
        is_corner = problem.degrees_in(np.vstack([optimum.violated, graph.triangles])) > 0
        wanted = problem.degrees_in(optimum.edge_ids) + tuning.EXTRA_NEIGHBOURS_AT_CORNERS
        graph.widen(problem.usable(distinct(cheap_edges(state, is_corner * wanted))))


def offer_trimmed(state: SolveState, edge_ids: IntArray) -> None:
    """Drop the costliest edges until a triangle-free b-matching is left, if that is allowed."""
    problem = state.problem
    if not problem.constraints.allows_subsets:
        return
    required = among(edge_ids, problem.required)
    edge_ids = edge_ids[np.lexsort((problem.costs(edge_ids), ~required))]
    ends = problem.graph.ends(edge_ids)
    ranks = ranks_within_groups(ends.ravel()).reshape(-1, 2)
    edge_ids = edge_ids[(ranks < problem.constraints.upper[ends]).all(axis=1)]
    dropped = [no_ids()]
    for triangles in problem.forbidden_blocks(edge_ids):
        state.tick(with_grace=True)
        dropped.append(_costliest_edges(problem, triangles))
    state.offer(without(edge_ids, np.concatenate(dropped)))


def _costliest_edges(problem: Problem, triangles: IntArray) -> IntArray:
    """Of each triangle, the costliest edge that is not required."""
    costs = problem.costs(triangles)
    costs[among(triangles, problem.required)] = np.iinfo(np.int64).min
    return distinct(triangles[np.arange(len(triangles)), costs.argmax(axis=1)])
