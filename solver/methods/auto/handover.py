"""Hand a problem to OR-Tools, starting from the engine's duals and the best solution."""

from ...arrays import IntArray, distinct, no_triangles
from ...certificate.fixing import Fixing
from ...results.state import SolveState
from ..common import tuning as shared_tuning
from ..common.core import initial_core
from ..common.fixing import fix_to_few_edges
from ..formulation.model import Model
from ..or_tools.by_parts import solve_by_parts
from ..or_tools.cutting_planes import CuttingPlanes
from ..or_tools.linear_relaxation import LinearRelaxation
from ..or_tools.whole_graph import finish_by_scip


def finish_by_lp(state: SolveState) -> None:
    """Certify the answer if forbidden triangles share no edge; else raise the bound at least.

    Fixed edges are left out of the program but still priced, so the duals hold for them too.
    """
    if state.certified:
        return
    duals, fixing = state.duals, _helpful_fixing(state)
    core = _core(state) if fixing is None else distinct(fixing.free, fixing.chosen)
    with state.clock.phase("model"):
        if duals is None:
            relaxation = LinearRelaxation(state, Model(state.problem, core, no_triangles()))
        else:
            model = Model(state.problem, core, duals.triangles, duals.families)
            relaxation = LinearRelaxation(state, model)
            relaxation.start_from(duals)
    CuttingPlanes(relaxation).solve()


def hand_over_to_scip(state: SolveState) -> None:
    """Settle the problem, unless its weights are so large that SCIP's bound is not trusted."""
    if fixing := _helpful_fixing(state):
        solve_by_parts(state, fixing, exhaustive=True)
    else:
        finish_by_scip(state, _core(state))


def _helpful_fixing(state: SolveState) -> Fixing | None:
    if state.best is None or state.duals is None:
        return None
    most = shared_tuning.FREE_EDGES_PER_CHOSEN * (state.problem.constraints.most_edges + 1)
    with state.clock.phase("fixing"):
        return fix_to_few_edges(state, most)


def _core(state: SolveState) -> IntArray:
    core = initial_core(state)
    return core if state.best is None else distinct(core, state.best)
