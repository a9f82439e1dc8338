"""Murty's method: split the other solutions among subproblems with required and forbidden edges.

That takes a solve for each edge of each solution, so it is kept small. The solutions within a
margin of the optimum differ from it only in a few independent parts, which are ranked one by one.
When those solutions are used up, the margin grows.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

import numpy as np

from ..arrays import IntArray, distinct, no_ids, without
from ..graphs.graph import EDGES_PER_BLOCK
from ..problem import Problem
from ..search.state import SolveState
from .margins import Optimiser, charge_edges, fix_within, parts, share, with_room

_FIRST_MARGIN = 16
"""Times the spread of the best solution's costs over their number: a few solutions' worth."""

_MARGIN_GROWTH = 1.4  # The work grows far faster than the margin.


def next_best(solved: SolveState, best: IntArray, optimise: Optimiser) -> Iterator[IntArray]:
    """Each solution but ``best`` once, in order, as sorted edge ids."""
    seen = {b""}
    for edge_ids in _by_margins(solved, best, optimise):
        if (difference := np.setxor1d(edge_ids, best).tobytes()) not in seen:
            seen.add(difference)
            yield edge_ids


def _by_margins(solved: SolveState, best: IntArray, optimise: Optimiser) -> Iterator[IntArray]:
    """The solutions in order, from the start again with each margin."""
    problem, costs, margin = solved.problem, solved.problem.costs(best), 0
    if len(best):
        margin = _FIRST_MARGIN * int(np.median(np.abs(costs - np.median(costs)))) // len(best)
    while (fixing := fix_within(solved, best, margin, optimise)) is not None:
        streams = [
            map(part.edge_ids.take, _murty(part.problem, share(part, best), margin, optimise))
            for part in parts(problem, fixing, are_apart=problem.side is None)
        ]
        for edge_ids in _unions(problem, [iter([fixing.chosen]), *streams]):
            if problem.cost(edge_ids) > problem.cost(best) + margin:
                break
            yield edge_ids
        margin = int(_MARGIN_GROWTH * margin) + 1
    yield from _murty(problem, best, None, optimise)


def _murty(
    problem: Problem, best: IntArray, margin: int | None, optimise: Optimiser
) -> Iterator[IntArray]:
    """A subproblem waits unsolved at its parent's cost, behind any solution that costs the same."""
    queue: list[tuple[Any, bool, int, Any]] = []
    turns = count(0, -1)

    def add(own: Problem, solution: IntArray) -> None:
        left = None if margin is None else margin + problem.cost(best) - problem.cost(solution)
        if left is None or left >= 0:
            weight = problem.graph.total(solution)
            cost = -weight if problem.maximize else weight
            subproblems = _subproblems(own, solution, left, optimise)
            heapq.heappush(queue, (cost, False, next(turns), solution))
            heapq.heappush(queue, (cost, True, next(turns), subproblems))

    add(problem, best)
    while queue:
        _, is_unsolved, _, item = queue[0]
        if not is_unsolved:
            yield heapq.heappop(queue)[3]
        elif (subproblem := next(item, None)) is None:
            heapq.heappop(queue)
        elif (solution := optimise(subproblem)) is not None:
            add(subproblem, solution)


def _subproblems(
    problem: Problem, solution: IntArray, margin: int | None, optimise: Optimiser
) -> Iterator[Problem]:
    """Any other solution within the margin is in one: that of the first edge where it differs."""
    while len(edge_ids := without(solution, problem.required)):
        holds = False
        if margin is not None:
            edge_ids, holds = next(charge_edges(problem, solution, edge_ids, margin, optimise))
        if not holds:
            edge_ids = edge_ids[:1]
            yield problem.with_fixed(no_ids(), edge_ids)
        problem = problem.with_fixed(edge_ids, no_ids())
    if problem.constraints.is_factor or problem.constraints.cardinality is not None:
        return
    for start in range(0, total := problem.graph.edge_count, EDGES_PER_BLOCK):
        block = problem.usable(np.arange(start, min(start + EDGES_PER_BLOCK, total)))
        for edge in with_room(problem, without(block, solution), solution).reshape(-1, 1):
            yield problem.with_fixed(edge, no_ids())
            problem = problem.with_fixed(no_ids(), edge)


def _unions(problem: Problem, streams: Sequence[Iterator[IntArray]]) -> Iterator[IntArray]:
    """The unions of one edge set from each stream, cheapest first, as each stream is."""
    if len(streams) == 1:
        yield from streams[0]
        return
    middle = len(streams) // 2
    halves = _unions(problem, streams[:middle]), _unions(problem, streams[middle:])
    known: tuple[list[IntArray], list[IntArray]] = [], []
    queue: list[tuple[int, int, int, IntArray]] = []

    def add(left: int, right: int) -> None:
        for half, taken, index in zip(halves, known, (left, right), strict=True):
            taken += islice(half, max(index + 1 - len(taken), 0))
        if left < len(known[0]) and right < len(known[1]):
            union = distinct(known[0][left], known[1][right])
            heapq.heappush(queue, (problem.cost(union), left, right, union))

    add(0, 0)
    while queue:
        _, left, right, union = heapq.heappop(queue)
        yield union
        add(left, right + 1)
        if right == 0:
            add(left + 1, 0)
