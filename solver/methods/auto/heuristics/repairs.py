"""Turn an edge set with forbidden cycles into a solution, by giving up an edge of each."""

import numpy as np

from ....arrays import IntArray, among, distinct, no_ids, ranks_within_groups, without
from ....limits import MAX_WEIGHT
from ....problem import Problem
from ....tracking.state import SolveState
from ...common.core import cheap_edges
from .. import tuning
from ..relaxation import GadgetRelaxation, Infeasible, Optimum, with_other_costs


def repair(relaxation: GadgetRelaxation, start: Optimum) -> None:
    """Forbid an edge of each forbidden cycle and solve again, until none is left.

    It works on a copy, and gives up once it cannot beat the best solution. In a crowd it goes
    astray, so there it is only the last resort.
    """
    state = relaxation.state
    if state.best is not None and relaxation.is_crowded(start):
        return
    with state.clock.phase("repair"):
        relaxation, last = relaxation.copy(), start
        while len(last.faults):
            relaxation.graph.fix(no_ids(), _breaking_edges(relaxation.problem, last))
            quick = relaxation.add_gadgets()
            optimum = quick if isinstance(quick, Optimum) else relaxation.prove_bound(patience=0)
            if isinstance(optimum, Infeasible) or optimum.estimate >= state.best_cost:
                return
            last = optimum


def augment(relaxation: GadgetRelaxation, edges: IntArray, solution: IntArray) -> None:
    """Repair the optimum on some edges that is nearest to a solution.

    Among ties it differs only by augmenting paths, and they may be far longer than any trail.
    """
    problem = relaxation.problem
    factor = min(len(solution), MAX_WEIGHT // (problem.graph.weight_ceiling + 1)) + 1
    costs = factor * problem.costs(edges) - among(edges, solution)
    with relaxation.state.clock.phase("repair"):
        inner = (window := with_other_costs(relaxation, edges, costs)).relaxation
        inner.state.offer(np.flatnonzero(among(window.edge_ids, solution)))
        if isinstance(optimum := inner.solve(), Optimum):
            repair(inner, optimum)
    assert inner.state.best is not None
    relaxation.state.offer(window.in_whole(inner.state.best))


def repair_side_rows(relaxation: GadgetRelaxation, optimum: Optimum) -> None:
    """The same, and a violated row's multiplier rises by a step that doubles each time."""
    state, side, relaxation = relaxation.state, relaxation.problem.side, relaxation.copy()
    assert side is not None
    least_steps, times = tuning.LATER_STEP * relaxation.spread, no_ids()
    with state.clock.phase("repair"):
        for _ in range(tuning.MOST_STEPS):
            is_violated = side.violated_by(optimum.edge_ids)
            if not (is_violated.any() or len(optimum.faults)):
                return
            times = np.pad(times, (0, len(is_violated) - len(times))) + is_violated
            steps = is_violated * least_steps * 2.0 ** (times - 1) / side.sizes
            relaxation.graph.set_multipliers(relaxation.multipliers + steps)
            relaxation.graph.fix(no_ids(), _breaking_edges(relaxation.problem, optimum))
            if not isinstance(outcome := relaxation.add_gadgets(), Optimum):
                return
            optimum = outcome


def widen_at_triangles(relaxation: GadgetRelaxation, optimum: Optimum) -> None:
    """Give the core more edges at the corners of the conflicts.

    A repair needs edges that the relaxation does not, so pricing would not bring them.
    """
    state, problem = relaxation.state, relaxation.problem
    if not len(optimum.faults) or len(relaxation.core) >= problem.usable_count:
        return
    with state.clock.phase("core"):
        is_corner = problem.degrees_in(optimum.faults) > 0
        wanted = tuning.NEIGHBOURS_PER_DEGREE * (problem.degrees_in(optimum.edge_ids) + 1)
        relaxation.graph.widen(problem.usable(distinct(cheap_edges(state, is_corner * wanted))))


def offer_trimmed(state: SolveState, edge_ids: IntArray) -> None:
    """Drop the costliest edges until a solution is left, if that is allowed."""
    problem = state.problem
    if not problem.degrees.allows_subsets:
        return
    edge_ids = problem.best_kept_first(edge_ids)
    ends = problem.graph.ends(edge_ids)
    ranks = ranks_within_groups(ends.ravel()).reshape(-1, 2)
    edge_ids = edge_ids[(ranks < problem.degrees.upper[ends]).all(axis=1)]
    dropped = [no_ids()]
    for triangles in problem.triangle_blocks(edge_ids):
        state.tick(with_grace=True)
        dropped.append(_costliest_edges(problem, triangles))
    edge_ids = without(edge_ids, np.concatenate(dropped))
    state.offer(without(edge_ids, problem.short_cycles(edge_ids).triples[:, 0]))


def _breaking_edges(problem: Problem, optimum: Optimum) -> IntArray:
    return distinct(_costliest_edges(problem, optimum.violated), optimum.cycles.triples[:, 0])


def _costliest_edges(problem: Problem, triangles: IntArray) -> IntArray:
    """Of each triangle, the costliest edge that is not required."""
    costs = problem.costs(triangles)
    costs[among(triangles, problem.required)] = np.iinfo(np.int64).min
    return distinct(triangles[np.arange(len(triangles)), costs.argmax(axis=1)])
