"""Branch and cut on each independent part of what a fixing leaves."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import IntArray, among, distinct, no_ids, no_triangles, without
from ...certificate.duals import Duals
from ...certificate.fixing import Fixing
from ...search.state import SolveState
from ..common import tuning as shared_tuning
from ..common.fixing import fix_edges
from ..common.obstacles import fixed_edges_obstacle
from ..common.parts import Parts
from ..linear.model import Model
from ..linear.projection import Projection
from . import tuning
from .branch_and_cut import BranchAndCut, TooManyTies


@dataclass
class RootRows:
    """The y triangles and the cuts at SCIP's root nodes, in terms of the whole problem."""

    y_triangles: list[IntArray] = field(default_factory=lambda: [no_triangles()])
    cuts: list[Cut] = field(default_factory=list)


def solve_by_parts(
    state: SolveState,
    fixing: Fixing,
    *,
    exhaustive: bool,
    meanwhile: Callable[[], None] = lambda: None,
    most_ties: int = 0,
) -> RootRows:
    """Offer the best solution within a fixing, starting from the state's duals and solution.

    Bounds are claimed only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """
    rows, duals = RootRows(), fixing.duals or state.duals
    with (
        state.clock.phase("model"),
        Parts(state, fixing, shared_tuning.LEAST_EDGES_PER_PART, exhaustive=exhaustive) as parts,
    ):
        for part, own in zip(parts.parts, parts.states, strict=True):
            state.tick()
            projection = Projection(state.problem, part)
            own_duals = None if duals is None else projection.duals(duals)
            model = _model(own, own_duals)
            state.tick()
            solver = BranchAndCut(own, model, own_duals, meanwhile, most_ties)
            solver.solve()
            rows.y_triangles.append(part.edge_ids[model.formulation.y_triangles])
            rows.cuts += projection.original_cuts(solver.root_cuts)
            if own.best is None:
                break
    return rows


def _model(state: SolveState, duals: Duals | None) -> Model:
    """The duals' triangles come first, so that they get the y variables that its cuts need."""
    known = no_triangles() if duals is None else duals.triangles
    triangles = np.concatenate([known, _triangles_unless_many(state)])
    first = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)[1]
    edges = np.arange(state.problem.graph.edge_count)
    near = state.problem.required if state.best is None else state.best
    return Model(state.problem, edges, triangles[np.sort(first)], duals, near=near)


def _triangles_unless_many(state: SolveState) -> IntArray:
    """The forbidden triangles, the cheapest first. More than could be edge-disjoint stay lazy."""
    problem, count = state.problem, state.problem.graph.edge_count
    triangles = problem.forbidden_among(np.arange(count), count // 3, state.tick)
    return no_triangles() if len(triangles) > count // 3 else problem.cheapest_first(triangles)


def finish_by_scip(state: SolveState, core: IntArray) -> None:
    """Get SCIP's answer for all edges: it solves on the core, then on what fixing leaves free."""
    if state.problem.side is not None and state.duals is not None:
        widen_kernels(state)
        return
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


def widen_kernels(
    state: SolveState,
    fix: Callable[[int], Fixing] | None = None,
    meanwhile: Callable[[], None] = lambda: None,
) -> None:
    """Solve on the *kernels* that ever higher ceilings on the cost leave free.

    SCIP either finds the optimum below a ceiling, or lifts the bound to it. Its solutions above
    the ceiling count too, and are good long before it could find any on all edges.
    """
    if state.is_settled:
        return
    problem, floor, fix = (
        state.problem,
        math.ceil(state.checked_bound),
        fix or partial(fix_edges, state),
    )
    margin = min(state.best_cost - floor, problem.graph.weight_ceiling) // tuning.FIRST_MARGIN + 1
    enough: float = tuning.LEAST_KERNEL
    while not state.is_settled:
        is_last = floor + 3 * margin >= state.best_cost
        with state.clock.phase("fixing"):
            fixing = fix(int(state.best_cost if is_last else floor + margin))
        if is_last or len(fixing.free) + len(problem.required) == problem.usable_count:
            fixing = fixing if is_last else replace(fixing, ceiling=None, duals=None)
            solve_by_parts(state, fixing, exhaustive=True, meanwhile=meanwhile)
            if not (state.is_settled or state.policy.exact or state.best is None):
                fixing = fix(int(state.best_cost))  # Only SCIP's last digits are missing.
                with suppress(TooManyTies):
                    solve_by_parts(state, fixing, exhaustive=True, most_ties=tuning.MOST_TIES)
                state.accept_resolution()
            return
        margin *= 2
        if len(fixing.free) < enough:
            continue
        enough = tuning.KERNEL_GROWTH * len(fixing.free)
        if state.best is not None:  # SCIP starts from it.
            chosen = fixing.chosen[among(fixing.chosen, state.best)]
            free = without(distinct(fixing.free, fixing.chosen, state.best), chosen)
            fixing = replace(fixing, free=free, chosen=chosen)
        if not fixed_edges_obstacle(problem.with_fixed(fixing.chosen, no_ids())):
            solve_by_parts(state, fixing, exhaustive=False, meanwhile=meanwhile)


def solve_on_edges(state: SolveState, edge_ids: IntArray) -> RootRows:
    """Solve on some edges. That gives a bound only if they are all the edges."""
    problem = state.problem
    fixing = Fixing.within(edge_ids, problem)
    exhaustive = len(fixing.free) + len(fixing.chosen) == problem.usable_count
    return solve_by_parts(state, fixing, exhaustive=exhaustive)
