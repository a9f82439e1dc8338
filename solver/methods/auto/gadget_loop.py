"""Solve a relaxation to the end: add gadgets, swap them, and price the absent edges."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from trifree.certificate.duals import Duals, Exact
from trifree.errors import InputError
from trifree.methods.auto.duals import duals_of
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.units import add_units, omit_dearest, pattern_excess
from trifree.methods.pricing import price
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import IntArray, no_triangles
from trifree.reductions.lookup import among

_WORK_PER_TICK = 1 << 19
PATIENCE = 24
"""The rounds of swaps without a gain after which a gap is left to other means."""


@dataclass(frozen=True)
class Point:
    """An optimum of a relaxation.

    Attributes:
        solution: Its edges.
        violated: Forbidden triangles in it; empty only if there are none.
        value: Its cost with the penalties: an estimate of the bound, as gadgets restrict.
        disputed: The units whose omitted pattern the duals favour.
    """

    solution: IntArray
    violated: IntArray
    value: Fraction
    disputed: IntArray


def run_engine(search: Search, relaxation: Relaxation) -> Point | None:
    """The optimum as the relaxation stands, if it has one. Solutions go to the search."""
    search.stats.rounds += 1
    search.stats.gadgets = max(search.stats.gadgets, len(relaxation.units))
    with search.clock.phase("blossom"):
        search.tick()
        while (outcome := _advance(relaxation)) == "paused":
            search.tick()
    if outcome == "infeasible":
        return None
    solution = relaxation.solution()
    violated = _violated_triangles(search, solution)
    if not len(violated):
        search.offer(solution)
    beyond_two = among(relaxation.penalized, solution).sum(axis=1) - 2
    penalty = Fraction(sum((relaxation.penalties * beyond_two).tolist()), relaxation.scale)
    return Point(solution, violated, search.problem.cost(solution) + penalty, no_triangles())


def _advance(relaxation: Relaxation) -> str:
    try:
        return relaxation.engine.run(_WORK_PER_TICK)
    except OverflowError as error:
        raise InputError(f"the weights are too large for so many vertices: {error}") from error


def _violated_triangles(search: Search, solution: IntArray) -> IntArray:
    """A dense solution can hold far more triangles than edges; then some of them will do."""
    violated = no_triangles()
    for block in search.problem.forbidden_blocks(solution):
        search.tick()
        violated = np.vstack([violated, block])
        if len(violated) > len(solution):
            break
    return violated


def add_gadgets(search: Search, relaxation: Relaxation) -> Point | None:
    """Solve, and give gadgets to violated triangles, until all of those overlap a unit."""
    while (point := run_engine(search, relaxation)) is not None:
        if not (len(point.violated) and add_units(relaxation, point.violated)):
            break
    return point


def swap_gadgets(
    search: Search, relaxation: Relaxation, patience: int = PATIENCE
) -> tuple[Point, Duals] | None:
    """Add gadgets, and swap those that hold the bound down, while that helps."""
    fruitless, least = 0, None
    while (point := add_gadgets(search, relaxation)) is not None:
        duals = duals_of(relaxation, point.solution)
        excess = pattern_excess(relaxation, duals, point.solution)
        shortfall = np.minimum(excess[np.arange(len(excess)), relaxation.omitted], 0)
        bound = point.value + Fraction(sum(shortfall.tolist()), relaxation.scale)
        if least is None or point.value < least:
            fruitless, least = 0, point.value
        if round_up(bound) == round_up(point.value) or fruitless >= patience:
            return replace(point, value=bound, disputed=relaxation.units[shortfall < 0]), duals
        omit_dearest(relaxation, shortfall < 0, excess, point.solution, fruitless)
        fruitless += 1
    return None


def prove(search: Search, relaxation: Relaxation, duals: Duals) -> tuple[Fraction, IntArray]:
    """A checked bound under the relaxation's fixed edges, and the edges that it lacks."""
    search.stats.cuts = max(search.stats.cuts, len(duals.families[0].ranges))
    regained = 0

    def discount_banned(edge_ids: IntArray, reduced_costs: Exact) -> None:
        nonlocal regained
        banned = reduced_costs[among(edge_ids, relaxation.banned)]
        regained -= sum(np.minimum(banned, 0).tolist())

    if relaxation.problem is not search.problem:
        search = search.aside(relaxation.problem)
    bound, lacking = price(search, duals, relaxation.core, discount_banned)
    return bound if len(lacking) else bound + Fraction(regained, duals.scale), lacking


def solve_relaxation(
    search: Search, relaxation: Relaxation, patience: int = PATIENCE
) -> Point | None:
    """The optimum over all edges, with the checker's bound as its value.

    None says only that the core and the gadgets allow no solution.
    """
    while (outcome := swap_gadgets(search, relaxation, patience)) is not None:
        point, duals = outcome
        bound, lacking = prove(search, relaxation, duals)
        if not len(lacking) or round_up(bound) >= search.best_cost:
            return replace(point, value=bound)
        relaxation.widen(lacking)
    return None
