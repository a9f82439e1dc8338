"""The results of ``solutions``: each is measured against the proof of the first."""

import copy
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..arrays import IntArray, using_threads
from ..errors import RelayedError, SolverError
from ..methods.common.rescaling import coarseness
from ..notes import warn
from ..problem import Problem
from ..results.result import Result
from ..results.stats import Stats
from ..run import optimum
from ..tracking.clock import Clock, OutOfTime
from ..tracking.report import result_of
from ..tracking.state import Attempt, SolveState
from .circuits import Solved
from .order import next_best


def results_in_order(
    solve: Callable[[], tuple[Result, list[Attempt]]], method: str, threads: int | None
) -> Iterator[Result]:
    """The time limit of the first solve holds anew for each result."""
    result, attempts = solve()
    given, first = attempts[0].state.problem, attempts[-1].state
    if result.status == "infeasible":
        return
    if result.status != "optimal":
        raise _failure(first.clock, f"no solution is proved to be the best: {result.reason}")
    yield result
    # The result keeps its own statistics, and its listener is closed.
    first = copy.copy(first)
    first.notify = lambda changed: None

    def optimise(problem: Problem) -> Solved | None:
        best = optimum(state := first.for_subproblem(problem), method)
        return None if best is None else Solved(problem, best, state.duals, state.checked_bound)

    others = next_best(given, first, np.array(result.edge_ids, np.int64), optimise)
    is_warned = coarseness(first.problem, np.array(result.edge_ids, np.int64)) is not None
    while True:
        first.clock = Clock(first.clock.limit)
        first.stats = Stats(seconds=first.clock.seconds)
        try:
            with using_threads(threads), first.clock.phase("ranking"):
                if (edge_ids := next(others, None)) is None:
                    return
                moved = [replace(a, state=_holding(a.state, edge_ids, first)) for a in attempts]
        except OutOfTime as cause:
            reason = str(cause) or f"the time limit of {first.clock.limit:g} s was reached"
            raise _failure(first.clock, f"the next solution is not known: {reason}") from None
        except RelayedError as relayed:
            raise relayed.error from relayed.error.__cause__
        # A solution that is too fine for the first step has been ranked with a step of its own.
        is_due = not is_warned and given.rounding_is_negligible(edge_ids)
        if is_due and (doubt := coarseness(given, edge_ids)):
            is_warned = True
            warn(doubt)
        yield result_of(moved, stop="the solution is the best of those not yet given")


def _holding(state: SolveState, edge_ids: IntArray, current: SolveState) -> SolveState:
    """A state with the same proof, and another solution."""
    twin = copy.copy(state)
    twin.best, twin.best_cost = None, math.inf
    twin.clock, twin.stats, twin.notify = current.clock, current.stats, current.notify
    twin.offer(edge_ids)
    return twin


def _failure(clock: Clock, message: str) -> Exception:
    """To end in silence would say that there are no more solutions."""
    is_late = clock.limit < math.inf and not clock.remaining
    return TimeoutError(message) if is_late else SolverError(message)
