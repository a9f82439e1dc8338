"""Method "mip": the paper's formulation in SCIP, with parity cuts from a callback.

``formulation`` has the variables and rows, and ``branch_and_cut`` the callback. SCIP gives no
duals, so a linear program before and after it supplies the bound that can be checked.
"""

import numpy as np

from trifree.methods.core import initial_core
from trifree.methods.fixing import Fixing, fix_edges
from trifree.methods.or_tools.by_parts import Findings, solve_by_parts
from trifree.methods.or_tools.cutting_planes import CuttingPlanes
from trifree.methods.or_tools.model import Model
from trifree.methods.or_tools.relaxation import Relaxation
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray, no_triangles
from trifree.reductions.lookup import distinct, without

_CERTIFYING_ROUNDS = 20
"""Once SCIP has settled the problem, a certificate is worth only this many rounds of cuts."""


def solve_mip(search: Search) -> None:
    """Close the search, unless its weights are beyond SCIP's trust and the LP falls short."""
    problem = search.problem
    model = Model(problem, initial_core(search), no_triangles())
    planes = CuttingPlanes(Relaxation(search, model))
    planes.tighten(cut_rounds=0)
    if search.closed:
        return
    core = model.formulation.edges
    findings = _solve_on(search, core)
    _adopt(model, findings, search.best)
    if search.closed:
        planes.tighten(cut_rounds=_CERTIFYING_ROUNDS)
        return
    # SCIP saw only a core, or rounded weights.
    planes.solve()
    if len(core) < problem.graph.edge_count:
        finish_by_mip(search, model.formulation.edges)


def finish_by_mip(search: Search, core: IntArray) -> None:
    """Find a good solution on the core, then solve what the duals and that solution leave open."""
    edge_count = search.problem.graph.edge_count
    if not search.closed and (search.best is None or len(core) < edge_count):
        _solve_on(search, core)
    margin = 1
    while not search.closed and search.best is None:
        # The core holds no solution. Widen it by the edges that the duals like best.
        fixing = fix_edges(search, None if search.duals is None else int(search.bound) + margin)
        wider = distinct(core, fixing.free, fixing.chosen)
        if len(wider) > len(core):
            _solve_on(search, core := wider)
        margin *= 4
    if not search.closed:
        solve_fixed(search)


def solve_fixed(search: Search) -> None:
    """Solve on the edges that could be in a solution as good as the best one."""
    with search.clock.phase("fixing"):
        fixing = fix_edges(search)
    solve_by_parts(search, fixing, exhaustive=True)


def _solve_on(search: Search, edge_ids: IntArray) -> Findings:
    """Solve on some edges. That proves something only if they are all the edges."""
    problem = search.problem
    fixing = Fixing(without(edge_ids, problem.required), problem.required)
    return solve_by_parts(search, fixing, exhaustive=len(edge_ids) == problem.graph.edge_count)


def _adopt(model: Model, findings: Findings, best: IntArray | None) -> None:
    """Give SCIP's rows to the linear program. Only cuts tight at a solution can prove it."""
    units = np.concatenate(findings.units)
    model.add_triangles(units[~np.isin(units, model.formulation.units).any(axis=1)])
    model.add_cuts(findings.cuts)
    if best is not None:
        surplus = model.by_block(model.point(best)[model.formulation.width :])[-1]
        model.keep_cuts(surplus == 0)
