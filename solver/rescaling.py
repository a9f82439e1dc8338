"""Solve again with finer steps, where outlying weights have made the first ones too coarse."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from trifree.graphs.capping import Capping
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.reductions.arrays import IntArray


@dataclass(frozen=True)
class Attempt:
    """The user's problem under one rounding of its weights.

    Attributes:
        remainder: The proof that capping has made no solution dearer, where it takes one.
    """

    search: Search
    remainder: Search | None = None

    @property
    def searches(self) -> list[Search]:
        """Those that the bound rests on."""
        return [self.search] if self.remainder is None else [self.search, self.remainder]


def finer_attempts(
    coarse: Search, start: Callable[[Problem], Search], solve_exactly: Callable[[Search], None]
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
        outliers = None
        if (remainder := problem.remainder(capping)) is not None:
            outliers = coarse.aside(remainder)
            outliers.offer(solution)
            solve_exactly(outliers)
            if outliers.best_cost < 0:  # An outlier may pay, so the cap is too low.
                assert outliers.best is not None
                magnitude = _magnitude(problem, outliers.best)
                continue
        search = start(problem.rescaled(capping))
        search.offer(solution)
        yield Attempt(search, outliers)
        assert search.best is not None
        solution = search.best
        if search.problem.rounding_is_negligible(solution):
            return
        magnitude = _magnitude(problem, solution, capping.cap)


def _magnitude(problem: Problem, solution: IntArray, cap: float = math.inf) -> float:
    """The absolute sum of a solution's weights. If that is 0, only negative costs can matter."""
    weights = problem.graph.values(solution)
    return math.fsum(min(abs(float(weight)), cap) for weight in weights) or problem.largest_gain
