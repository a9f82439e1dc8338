"""Step 3 on a large graph: a solution and a bound long before the gadget rounds end."""

import itertools
import math

from ...results.state import SolveState
from . import tuning
from .bound import check_duals
from .duals import duals_of
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .gadget_loop import add_gadgets, run_engine
from .local_search import LocalSearch
from .outcomes import Optimum, TooRestricted


def add_gadgets_with_early_answers(
    state: SolveState, graph: GadgetGraph
) -> Optimum | TooRestricted:
    """As ``add_gadgets``. While the gap is wide, rounds 1, 2, 4 and so on narrow it."""
    if len(graph.core) < tuning.LEAST_EDGES_FOR_EARLY:
        return add_gadgets(state, graph)
    rounds = itertools.count(1)
    while isinstance(optimum := run_engine(state, graph), Optimum):
        is_due = next(rounds).bit_count() == 1
        if is_due and len(optimum.violated) >= tuning.LEAST_VIOLATED_FOR_EARLY and _is_wide(state):
            LocalSearch(state, graph.core, optimum.edge_ids).remove_triangles()
            check_duals(state, graph, duals_of(graph, optimum.edge_ids))
        if not give_gadgets(graph, optimum.violated):
            break
    return optimum


def _is_wide(state: SolveState) -> bool:
    cost = state.best_cost
    return cost == math.inf or cost - state.bound > tuning.EARLY_GAP * abs(cost)
