"""Reduced-cost fixing: the edges that duals decide, for all solutions up to a given cost."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trifree.reductions.patterns import PATTERN_EDGES

from ..arrays import IntArray, Tick, among, distinct, no_ids, totals, without
from ..problem import Problem
from .bound import Prices
from .duals import Duals, Exact

_ALWAYS_FEW_EDGES, _FREE_EDGES_PER_CHOSEN = 100_000, 30


@dataclass(frozen=True)
class Fixing:
    """Sorted ids of the edges still open, and of those that are chosen. All others are out.

    Attributes:
        duals, ceiling: What ``fix_by_duals`` derived it from, if it did.
    """

    free: IntArray
    chosen: IntArray
    duals: Duals | None = None
    ceiling: int | None = None

    @staticmethod
    def within(edge_ids: IntArray, problem: Problem) -> "Fixing":
        """Choose only the required edges, and leave out all but the given ones."""
        return Fixing(without(problem.usable(edge_ids), problem.required), problem.required)

    def allows(self, solution: IntArray) -> bool:
        others = without(solution, self.chosen)
        return bool(among(self.chosen, solution).all() and among(others, self.free).all())


def most_free_edges(problem: Problem) -> int:
    """How many edges a proof's fixing may leave, so that a short file cannot list all pairs."""
    if problem.graph.is_listed:
        return problem.graph.edge_count
    return _ALWAYS_FEW_EDGES + _FREE_EDGES_PER_CHOSEN * problem.degrees.most_edges


def fix_nothing(problem: Problem, most: float) -> Fixing | None:
    """All edges stay free; None if they are more than ``most``."""
    count = problem.graph.edge_count
    return None if count > most else Fixing.within(np.arange(count), problem)


def fix_by_duals(
    problem: Problem, duals: Duals, bound: Fraction, ceiling: int, most: float, tick: Tick
) -> Fixing | None:
    """An edge is fixed if its other state would raise the duals' ``bound`` above the ceiling.

    Returns None if more than ``most`` edges stay free. Required edges are among the chosen.
    """
    margin = int((ceiling - bound) * duals.scale)
    prices = Prices(problem, duals)
    rises = rises_of(prices)
    free_parts, chosen_parts = [no_ids()], [problem.required]
    for edge_ids in map(problem.usable, prices.edge_blocks(margin + 1)):
        tick()
        if_left_out, if_chosen = rises(edge_ids)
        chosen_parts.append(edge_ids[if_left_out > margin])
        free_parts.append(edge_ids[if_chosen <= margin])
        if (most := most - len(free_parts[-1])) < 0:
            return None
    chosen = distinct(*chosen_parts)
    return Fixing(without(distinct(*free_parts), chosen), chosen, duals, ceiling)


def rises_of(prices: Prices) -> Callable[[IntArray], tuple[Exact, Exact]]:
    """A function for how much the bound rises if a free edge is left out, and if it is chosen."""
    terms = prices.pattern_terms()
    terms = terms - terms.min(axis=1, keepdims=True)
    without_edge, with_edge = (
        np.column_stack([terms[:, holds == is_in].min(axis=1) for holds in PATTERN_EDGES.T]).ravel()
        for is_in in (0, 1)
    )

    def rises(edge_ids: IntArray) -> tuple[Exact, Exact]:
        left_out, chosen = prices.edge_terms(edge_ids)
        least, edges = np.minimum(left_out, chosen), prices.duals.triangles.ravel()
        return (
            left_out - least + totals(edges, without_edge, edge_ids),
            chosen - least + totals(edges, with_edge, edge_ids),
        )

    return rises
