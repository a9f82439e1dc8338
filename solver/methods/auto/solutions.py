"""The steps that look for solutions, near the optima of the exact steps."""

from itertools import count

from ..common.turns import Turns
from . import tuning
from .heuristics import LocalSearch, repair
from .search import Search


def answer_early(search: Search) -> Turns:
    """While a large graph is still getting its gadgets, find a solution and a bound quickly."""
    while search.optimum is None:
        if (latest := search.take_latest()) is not None:
            LocalSearch(latest[0], latest[1].edge_ids).remove_triangles()
            latest[0].price(latest[1])
        yield None


def repair_latest(search: Search) -> Turns:
    """A repair costs about what the gadgets did, so the first has to be earned too."""
    clock = search.state.clock
    start = clock.work
    while search.optimum is None:
        yield None
    due = start + (clock.work - start) / tuning.HEURISTIC_SHARE
    while True:
        if clock.work >= due and (latest := search.take_latest()) is not None:
            repair(*latest)
        yield None


def anneal(search: Search) -> Turns:
    """Its share follows the gap: one of under a spread is about to close, and a wide one never."""
    failures = 0
    for turn in count(1):
        while search.optimum is None:
            yield None
        # Longer annealings escape what short ones cannot: 1, 2, 1, 4, 1, 2, 1, 8 and so on.
        length, state = (failures + 1) & -(failures + 1), search.state
        failures = 0 if search.local_search.anneal(tuning.SWEEPS * length) else failures + 1
        spreads = (state.best_cost - state.bound) / search.local_search.spread
        yield waning(search, turn) * min(tuning.HEURISTIC_SHARE * spreads, tuning.SCIP_SHARE / 2)


def waning(search: Search, turn: int) -> float:
    """A factor on the local search's share. It halves once there are as many turns as vertices.

    That is soon only where the problem is so small that the best solution is long found.
    """
    return 1 / (1 + turn / max(search.state.problem.graph.vertex_count, 1))
