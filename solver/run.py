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
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.report import progress_of, result_of
from trifree.result import Interrupted, Result
from trifree.stats import Progress, Stats


def run(
    problem: Problem, method: str, clock: Clock, listener: Callable[[Progress], object] | None
) -> Result:
    def notify(changed: bool) -> None:
        if changed:
            search.stats.history.append(progress_of(search))
        if listener is not None:
            listener(progress_of(search))

    search = Search(problem, clock, Stats(seconds=clock.seconds), notify)
    try:
        with clock.phase("setup"):
            cause = _settle(search, method)
    except KeyboardInterrupt:
        cause = None if search.closed else "the run was interrupted"
        raise Interrupted(result_of(search, cause)) from None
    with clock.phase("result"):
        return result_of(search, cause)


def _settle(search: Search, method: str) -> str | None:
    """Work until the search is closed. Returns why it is not, or why there is no solution."""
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
        return None if search.closed else f"the time limit of {search.clock.limit:g} s was reached"
    if not search.closed:
        raise SolverError(f"method {method!r} ended without a proof")
    return None


def _apply(search: Search, method: str) -> None:
    # OR-Tools is slow to import, and most runs never need it.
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
