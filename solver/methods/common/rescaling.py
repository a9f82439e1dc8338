"""Solve again with finer steps, where outlying weights have made the first ones too coarse."""

import math
from collections.abc import Callable, Iterator

from ...arrays import IntArray
from ...graphs.capping import Capping
from ...problem import Problem
from ...results.state import Attempt, SolveState


def finer_attempts(
    coarse: SolveState,
    start: Callable[[Problem], SolveState],
    solve_exactly: Callable[[SolveState], None],
) -> Iterator[Attempt]:
    """Attempts with capped weights, until rounding leaves a negligible gap or no cap helps.

    The caller solves each before it asks for the next. A cap lies above the weights of the
    latest solution, which thus stays one of its capped problem at nearly its true cost.
    """
    problem, solution = coarse.problem, coarse.best
    if solution is None or problem.rounding_is_negligible(solution):
        return
    magnitude, tried = _magnitude(problem, solution), set()
    while (capping := Capping.above(magnitude, problem.sign)) not in tried:
        tried.add(capping)
        remainders = None
        if (remainder := problem.remainder(capping)) is not None:
            remainders = coarse.for_subproblem(remainder)
            remainders.offer(solution)
            solve_exactly(remainders)
            if remainders.best_cost < 0:  # An outlier may pay, so the cap is too low.
                assert remainders.best is not None
                magnitude = _magnitude(problem, remainders.best)
                continue
        state = start(problem.rescaled(capping))
        state.offer(solution)
        yield Attempt(state, remainders)
        assert state.best is not None
        solution = state.best
        if state.problem.rounding_is_negligible(solution):
            return
        magnitude = _magnitude(problem, solution, capping.cap)


def _magnitude(problem: Problem, solution: IntArray, cap: float = math.inf) -> float:
    """The absolute sum of a solution's weights. If that is 0, only negative costs can matter."""
    weights = problem.graph.values(solution)
    return math.fsum(min(abs(float(weight)), cap) for weight in weights) or problem.largest_gain
