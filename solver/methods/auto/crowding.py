"""What "auto" does where conflicts are everywhere, so that its search tree is unlikely to end."""

import numpy as np

from ...results.state import SolveState
from ..formulation.triangle_choice import triangles_up_to
from ..or_tools import import_failure
from ..or_tools.trust import scip_is_trusted
from . import tuning
from .bound import check_duals
from .duals import duals_of
from .gadget_graph import GadgetGraph
from .local_search import LocalSearch
from .outcomes import Optimum


def is_crowded(graph: GadgetGraph, optimum: Optimum) -> bool:
    """Whether there are many conflicts among vertices of degree 3 or more, where they cluster."""
    problem = graph.problem
    conflicts = np.vstack([optimum.violated, graph.penalised])
    if len(conflicts) < tuning.LEAST_CROWD:
        return False
    is_high = problem.degrees_in(optimum.edge_ids) > 2
    count = int(is_high[problem.graph.ends(conflicts)].any(axis=(1, 2)).sum())
    return count >= max(tuning.LEAST_CROWD, tuning.CROWD_PER_VERTEX * is_high.sum())


def anneal_and_hand_over(state: SolveState, graph: GadgetGraph, optimum: Optimum) -> None:
    """Find a good solution. If the graph is small, SCIP then starts from it at once."""
    search = LocalSearch(state, graph.core, optimum.edge_ids)
    search.remove_triangles()
    check_duals(state, graph, duals_of(graph, optimum.edge_ids))
    search.anneal_while_it_pays()
    hand_over_crowd(state, search, tuning.MOST_EDGES_AT_ONCE)


def hand_over_crowd(state: SolveState, search: LocalSearch, most_edges: int) -> None:
    """Let SCIP settle the problem on the plain model, if that is small and its bound counts."""
    problem = state.problem
    if state.is_settled or state.policy.exact or problem.graph.edge_count > most_edges:
        return
    edges = problem.usable(np.arange(problem.graph.edge_count))
    triangles = triangles_up_to(problem, edges, tuning.TRIANGLES_PER_EDGE * len(edges), state.tick)
    if triangles is not None and scip_is_trusted(problem, edges) and not import_failure():
        from ..or_tools.plain_model import solve_plain_model

        solve_plain_model(state, edges, triangles, Annealer(state, search))


class Annealer:
    """Goes on with the local search between other work. The wider the gap, the more it gets."""

    def __init__(self, state: SolveState, search: LocalSearch) -> None:
        self._state, self._search = state, search
        self._credit, self._failures = 0.0, 0

    def __call__(self) -> None:
        state = self._state
        gap = (state.best_cost - state.bound) / self._search.spread
        self._credit += tuning.ANNEALING_CREDIT * min(gap, tuning.WIDEST_GAP) ** 2
        while self._credit > self._failures and not state.is_settled:
            self._credit -= 1 + self._failures
            # Longer annealings escape what short ones cannot: 1, 2, 1, 4, 1, 2, 1, 8 and so on.
            length = (self._failures + 1) & -(self._failures + 1)
            improved = self._search.anneal(tuning.SWEEPS * length)
            self._failures = 0 if improved else self._failures + 1
