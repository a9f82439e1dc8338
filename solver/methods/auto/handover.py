"""Decide whether OR-Tools gets a problem that the engine has left open, and on which model.

OR-Tools is slow to load and may be missing, so it is imported only once that is decided.
"""

from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from ...arrays import IntArray, distinct, no_triangles
from ...certificate.fixing import Fixing
from ...search.state import SolveState
from ..common import tuning as shared_tuning
from ..common.core import initial_core
from ..common.fixing import fix_to_few_edges
from ..common.trust import scip_is_trusted
from ..or_tools import import_failure
from . import tuning


class Trouble(Enum):
    """What keeps the gap open."""

    CYCLING_SWAPS = auto()
    """No triangles overlap, so the paper's polytope holds the missing proof."""

    NEW_CROWD = auto()
    """A crowd before any penalties, which may still narrow the gap sooner than SCIP would."""

    CROWD = auto()

    SIDE_CONSTRAINTS = auto()
    """SCIP finds their solutions, so it is of use even where its word is not taken."""


def hand_over(
    state: SolveState,
    trouble: Trouble,
    meanwhile: Callable[[], None] = lambda: None,
    fix: Callable[[int], Fixing] | None = None,
) -> None:
    """Let OR-Tools work on the problem if that is of use. The caller finishes what is left.

    ``meanwhile`` is called between SCIP's linear programs, and may find solutions. ``fix`` says
    which edges a ceiling on the cost leaves free, if it knows better than the state's duals.
    """
    if state.is_settled:
        return
    if trouble is Trouble.CYCLING_SWAPS:
        if not import_failure():
            _solve_by_lp(state)
    elif trouble is Trouble.SIDE_CONSTRAINTS:
        if not import_failure():
            from ..or_tools.by_parts import widen_kernels

            widen_kernels(state, fix, meanwhile)
    elif not state.policy.exact and state.problem.side is None:  # The plain model has no side rows.
        is_new = trouble is Trouble.NEW_CROWD
        most_edges = tuning.MOST_EDGES_AT_ONCE if is_new else tuning.MOST_EDGES_FOR_PLAIN
        if state.problem.graph.edge_count <= most_edges:
            _try_plain_model(state, meanwhile)


def _try_plain_model(state: SolveState, meanwhile: Callable[[], None]) -> None:
    problem = state.problem
    edges = problem.usable(np.arange(problem.graph.edge_count))
    most = tuning.TRIANGLES_PER_EDGE * len(edges)
    triangles = problem.forbidden_among(edges, most, state.tick)
    if len(triangles) <= most and scip_is_trusted(problem, edges) and not import_failure():
        from ..or_tools.plain_model import solve_plain_model

        solve_plain_model(state, edges, triangles, meanwhile)


def _solve_by_lp(state: SolveState) -> None:
    """Certify the answer if forbidden triangles share no edge; else raise the bound at least.

    Fixed edges are left out of the program but still priced, so the duals hold for them too.
    """
    from ..linear.model import Model
    from ..or_tools.cutting_planes import CuttingPlanes
    from ..or_tools.linear_relaxation import LinearRelaxation

    duals, fixing = state.duals, _helpful_fixing(state)
    core = _core(state) if fixing is None else distinct(fixing.free, fixing.chosen)
    with state.clock.phase("model"):
        if duals is None:
            relaxation = LinearRelaxation(state, Model(state.problem, core, no_triangles()))
        else:
            model = Model(state.problem, core, duals.triangles, duals)
            relaxation = LinearRelaxation(state, model)
            relaxation.start_from(duals)
    CuttingPlanes(relaxation).solve()


def _helpful_fixing(state: SolveState) -> Fixing | None:
    if state.best is None or state.duals is None:
        return None
    most = shared_tuning.FREE_EDGES_PER_CHOSEN * (state.problem.constraints.most_edges + 1)
    with state.clock.phase("fixing"):
        return fix_to_few_edges(state, most)


def _core(state: SolveState) -> IntArray:
    core = initial_core(state)
    return core if state.best is None else distinct(core, state.best)
