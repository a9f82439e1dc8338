"""Run one method on a validated problem, to its end or until it is stopped."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from .certificate.duals import Duals
from .errors import SolverError
from .methods.auto import solve_auto
from .methods.common.first_solution import offer_first_solution
from .methods.common.obstacles import find_obstacle, odd_component
from .methods.common.rescaling import finer_attempts
from .methods.or_tools import import_failure
from .problem import Problem
from .results.clock import Clock, OutOfTime
from .results.report import progress_of, result_of
from .results.result import Interrupted, Result
from .results.state import Attempt, SolveState
from .results.stats import Progress, Stats


def run(
    problem: Problem, method: str, clock: Clock, listener: Callable[[Progress], object] | None
) -> Result:
    stats = Stats(seconds=clock.seconds)

    def start(problem: Problem) -> SolveState:
        def notify(changed: bool) -> None:
            if changed:
                stats.history.append(progress_of(state))
            if listener is not None:
                listener(progress_of(state))

        state = SolveState(problem, clock, stats, notify)
        return state

    attempts = [Attempt(first := start(problem))]
    infeasibility = stop = None
    try:
        with clock.phase("setup"):
            infeasibility = _settle(first, method)
            for attempt in finer_attempts(first, start, solve_auto):
                attempts.append(attempt)
                _settle(attempt.state, method)
    except OutOfTime:
        stop = f"the time limit of {clock.limit:g} s was reached"
    except KeyboardInterrupt:
        raise Interrupted(result_of(attempts, stop="the run was interrupted")) from None
    with clock.phase("result"):
        return result_of(attempts, infeasibility, stop)


def _settle(state: SolveState, method: str) -> str | None:
    """Solve to optimality, or prove infeasibility. Returns the cause of that, if it is simple."""
    problem = state.problem
    try:
        if (obstacle := find_obstacle(problem)) is None:
            offer_first_solution(state)
            _apply(state, method)
            obstacle = odd_component(problem) if state.best is None else None
        if obstacle is not None:
            state.prove(obstacle.ray)
            return obstacle.sentence
    except OutOfTime:
        if state.duals is None:
            _prove_first_bound(state)
        raise
    if not state.is_settled:
        raise SolverError(f"method {method!r} ended without a proof")
    return None


def _apply(state: SolveState, method: str) -> None:
    # OR-Tools is slow to import, and most runs never need it.
    if method != "auto" and (failure := import_failure()):
        raise SolverError(f"method {method!r} needs OR-Tools, which failed to load: {failure}")
    if method == "mip":
        from .methods.mip import solve_mip

        solve_mip(state)
    elif method == "lp":
        from .methods.lp import solve_lp

        solve_lp(state)
    # Where weights are too large for floating point to settle, the exact engine finishes.
    if not state.is_settled:
        solve_auto(state)


def _prove_first_bound(state: SolveState) -> None:
    """A bound that costs next to nothing: no edge is better than its weight allows."""
    problem = state.problem
    potentials = np.full(
        problem.graph.vertex_count, -problem.graph.weight_ceiling * problem.maximize
    )
    state.clock.grace *= 2
    with suppress(OutOfTime):
        state.prove(Duals(scale=2, potentials=potentials))
