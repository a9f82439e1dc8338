"""Give SCIP ever more edges: the *kernels* that ever higher ceilings on the cost leave free.

Branch and cut solves each independent part of a kernel by itself.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import IntArray, among, distinct, find, no_ids, no_triangles, without
from ...certificate.components import Part
from ...certificate.duals import Duals
from ...certificate.fixing import Fixing
from ...infeasibility.obstacles import fixed_edges_obstacle
from ...problem import Problem
from ...tracking.state import SolveState
from ..common.parts import Parts, fix_edges
from ..common.tuning import LEAST_EDGES_PER_PART
from ..common.turns import Turns, to_the_end
from ..linear.model import Model
from . import tuning
from .branch_and_cut import BranchAndCut, TooManyTies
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
            yield from _solve_by_parts(state, fixing, settings, exhaustive=True)
            has_ended = state.is_settled or state.policy.exact or state.best is None
            if problem.side is not None and not has_ended:
                # Only SCIP's last digits are missing.
                fixing, settings = fix(int(state.best_cost)), Settings(most_ties=tuning.MOST_TIES)
                with suppress(TooManyTies):
                    yield from _solve_by_parts(state, fixing, settings, exhaustive=True)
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
            yield from _solve_by_parts(state, fixing, settings, exhaustive=False)


def finish_by_scip(state: SolveState) -> None:
    """For "lp" and "mip", once their linear program has given a bound."""
    if not state.is_settled and state.duals is not None:
        to_the_end(widen_kernels(state, partial(fix_edges, state), Settings()))


def solve_on_edges(state: SolveState, edge_ids: IntArray) -> None:
    """Solve on some edges. That gives a bound only if they are all the edges."""
    problem = state.problem
    fixing = Fixing.within(edge_ids, problem)
    exhaustive = len(fixing.free) + len(fixing.chosen) == problem.usable_count
    to_the_end(_solve_by_parts(state, fixing, Settings(), exhaustive=exhaustive))


def _solve_by_parts(
    state: SolveState, fixing: Fixing, settings: Settings, *, exhaustive: bool
) -> Turns:
    """Offer the best solution within a fixing, starting from the state's duals and solution.

    Bounds are claimed only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """
    duals = fixing.duals or state.duals
    with (
        state.clock.phase("model"),
        Parts(state, fixing, LEAST_EDGES_PER_PART, exhaustive=exhaustive) as parts,
    ):
        for part, own in zip(parts.parts, parts.states, strict=True):
            state.tick()
            own_duals = None if duals is None else _in_part(duals, state.problem, part)
            model = _model(own, own_duals)
            state.tick()
            yield from parts.keeping_up(BranchAndCut(own, model, own_duals, settings).solve())
            if own.best is None:
                break


def _in_part(duals: Duals, whole: Problem, part: Part) -> Duals:
    """The duals for a part, less the parity cuts: SCIP soon finds the few that it needs."""
    graph = part.problem.graph
    originals = np.full(graph.vertex_count, -1)
    originals[graph.ends(np.arange(graph.edge_count))] = whole.graph.ends(part.edge_ids)
    triangles, sets = find(part.edge_ids, duals.triangles), duals.sets.within(part.edge_ids)
    inside, binding = (triangles >= 0).all(axis=1), sets.sizes > part.problem.limits(sets)
    return replace(
        duals,
        potentials=np.append(duals.potentials, 0)[originals],
        families=(),
        triangles=triangles[inside],
        shares=duals.shares[inside],
        sets=sets[binding],
        set_multipliers=duals.set_multipliers[binding],
    )


def _model(state: SolveState, duals: Duals | None) -> Model:
    """The duals' triangles come first, so that they get the y variables."""
    known = no_triangles() if duals is None else duals.triangles
    triangles = np.concatenate([known, _triangles_unless_many(state)])
    first = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)[1]
    edges = np.arange(state.problem.graph.edge_count)
    near = state.problem.required if state.best is None else state.best
    return Model(state.problem, edges, triangles[np.sort(first)], duals, near=near)


def _triangles_unless_many(state: SolveState) -> IntArray:
    """The forbidden triangles, the cheapest first. More than could be edge-disjoint stay lazy."""
    problem, count = state.problem, state.problem.graph.edge_count
    triangles = problem.forbidden_triangles(np.arange(count), count // 3, state.tick)
    return no_triangles() if len(triangles) > count // 3 else problem.cheapest_first(triangles)
