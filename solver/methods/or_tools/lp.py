"""Method "lp": the paper's polynomial algorithm, as cutting planes on GLOP."""

from trifree.methods.core import initial_core
from trifree.methods.or_tools.cutting_planes import CuttingPlanes
from trifree.methods.or_tools.mip import finish_by_mip
from trifree.methods.or_tools.model import Model
from trifree.methods.or_tools.relaxation import Relaxation
from trifree.methods.search import Search
from trifree.reductions.arrays import no_triangles


def solve_lp(search: Search) -> None:
    """Certify the answer if forbidden triangles share no edge; else SCIP closes any gap left."""
    model = Model(search.problem, initial_core(search), no_triangles())
    CuttingPlanes(Relaxation(search, model)).solve()
    finish_by_mip(search, model.formulation.edges)
