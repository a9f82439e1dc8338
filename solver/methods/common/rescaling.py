"""Where outlying weights make the step too coarse: solve again with a finer one, or warn."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import IntArray, without
from ...problem import Problem
from ...tracking.state import Attempt, SolveState
from ...weights.capping import Capping

_LEAST_STEPS = 10**5  # In a typical chosen weight.
_SAMPLE = 5000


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


def coarseness(problem: Problem, solution: IntArray) -> str | None:
    """A warning, if outliers that the solution uses have left its other weights too few digits."""
    graph = problem.graph
    if not graph.unit.rounded or not len(solution):
        return None
    weights = list(map(float, graph.values(solution[:: len(solution) // _SAMPLE + 1])))
    # Outliers count once, as they tend to be one dummy value.
    sizes = np.unique(np.abs([*weights, *_gains_left(problem, solution)[: len(weights)]]))
    sizes, step = sizes[sizes > 0], float(graph.unit.step)
    if not len(sizes) or (typical := sizes[(len(sizes) - 1) // 2]) >= _LEAST_STEPS * step:
        return None
    return (
        f"beside a weight of {sizes[-1]:g}, all are rounded to multiples of {step:g}, so the choice"
        f" among weights like {typical:.3g} may not be the best; in place of huge weights, use inf"
        " or forbidden edges for pairs to avoid, required edges for pairs to keep, 0 for dummies"
    )


def _gains_left(problem: Problem, solution: IntArray) -> list[float]:
    """Of edges that still have room, a sample of the weights that would improve the total."""
    graph = problem.graph
    has_room = problem.degrees_in(solution) < problem.degrees.upper
    if problem.largest_gain <= 0 or problem.stated_cardinality is not None or has_room.sum() < 2:
        return []
    edges = problem.usable(np.arange(0, graph.edge_count, graph.edge_count // _SAMPLE + 1))
    edges = without(edges[has_room[graph.ends(edges)].all(axis=1)], solution)
    gains = [float(weight) for weight in graph.values(edges) if problem.sign * weight < 0]
    return gains[: has_room.sum() // 2]


def _magnitude(problem: Problem, solution: IntArray, cap: float = math.inf) -> float:
    """The absolute sum of a solution's weights. If that is 0, only negative costs can matter."""
    weights = problem.graph.values(solution)
    return math.fsum(min(abs(float(weight)), cap) for weight in weights) or problem.largest_gain
