"""Run one method on a validated problem, to its end or until it is stopped."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from trifree.certificate.duals import Duals
from trifree.errors import SolverError
from trifree.methods.auto import solve_auto
from trifree.methods.auto.repair import offer_ring
from trifree.methods.clock import Clock, OutOfTime
from trifree.methods.obstacles import find_obstacle
from trifree.methods.or_tools import import_failure
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.report import progress_of, result_of
from trifree.rescaling import Attempt, finer_attempts
from trifree.result import Interrupted, Result
from trifree.stats import Progress, Stats


def run(
    problem: Problem, method: str, clock: Clock, listener: Callable[[Progress], object] | None
) -> Result:
    stats = Stats(seconds=clock.seconds)

    def start(problem: Problem) -> Search:
        def notify(changed: bool) -> None:
            if changed:
                stats.history.append(progress_of(search))
            if listener is not None:
                listener(progress_of(search))

        search = Search(problem, clock, stats, notify)
        return search

    attempts = [Attempt(first := start(problem))]
    infeasibility = stop = None
    try:
        with clock.phase("setup"):
            infeasibility = _settle(first, method)
            for attempt in finer_attempts(first, start, solve_auto):
                attempts.append(attempt)
                _settle(attempt.search, method)
    except OutOfTime:
        stop = f"the time limit of {clock.limit:g} s was reached"
    except KeyboardInterrupt:
        raise Interrupted(result_of(attempts, stop="the run was interrupted")) from None
    with clock.phase("result"):
        return result_of(attempts, infeasibility, stop)


def _settle(search: Search, method: str) -> str | None:
    """Solve to optimality, or prove infeasibility. Returns the cause of that, if it is simple."""
    problem = search.problem
    try:
        if obstacle := find_obstacle(problem):
            search.prove(obstacle.ray)
            return obstacle.sentence
        if problem.factor:
            offer_ring(search)
        else:
            search.offer(problem.required)
        _apply(search, method)
    except OutOfTime:
        if search.duals is None:
            _prove_first_bound(search)
        raise
    if not search.closed:
        raise SolverError(f"method {method!r} ended without a proof")
    return None


def _apply(search: Search, method: str) -> None:
    # OR-Tools is slow to import, and most runs never need it.
    if method != "auto" and (failure := import_failure()):
        raise SolverError(f"method {method!r} needs OR-Tools, which failed to load: {failure}")
    if method == "mip":
        from trifree.methods.or_tools.mip import solve_mip

        solve_mip(search)
    elif method == "lp":
        from trifree.methods.or_tools.lp import solve_lp

        solve_lp(search)
    # Where weights are too large for floating point to settle, the exact engine finishes.
    if not search.closed:
        solve_auto(search)


def _prove_first_bound(search: Search) -> None:
    """A bound that costs next to nothing: no edge is better than its weight allows."""
    problem = search.problem
    potentials = np.full_like(problem.b, -problem.graph.weight_ceiling * problem.maximize)
    search.clock.grace *= 2
    with suppress(OutOfTime):
        search.prove(Duals(scale=2, potentials=potentials))
