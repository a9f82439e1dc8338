"""Fix edges by a state's duals and best solution."""

import math
from fractions import Fraction

from ...certificate.fixing import Fixing, fix_by_duals, fix_nothing, most_free_edges
from ...tracking.state import SolveState
from . import tuning


def fix_edges(state: SolveState, ceiling: int | None = None) -> Fixing:
    """What holds in every solution that costs at most ``ceiling``.

    The default ceiling is the best solution's cost. With no duals or no ceiling, only the required
    edges are chosen.
    """
    fixing = _fix(state, ceiling, math.inf)
    assert fixing is not None
    return fixing


def fix_to_few_edges(state: SolveState, ceiling: int | None = None) -> Fixing | None:
    """As ``fix_edges``, but None if pricing the free edges of a complete graph beats a list."""
    most = tuning.SHARE_OF_FREE_EDGES * most_free_edges(state.problem)
    return _fix(state, ceiling, math.inf if state.problem.graph.is_listed else most)


def _fix(state: SolveState, ceiling: int | None, most: float) -> Fixing | None:
    limit = state.best_cost if ceiling is None else ceiling
    if state.duals is None or limit == math.inf:
        return fix_nothing(state.problem, most)
    bound = Fraction(state.checked_bound)
    return fix_by_duals(state.problem, state.duals, bound, int(limit), most, state.tick)
