"""Method "mip": the paper's formulation in SCIP, with parity cuts from a callback.

``linear`` has the variables and rows, and ``or_tools/branch_and_cut.py`` the callback. SCIP
gives no duals, so a linear program before and after it supplies the bound that can be checked.
"""

from ..arrays import no_triangles
from ..tracking.state import SolveState
from .common.core import initial_core
from .linear.model import Model
from .or_tools import tuning
from .or_tools.cutting_planes import CuttingPlanes
from .or_tools.kernels import finish_by_scip, solve_on_edges
from .or_tools.linear_relaxation import LinearRelaxation


def solve_mip(state: SolveState) -> None:
    """Settle the problem, unless SCIP's bound is not trusted and the LP's falls short."""
    model = Model(state.problem, initial_core(state), no_triangles())
    planes = CuttingPlanes(LinearRelaxation(state, model))
    planes.tighten(cut_rounds=0)
    if state.is_settled:
        return
    core = model.formulation.edges
    solve_on_edges(state, core)
    if state.is_settled:
        planes.tighten(cut_rounds=tuning.CERTIFYING_ROUNDS)
        return
    # SCIP saw only a core, or rounded weights.
    planes.solve()
    if len(core) < state.problem.usable_count:
        finish_by_scip(state)
