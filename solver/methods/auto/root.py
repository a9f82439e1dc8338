"""All that "auto" does before it branches: every bound found here is a certificate."""

from trifree.methods.auto.duals import duals_of
from trifree.methods.auto.feasibility import solve_or_refute
from trifree.methods.auto.gadget_loop import Point, add_gadgets, prove, run_engine
from trifree.methods.auto.penalties import tighten
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.repair import dive, offer_trimmed
from trifree.methods.auto.units import add_units
from trifree.methods.clock import OutOfTime
from trifree.methods.core import initial_core
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray


def relax_root(search: Search, core: IntArray | None = None) -> tuple[Relaxation, Point | None]:
    """The best relaxation found and its optimum, which is None once the search is closed."""
    search.uses("blossom")
    with search.clock.phase("core"):
        core = initial_core(search) if core is None else core
        search.tick()
        relaxation = Relaxation(search.problem, core)
    with search.clock.phase("gadgets"):
        _first_round(search, relaxation)
        if not search.closed and (point := add_gadgets(search, relaxation)) is not None:
            dive(search, relaxation, point)
        point = None if search.closed else solve_or_refute(search, relaxation)
        if point is not None and len(point.violated) and not search.closed:
            dive(search, relaxation, point)
            relaxation = tighten(search, relaxation, point)
            point = solve_or_refute(search, relaxation)
    return relaxation, None if search.closed else point


def _first_round(search: Search, relaxation: Relaxation) -> None:
    """Solve with nothing forbidden, for an early bound. Even a stopped engine gives one."""
    try:
        point = run_engine(search, relaxation)
    except OutOfTime:
        _salvage(search, relaxation)
        raise
    if point is None:
        return
    if len(point.violated) and not search.problem.factor:
        offer_trimmed(search, point.solution)
    relaxation.widen(prove(search, relaxation, duals_of(relaxation, point.solution))[1])
    if not search.closed:
        add_units(relaxation, point.violated)


def _salvage(search: Search, relaxation: Relaxation) -> None:
    if relaxation.engine.work:
        edge_ids = relaxation.solution()
        if not search.problem.factor:
            offer_trimmed(search, edge_ids)
        search.tick(with_grace=True)
        search.prove(duals_of(relaxation, edge_ids))
