"""Raise the bound by moves and penalties, and look for solutions on the way."""

from collections.abc import Iterator
from typing import TypeGuard

from . import tuning
from .heuristics import Heuristics, offer_in_part
from .relaxation import (
    Infeasible,
    Optimum,
    Relaxation,
    Windows,
    move_gadgets,
    tune_multipliers,
    tune_penalties,
    without_side_rows,
)

_Outcome = Optimum | Infeasible


def tighten(relaxation: Relaxation) -> _Outcome:
    """Returns the checked bound of the gadgets and penalties that the relaxation is left with.

    On a large graph with few conflicts, most of the work is done in windows around them.
    """
    if relaxation.problem.side is not None:
        return _tighten_with_side_rows(relaxation)
    outcome, windows = relaxation.prove_bound(), Windows(relaxation)
    if not (_has_conflicts(outcome, relaxation) and windows.are_of_use(outcome)):
        return _move_and_penalise(relaxation, outcome)
    foreseen = outcome.edge_ids
    while _has_conflicts(outcome, relaxation) and (window := windows.open(outcome, foreseen)):
        inner = window.relaxation
        if isinstance(local := _move_and_penalise(inner, inner.prove_bound()), Infeasible):
            return _move_and_penalise(relaxation, outcome)
        if inner.state.best is not None:
            offer_in_part(relaxation.state, window.in_whole(inner.state.best))
        relaxation.adopt(inner, window.edge_ids)
        outcome, foreseen = relaxation.prove_bound(), window.in_whole(local.edge_ids)
        if isinstance(outcome, Optimum):
            offer_in_part(relaxation.state, outcome.edge_ids)
    return outcome


def _tighten_with_side_rows(relaxation: Relaxation) -> _Outcome:
    """Find the multipliers, then the gadgets and penalties that suit them, and adjust them."""
    with relaxation.state.clock.phase("multipliers"):
        outcome = tune_multipliers(relaxation)
        if not _has_conflicts(outcome, relaxation):
            return outcome
        window = without_side_rows(relaxation)
        tighten(inner := window.relaxation)
        if inner.state.best is not None:
            relaxation.state.offer(window.in_whole(inner.state.best))
        relaxation.adopt(inner, window.edge_ids, window.unit)
        return tune_multipliers(relaxation)


def _move_and_penalise(relaxation: Relaxation, outcome: _Outcome) -> _Outcome:
    if _has_conflicts(outcome, relaxation):
        outcome = _follow(relaxation, "moves", move_gadgets(relaxation, outcome))
    if _has_conflicts(outcome, relaxation):
        Heuristics(relaxation, outcome).improve()  # The penalties take their size from the gap.
    if _has_conflicts(outcome, relaxation):
        outcome = _follow(relaxation, "penalties", tune_penalties(relaxation, outcome))
    return outcome


def _follow(relaxation: Relaxation, phase: str, trials: Iterator[Optimum]) -> _Outcome:
    """Now and then, get a bound for a run that is stopped, and try for a better solution."""
    with relaxation.state.clock.phase(phase):
        for turn, trial in enumerate(trials, 1):
            if turn % tuning.ROUNDS_PER_REPAIR == 0:
                relaxation.check_duals(trial)
                Heuristics(relaxation, trial).improve()
        return relaxation.prove_bound()


def _has_conflicts(outcome: _Outcome, relaxation: Relaxation) -> TypeGuard[Optimum]:
    if isinstance(outcome, Infeasible) or relaxation.state.is_settled:
        return False
    return len(relaxation.conflicts(outcome)) > 0
