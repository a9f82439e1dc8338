"""Fix edges by a state's duals and best solution."""

import math
from fractions import Fraction

from ...certificate.fixing import Fixing, fix_by_duals, fix_nothing
from ...search.state import SolveState


def fix_edges(state: SolveState, ceiling: int | None = None) -> Fixing:
    """What holds in every solution that costs at most ``ceiling``.

    The default ceiling is the best solution's cost. With no duals or no ceiling, only the required
    edges are chosen.
    """
    fixing = fix_to_few_edges(state, math.inf, ceiling)
    assert fixing is not None
    return fixing


def fix_to_few_edges(state: SolveState, most: float, ceiling: int | None = None) -> Fixing | None:
    """As ``fix_edges``, but None if that leaves more than ``most`` edges of a complete graph."""
    problem, limit = state.problem, state.best_cost if ceiling is None else ceiling
    most = math.inf if problem.graph.is_listed else most
    if state.duals is None or limit == math.inf:
        return fix_nothing(problem, most)
    bound = Fraction(state.checked_bound)
    return fix_by_duals(problem, state.duals, bound, int(limit), most, state.tick)
