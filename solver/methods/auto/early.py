"""Step 3 on a large graph: a solution and a bound long before the gadget rounds end."""

from ...results.state import SolveState
from . import tuning
from .bound import check_duals
from .duals import duals_of
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .gadget_loop import run_engine
from .local_search import LocalSearch
from .outcomes import Optimum


def answer_early(state: SolveState, graph: GadgetGraph) -> bool:
    """The first gadgets close most of the gap, and the local search removes the other triangles.

    Returns whether that gave a solution.
    """
    is_large = len(graph.core) >= tuning.LEAST_EDGES_FOR_EARLY
    if not is_large or len(graph.triangles) < tuning.LEAST_GADGETS_FOR_EARLY:
        return False
    if not isinstance(optimum := run_engine(state, graph), Optimum):
        return False
    cost = state.best_cost
    LocalSearch(state, graph.core, optimum.edge_ids).remove_triangles()
    graph.widen(check_duals(state, graph, duals_of(graph, optimum.edge_ids))[1])
    give_gadgets(graph, optimum.violated)
    return state.best_cost < cost
