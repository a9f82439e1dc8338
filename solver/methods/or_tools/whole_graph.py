"""Get SCIP's answer for all edges of a graph, though SCIP sees only some of them."""

from ...arrays import IntArray, distinct
from ...certificate.fixing import Fixing
from ...results.state import SolveState
from ..common.fixing import fix_edges
from .by_parts import RootRows, solve_by_parts


def finish_by_scip(state: SolveState, core: IntArray) -> None:
    """Find a good solution on the core, then solve on the edges that fixing leaves free."""
    if not state.is_settled and (state.best is None or len(core) < state.problem.usable_count):
        solve_on_edges(state, core)
    margin = 1
    while not state.is_settled and state.best is None:
        if len(core) >= state.problem.usable_count:
            return  # SCIP finds no solution, but its word is not taken.
        # The core holds no solution. Widen it by the edges of least reduced cost.
        fixing = fix_edges(state, None if state.duals is None else int(state.bound) + margin)
        wider = distinct(core, fixing.free, fixing.chosen)
        if len(wider) > len(core):
            solve_on_edges(state, core := wider)
        margin *= 4
    if not state.is_settled:
        with state.clock.phase("fixing"):
            fixing = fix_edges(state)
        solve_by_parts(state, fixing, exhaustive=True)


def solve_on_edges(state: SolveState, edge_ids: IntArray) -> RootRows:
    """Solve on some edges. That gives a bound only if they are all the edges."""
    problem = state.problem
    fixing = Fixing.within(edge_ids, problem)
    exhaustive = len(fixing.free) + len(fixing.chosen) == problem.usable_count
    return solve_by_parts(state, fixing, exhaustive=exhaustive)
