"""Give SCIP ever more edges: the *kernels* that ever higher ceilings on the cost leave free."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...arrays import IntArray, among, distinct, no_ids, without
from ...certificate.fixing import Fixing
from ...infeasibility.obstacles import fixed_edges_obstacle
from ...tracking.state import SolveState
from ..common.fixing import fix_edges
from ..common.turns import Turns, to_the_end
from . import tuning
from .branch_and_cut import TooManyTies
from .by_parts import RootRows, solve_by_parts
from .scip import Settings


def widen_kernels(state: SolveState, fix: Callable[[int], Fixing], settings: Settings) -> Turns:
    """SCIP either finds the optimum below a ceiling, or lifts the bound to it.

    Its solutions above the ceiling count too, and are good long before it could find any on all
    edges. ``fix`` says which edges a ceiling leaves free.
    """
    problem, floor = state.problem, math.ceil(state.checked_bound)
    margin = min(state.best_cost - floor, problem.graph.weight_ceiling) // tuning.FIRST_MARGIN + 1
    margin, enough = max(margin, state.bound - floor), float(tuning.LEAST_KERNEL)
    while not state.is_settled:
        is_last = floor + 3 * margin >= state.best_cost
        with state.clock.phase("fixing"):
            fixing = fix(int(state.best_cost if is_last else floor + margin))
        if is_last or len(fixing.free) + len(problem.required) == problem.usable_count:
            fixing = fixing if is_last else replace(fixing, ceiling=None, duals=None)
            yield from solve_by_parts(state, fixing, settings, exhaustive=True)
            has_ended = state.is_settled or state.policy.exact or state.best is None
            if problem.side is not None and not has_ended:
                # Only SCIP's last digits are missing.
                fixing, settings = fix(int(state.best_cost)), Settings(most_ties=tuning.MOST_TIES)
                with suppress(TooManyTies):
                    yield from solve_by_parts(state, fixing, settings, exhaustive=True)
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
            yield from solve_by_parts(state, fixing, settings, exhaustive=False)


def finish_by_scip(state: SolveState) -> None:
    """For "lp" and "mip", once their linear program has given a bound."""
    if not state.is_settled and state.duals is not None:
        to_the_end(widen_kernels(state, partial(fix_edges, state), Settings()))


def solve_on_edges(state: SolveState, edge_ids: IntArray) -> RootRows:
    """Solve on some edges. That gives a bound only if they are all the edges."""
    problem = state.problem
    fixing = Fixing.within(edge_ids, problem)
    exhaustive = len(fixing.free) + len(fixing.chosen) == problem.usable_count
    return to_the_end(solve_by_parts(state, fixing, Settings(), exhaustive=exhaustive))
