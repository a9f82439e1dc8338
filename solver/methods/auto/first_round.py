"""Steps 1 and 2: choose a core, and solve on it with all triangles allowed."""

from ...arrays import IntArray
from ...results.clock import OutOfTime
from ...results.state import SolveState
from ..common.core import initial_core
from .bound import check_duals
from .duals import duals_of
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .gadget_loop import run_engine
from .outcomes import TooRestricted
from .repair import offer_trimmed


def choose_core(state: SolveState, core: IntArray | None) -> GadgetGraph:
    """A graph without gadgets on the given edges, or else on those of ``initial_core``."""
    state.record_solver("blossom")
    with state.clock.phase("core"):
        core = initial_core(state) if core is None else core
        state.tick()
        return GadgetGraph(state.problem, core, state.tick)


def solve_with_triangles_allowed(state: SolveState, graph: GadgetGraph) -> None:
    """Get an early bound, and give the violated triangles their first gadgets."""
    try:
        optimum = run_engine(state, graph)
    except OutOfTime:
        _use_stopped_engine(state, graph)
        raise
    if isinstance(optimum, TooRestricted):
        return
    if len(optimum.violated):
        offer_trimmed(state, optimum.edge_ids)
    _, improving_edges = check_duals(state, graph, duals_of(graph, optimum.edge_ids))
    graph.widen(improving_edges)
    if not state.is_settled:
        give_gadgets(graph, optimum.violated)


def _use_stopped_engine(state: SolveState, graph: GadgetGraph) -> None:
    """The engine's duals are feasible at every moment, so even a stopped one gives a bound."""
    if graph.engine.work:
        edge_ids = graph.chosen_edges()
        offer_trimmed(state, edge_ids)
        state.tick(with_grace=True)
        state.prove(duals_of(graph, edge_ids))
