"""Close the gap that the blossom engine leaves, starting from its duals and its solution."""

import numpy as np

from trifree.methods.core import initial_core
from trifree.methods.fixing import fix_edges, leaves_few_edges
from trifree.methods.or_tools.cutting_planes import CuttingPlanes
from trifree.methods.or_tools.mip import finish_by_mip, solve_fixed
from trifree.methods.or_tools.model import Model
from trifree.methods.or_tools.relaxation import Relaxation
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray, no_triangles

_OPEN_EDGES_PER_CHOSEN = 30


def close_by_lp(search: Search) -> None:
    """Certify the answer if forbidden triangles share no edge; else raise the bound at least.

    Fixed edges are left out of the program but still priced, so the duals hold for them too.
    """
    if search.certified:
        return
    duals, core = search.duals, _promising_edges(search)
    with search.clock.phase("model"):
        if duals is None:
            relaxation = Relaxation(search, Model(search.problem, core, no_triangles()))
        else:
            relaxation = Relaxation(
                search, Model(search.problem, core, duals.triangles, duals.families)
            )
            relaxation.start_from(duals)
    CuttingPlanes(relaxation).solve()


def close_by_mip(search: Search) -> None:
    """Close the search by SCIP, unless its weights are beyond SCIP's trust."""
    if search.closed:
        return
    if _fixing_helps(search):
        solve_fixed(search)
    else:
        finish_by_mip(search, _core(search))


def _fixing_helps(search: Search) -> bool:
    if search.best is None or search.duals is None:
        return False
    most = _OPEN_EDGES_PER_CHOSEN * (search.problem.most_edges + 1)
    with search.clock.phase("fixing"):
        return leaves_few_edges(search, most)


def _promising_edges(search: Search) -> IntArray:
    if not _fixing_helps(search):
        return _core(search)
    with search.clock.phase("fixing"):
        fixing = fix_edges(search)
    return np.union1d(fixing.free, fixing.chosen)


def _core(search: Search) -> IntArray:
    core = initial_core(search)
    return core if search.best is None else np.union1d(core, search.best)
