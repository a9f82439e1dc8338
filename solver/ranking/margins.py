"""Find what the solutions within a *margin* of the optimum have in common."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from ..arrays import IntArray, among, no_ids
from ..arrays.lookup import component_labels, distinct, ranks_within_groups, without
from ..certificate.components import Components, Part
from ..certificate.fixing import Fixing
from ..graphs.graph import EdgeList
from ..limits import MAX_WEIGHT
from ..methods.common.core import initial_core
from ..methods.common.parts import fix_to_few_edges
from ..problem import Problem
from ..tracking.state import SolveState
from .circuits import Solved

Optimiser = Callable[[Problem], Solved | None]
"""Gives None if there is no solution."""

_ROUNDS = 2  # Later ones fix few edges, and circuits find most of those.


def fix_within(
    solved: SolveState, best: IntArray, margin: int, optimise: Optimiser
) -> Fixing | None:
    """What holds in all solutions within the margin. None if nothing is known to."""
    problem, cost = solved.problem, solved.problem.cost(best)
    ceiling = problem.graph.weight_ceiling
    if solved.bound < cost or margin > min(ceiling, MAX_WEIGHT - ceiling - 1):
        return None
    if (fixing := fix_to_few_edges(solved, cost + margin)) is None:
        return None
    # Duals leave all tight edges free, and so most of the solution's.
    untested = best
    for _ in range(_ROUNDS):
        if not len(untested := without(untested, fixing.chosen)):
            break
        [part] = parts(problem, fixing, are_apart=False)
        own_best, own_untested = (np.flatnonzero(among(part.edge_ids, x)) for x in (best, untested))
        held, failed = _charge_edges(part.problem, own_best, own_untested, margin, optimise)
        untested = without(untested, part.edge_ids[failed])
        if len(held):
            chosen = distinct(fixing.chosen, part.edge_ids[held])
            fixing = Fixing(with_room(problem, without(fixing.free, chosen), chosen), chosen)
    return fixing if len(fixing.free) + len(problem.required) < problem.usable_count else None


def _charge_edges(
    problem: Problem, best: IntArray, charged: IntArray, margin: int, optimise: Optimiser
) -> tuple[IntArray, IntArray]:
    """Of these edges of the best solution, some that hold within the margin, and some that fail.

    Each is charged just over the margin. If the solution is still optimal, it costs that much to
    drop any of them. Else the pieces in which a rival differs show which charges to lift.
    """
    graph = problem.graph
    assert isinstance(graph, EdgeList)
    failed = no_ids()
    while len(charged):
        charges = problem.sign * (margin + 1) * np.bincount(charged, minlength=graph.edge_count)
        test = replace(problem, graph=replace(graph, multiples=graph.multiples + charges))
        solved = optimise(test)
        assert solved is not None
        rival = solved.edge_ids
        if test.cost(rival) == test.cost(best):
            break
        dropped, changed = without(charged, rival), np.setxor1d(best, rival)
        ends = graph.ends(changed)
        pieces = component_labels(graph.vertex_count, ends)[ends[:, 0]]
        costs = np.bincount(pieces, np.where(among(changed, rival), 1, -1) * problem.costs(changed))
        pieces = pieces[among(changed, dropped)]
        # A piece keeps as many charges as its cost outweighs. With none it is within the margin.
        kept = costs[pieces] // (margin + 1)
        if (ranks_within_groups(pieces) < kept).all():
            kept[:] = 0  # A cardinality or a side constraint ties the pieces together.
        failed = distinct(failed, dropped[kept <= 0])
        charged = without(charged, dropped[ranks_within_groups(pieces) >= kept])
    return charged, failed


def beyond(solved: SolveState, fixing: Fixing, optimise: Optimiser) -> Solved | None:
    """A good solution that the fixing rules out: it drops a dear edge, or takes a cheap one."""
    problem, held = solved.problem, without(fixing.chosen, solved.problem.required)
    out = without(initial_core(solved), distinct(fixing.free, fixing.chosen))
    changes = chain(
        ((no_ids(), edge) for edge in held[np.argsort(-problem.costs(held))][:, None]),
        ((edge, no_ids()) for edge in out[np.argsort(problem.costs(out))][:, None]),
    )
    return next(filter(None, (optimise(problem.with_fixed(*change)) for change in changes)), None)


def with_room(problem: Problem, edge_ids: IntArray, chosen: IntArray) -> IntArray:
    """Those of the edges at which the chosen ones leave both ends short of b."""
    has_room = problem.degrees_in(chosen) < problem.degrees.upper
    return edge_ids.compress(has_room[problem.graph.ends(edge_ids)].all(axis=1))


def parts(problem: Problem, fixing: Fixing, *, are_apart: bool) -> list[Part]:
    """A part for each component of the free edges, or one for all."""
    components = Components(problem, fixing)
    if not len(names := components.names):
        return []
    return list(components.parts(list(names[:, None]) if are_apart else [names]))
