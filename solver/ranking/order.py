"""Murty's method: split the other solutions among subproblems with required and forbidden edges.

That takes a solve for each edge of each solution, so it is kept small. The solutions within a
margin of the optimum differ from it only in a few independent parts, which are ranked one by one,
and there most subproblems have a bound that spares their solve. When those solutions are used up,
the margin grows.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice, takewhile
from typing import Any

import numpy as np

from ..arrays import IntArray, Tick, distinct, without
from ..problem import Problem
from ..tracking.state import SolveState
from ..weights.unit import Number
from .circuits import Solved, cheapest_changes
from .margins import Optimiser, beyond, fix_within, parts, with_room

_FIRST_MARGIN = 48
"""Times the spread of the best solution's costs over their number: some solutions' worth."""

_OVERSHOOT = 4
"""A jump to so many times the next solution's margin is taken back, as it leaves much free."""

_FEW_EDGES = 12
"""A margin costs about so many solves, which is more than a solve for each of fewer edges."""


def next_best(
    problem: Problem, solved: SolveState, best: IntArray, optimise: Optimiser
) -> Iterator[IntArray]:
    """Each solution but ``best`` once, in order, as sorted edge ids.

    Margins count in the steps of the ``solved`` problem. Once those are too coarse for a solution,
    each subproblem gets its own.
    """
    seen = {b""}
    near = takewhile(solved.problem.rounding_is_negligible, _by_margins(solved, best, optimise))
    for edge_ids in chain(near, _murty(Solved(problem, best), None, optimise, solved.tick)):
        if (difference := np.setxor1d(edge_ids, best).tobytes()) not in seen:
            seen.add(difference)
            yield edge_ids


def _by_margins(solved: SolveState, best: IntArray, optimise: Optimiser) -> Iterator[IntArray]:
    """The first solutions in order, from the start again with each margin."""
    problem, costs, margin, known = solved.problem, solved.problem.costs(best), 0, 1
    has_jumped = False
    if problem.usable_count <= _FEW_EDGES:
        return
    if len(best):
        margin = _FIRST_MARGIN * int(np.median(np.abs(costs - np.median(costs)))) // len(best)
    while (fixing := fix_within(solved, best, margin, optimise)) is not None:
        streams, found = [iter([fixing.chosen])], 0
        for part in parts(problem, fixing, are_apart=problem.side is None):
            root = optimise(part.problem)
            assert root is not None
            streams.append(map(part.edge_ids.take, _murty(root, margin, optimise, solved.tick)))
        for edge_ids in _unions(problem, streams):
            if (excess := problem.cost(edge_ids) - problem.cost(best)) > margin:
                break
            found += 1
            yield edge_ids
            if has_jumped and found > known and _OVERSHOOT * excess < margin:
                margin = excess
                break
        margin = 2 * margin + 1
        if has_jumped := found == known:  # The next solution may be any number of doublings away.
            if (other := beyond(solved, fixing, optimise)) is None:
                return
            margin = max(margin, problem.cost(other.edge_ids) - problem.cost(best))
        known = found


def _murty(root: Solved, margin: int | None, optimise: Optimiser, tick: Tick) -> Iterator[IntArray]:
    """A subproblem waits unsolved at its bound, behind any solution that costs as much."""
    problem, turns = root.problem, count(0, -1)
    ceiling = math.inf if margin is None else problem.cost(root.edge_ids) + margin
    queue: list[tuple[Any, bool, int, Any]] = []

    def as_cost(weight: Number) -> Any:
        return -weight if problem.maximize else weight

    def add(solved: Solved | None) -> None:
        if solved is not None and problem.cost(solved.edge_ids) <= ceiling:
            cost = as_cost(problem.graph.total(solved.edge_ids))
            heapq.heappush(queue, (cost, False, next(turns), solved.edge_ids))
            heapq.heappush(queue, (cost, True, next(turns), split(solved, cost)))

    def split(solved: Solved, cost: Any) -> Iterator[Any]:
        """Solve each subproblem after yielding its bound. It changes one edge, and no earlier."""
        rest = solved.problem
        for edge_ids, bound in _changes(solved, ceiling, tick):
            left_out = without(edge_ids, solved.edge_ids)
            chosen = without(edge_ids, left_out)
            if bound is None or bound <= ceiling:
                yield cost if bound is None else max(cost, as_cost(problem.weight_bound(bound)))
                add(optimise(rest.with_fixed(left_out, chosen)))
            rest = rest.with_fixed(chosen, left_out)

    add(root)
    while queue:
        _, is_unsolved, _, item = heapq.heappop(queue)
        if not is_unsolved:
            yield item
        elif (cost := next(item, None)) is not None:
            heapq.heappush(queue, (cost, True, next(turns), item))


def _changes(solved: Solved, ceiling: float, tick: Tick) -> Iterator[tuple[IntArray, int | None]]:
    """Edges of which any other solution changes at least one, with any bounds on that."""
    problem, solution = solved.problem, solved.edge_ids
    blocks: Iterable[IntArray] = [without(solution, problem.required)]
    if not problem.degrees.is_factor and problem.degrees.cardinality is None:
        others = (without(block, solution) for block in problem.usable_blocks())
        blocks = chain(blocks, (with_room(problem, block, solution) for block in others))
    if solved.duals is None or ceiling == math.inf:
        return ((edge, None) for block in blocks for edge in block.reshape(-1, 1))
    return cheapest_changes(solved, np.concatenate(list(blocks)), int(ceiling), tick)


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
