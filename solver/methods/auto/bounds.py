"""The steps that raise the bound, and fix edges by it."""

from collections.abc import Generator, Iterator
from typing import TypeGuard

import numpy as np

from ...arrays import component_labels, distinct
from ...certificate.components import Components
from ...certificate.fixing import Fixing
from ...tracking.clock import OutOfTime
from ..common.parts import fix_to_few_edges
from ..common.turns import Turns, to_the_end
from . import tuning
from .heuristics import offer_in_part, offer_trimmed, repair, repair_side_rows, widen_at_triangles
from .relaxation import (
    GadgetRelaxation,
    Infeasible,
    Optimum,
    Windows,
    fix_sharply,
    move_gadgets,
    tune_multipliers,
    tune_penalties,
    without_side_rows,
)
from .search import Search, Solved, Splitting

_Outcome = Optimum | Infeasible
_Rounds = Generator[Solved, None, _Outcome]


def solve_with_triangles_allowed(search: Search) -> None:
    """Get an early bound, and give the violated triangles their first gadgets."""
    relaxation = search.relaxation
    state, costs = relaxation.state, relaxation.problem.costs(relaxation.core)
    only_counts = relaxation.problem.degrees.allows_subsets and (costs == costs[:1]).all()
    with state.clock.phase("gadgets"):
        try:
            # Under equal weights one root costs half an edge, which the rounding of the bound makes
            # up for. Its search would shrink its whole component, only to find that this is odd.
            if only_counts and relaxation.run(last_root=False) == "paused":
                _answer_unfinished(relaxation)
                if state.is_settled:
                    return
            optimum = relaxation.solve()
        except OutOfTime:
            _answer_unfinished(relaxation)
            raise
        if isinstance(optimum, Optimum):
            if len(optimum.faults):
                offer_trimmed(state, optimum.edge_ids)
            relaxation.price(optimum)
            if not state.is_settled:
                relaxation.give_gadgets(optimum.violated)
                search.new_crowd = optimum if relaxation.is_crowded(optimum) else None


def _answer_unfinished(relaxation: GadgetRelaxation) -> None:
    """The engine's duals are feasible at every moment, so even a stopped one gives a bound."""
    if relaxation.graph.engine.work:
        offer_trimmed(relaxation.state, edge_ids := relaxation.graph.chosen_edges())
        relaxation.state.tick(with_grace=True)
        relaxation.state.prove(relaxation.duals(edge_ids))


def add_gadgets(search: Search, up_to_crowd: bool = False) -> Turns:
    """Until each violated triangle overlaps a gadget."""
    relaxation, fits = search.relaxation, True
    with search.state.clock.phase("gadgets"):
        while fits and not (up_to_crowd and search.new_crowd):
            if not isinstance(optimum := relaxation.solve(), Optimum):
                break
            yield relaxation, optimum
            fits = relaxation.give_gadgets(optimum.violated)
            search.new_crowd = optimum if relaxation.is_crowded(optimum) else None
            if not (fits or search.new_crowd):
                widen_at_triangles(relaxation, optimum)


def prove_bound(search: Search) -> Turns:
    with search.state.clock.phase("gadgets"):
        search.keep(search.relaxation.prove_bound())
    yield None


def tighten(search: Search) -> Turns:
    """Moves and penalties. On a large graph with few conflicts, mostly in windows around them."""
    assert search.optimum is not None
    if search.is_crowd and search.state.best is None:  # There may be none, as only a tree shows.
        return
    with search.state.clock.phase("gadgets"):
        search.keep((yield from _tighten(search.relaxation, search.optimum)))


def _tighten(relaxation: GadgetRelaxation, outcome: _Outcome) -> _Rounds:
    windows = Windows(relaxation)
    if not (_has_conflicts(outcome, relaxation) and windows.are_of_use(outcome)):
        return (yield from _move_and_penalise(relaxation, outcome))
    foreseen = outcome.edge_ids
    while _has_conflicts(outcome, relaxation) and (window := windows.open(outcome, foreseen)):
        inner = window.relaxation
        local = yield from _move_and_penalise(inner, inner.prove_bound())
        if isinstance(local, Infeasible):
            return (yield from _move_and_penalise(relaxation, outcome))
        if inner.state.best is not None:
            offer_in_part(relaxation.state, window.in_whole(inner.state.best))
        relaxation.adopt(inner, window.edge_ids)
        outcome, foreseen = relaxation.prove_bound(), window.in_whole(local.edge_ids)
        if isinstance(outcome, Optimum):
            offer_in_part(relaxation.state, outcome.edge_ids)
    return outcome


def _move_and_penalise(relaxation: GadgetRelaxation, outcome: _Outcome) -> _Rounds:
    if _has_conflicts(outcome, relaxation):
        outcome = yield from _follow(relaxation, "moves", move_gadgets(relaxation, outcome))
    if _has_conflicts(outcome, relaxation) and len(outcome.faults):
        repair(relaxation, outcome)  # The penalties take their size from the gap.
    if _has_conflicts(outcome, relaxation):
        trials = tune_penalties(relaxation, outcome)
        outcome = yield from _follow(relaxation, "penalties", trials)
    return outcome


def _follow(relaxation: GadgetRelaxation, phase: str, trials: Iterator[Optimum]) -> _Rounds:
    """Ever more rarely, have the bound checked: for the budget, and for a run that is stopped."""
    with relaxation.state.clock.phase(phase):
        for turn, trial in enumerate(trials, 1):
            if turn >= tuning.TURNS_PER_CHECK and turn.bit_count() == 1:
                relaxation.check_duals(trial)
            yield relaxation, trial
        return relaxation.prove_bound()


def _has_conflicts(outcome: _Outcome, relaxation: GadgetRelaxation) -> TypeGuard[Optimum]:
    is_open = not relaxation.state.is_settled
    return is_open and isinstance(outcome, Optimum) and len(relaxation.conflicts(outcome)) > 0


def tune_side_rows(search: Search) -> Turns:
    """Find the multipliers, then the gadgets and penalties that suit them, and adjust them.

    Then try for a solution by raising them.
    """
    relaxation = search.relaxation
    with relaxation.state.clock.phase("multipliers"):
        if _has_conflicts(outcome := tune_multipliers(relaxation), relaxation):
            inner = (window := without_side_rows(relaxation)).relaxation
            to_the_end(_tighten(inner, inner.prove_bound()))
            if inner.state.best is not None:
                relaxation.state.offer(window.in_whole(inner.state.best))
            relaxation.adopt(inner, window.edge_ids, window.unit)
            outcome = tune_multipliers(relaxation)
    search.keep(outcome)
    if isinstance(outcome, Optimum) and not search.state.is_settled:
        repair_side_rows(relaxation, outcome)
        search.root = search.root or (relaxation.copy(), outcome)
    yield None


def separate_components(search: Search) -> Splitting:
    """Split a crowd that lies in several components, before any search is spent on all at once."""
    yield None
    problem = search.state.problem
    if search.optimum is None or not (problem.graph.is_listed and search.is_crowd):
        return None
    fixing, ends = Fixing.within(np.arange(problem.graph.edge_count), problem), problem.graph.ends
    labels = component_labels(problem.graph.vertex_count, ends(fixing.free))
    return fixing if len(distinct(labels[ends(search.optimum.faults)])) > 1 else None


def fix(search: Search) -> Splitting:
    yield None
    with search.state.clock.phase("fixing"):
        return fix_to_few_edges(search.state)


def fix_against_side_rows(search: Search) -> Splitting:
    """By duals that are chosen to fix many edges. The tree needs some that are free."""
    assert search.optimum is not None
    state, optimum, fixing = search.state, search.optimum, (yield from fix(search))
    if fixing is not None and state.best is not None:
        with state.clock.phase("fixing"):
            fixing = fix_sharply(search.relaxation, optimum, int(state.best_cost))
    return fixing if fixing is not None and len(Components(state.problem, fixing).free) else None
