"""Method "lp": the paper's polynomial algorithm, as cutting planes on GLOP."""

from ..arrays import no_triangles
from ..tracking.state import SolveState
from .common.core import initial_core
from .linear.model import Model
from .or_tools.cutting_planes import CuttingPlanes
from .or_tools.kernels import finish_by_scip
from .or_tools.linear_relaxation import LinearRelaxation


def solve_lp(state: SolveState) -> None:
    """Certify the answer if forbidden triangles share no edge; else SCIP closes any gap left."""
    model = Model(state.problem, initial_core(state), no_triangles())
    CuttingPlanes(LinearRelaxation(state, model)).solve()
    finish_by_scip(state)
