"""Raise the bound by moves and penalties, and look for solutions on the way."""

from typing import TypeGuard

from . import tuning
from .heuristics import Heuristics, offer_in_part
from .relaxation import Infeasible, Optimum, Relaxation, Windows, move_gadgets, tune_penalties

_Outcome = Optimum | Infeasible


def tighten(relaxation: Relaxation) -> _Outcome:
    """Returns the checked bound of the gadgets and penalties that the relaxation is left with.

    On a large graph with few conflicts, most of the work is done in windows around them.
    """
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


def _move_and_penalise(relaxation: Relaxation, outcome: _Outcome) -> _Outcome:
    """Now and then, each search gives a bound for a run that is stopped, and tries a repair."""
    for phase, search in (("moves", move_gadgets), ("penalties", tune_penalties)):
        if not _has_conflicts(outcome, relaxation):
            break
        with relaxation.state.clock.phase(phase):
            for turn, trial in enumerate(search(relaxation, outcome), 1):
                if turn % tuning.ROUNDS_PER_REPAIR == 1:
                    relaxation.check_duals(trial)
                    Heuristics(relaxation, trial).improve()
            outcome = relaxation.prove_bound()
    return outcome


def _has_conflicts(outcome: _Outcome, relaxation: Relaxation) -> TypeGuard[Optimum]:
    """A triangle with a penalty counts, violated or not."""
    if isinstance(outcome, Infeasible) or relaxation.state.is_settled:
        return False
    return len(outcome.violated) + len(relaxation.penalised) > 0
