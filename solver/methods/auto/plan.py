"""Which steps apply to a problem. Only here do side rows and ``exact`` decide what runs."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...tracking.state import SolveState
from ..common.turns import Turns
from . import bounds, branching, crowds, handover, solutions, tuning
from .search import Step


class Beside(NamedTuple):
    """A step that goes on beside the exact ones.

    Attributes:
        share: Its work for each unit of theirs, while it does not close the gap.
        wait: The work that they get before it begins.
    """

    step: Step
    share: float = 1
    wait: float = 0


class Plan(NamedTuple):
    """The steps that raise the bound, those that find solutions, and those that finish.

    The ``exact`` ones follow each other on one relaxation, and lead to a certificate. After the
    last they begin again.
    """

    exact: list[Step]
    beside: list[Beside]


def plan_for(state: SolveState) -> Plan:
    problem = state.problem
    wait = tuning.WORK_BEFORE_SCIP
    wait += problem.may_crowd * (wait + tuning.WORK_PER_EDGE * problem.usable_count)
    wait = min(wait, tuning.LONG_WORK)
    beside = [
        # An early answer adds nothing to the proof, so it gets little but what its gains earn.
        Beside(solutions.answer_early, tuning.NOTABLE_SHARE_OF_GAP, tuning.LONG_WORK),
        Beside(solutions.repair_latest, tuning.HEURISTIC_SHARE),
    ]
    if problem.side is not None:
        exact: list[Step] = [bounds.add_gadgets, bounds.tune_side_rows]
        exact += [bounds.fix_against_side_rows, branching.branch]
        if problem.side.stated_rows:  # Of lazy ones, too few are known to anneal to a solution.
            beside.append(Beside(solutions.anneal))
        # SCIP finds the solutions, so it is of use even where its word is not taken.
        beside += [*_both_ways(handover.on_kernels, wait), Beside(handover.give_up_after_scip)]
        return Plan(exact, beside)
    exact = [partial(bounds.add_gadgets, up_to_crowd=True), crowds.start, bounds.prove_bound]
    exact += [bounds.separate_components, bounds.tighten, bounds.fix, branching.branch]
    if problem.may_crowd:
        beside.append(Beside(crowds.improve))
        beside += [] if state.policy.exact else _both_ways(handover.on_plain_model, wait)
    return Plan(exact, beside)


def _both_ways(scip: Callable[..., Turns], wait: float) -> list[Beside]:
    """SCIP without its own cuts, and later with them. Their progress decides between the two."""
    return [
        Beside(partial(scip, own_cuts=False), tuning.SCIP_SHARE, wait),
        Beside(partial(scip, own_cuts=True), wait=2 * wait),
    ]
