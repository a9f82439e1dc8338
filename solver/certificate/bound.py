"""The lower bound that well-formed duals prove. docs/certificates.md says why it holds."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from operator import mul

import numpy as np

from trifree.reductions.patterns import PATTERN_EDGES

from ..arrays import IntArray, among, exact_sum, find, largest_magnitude, no_ids
from ..arrays.lookup import distinct, totals, without
from ..graphs.edge_filter import EdgeFilter
from ..problem import Problem
from .duals import Duals, Exact
from .misses import Misses

_BLOCK = 1 << 18
_FEW_EDGES = 5000  # So few are quicker to evaluate than to sift.

Visitor = Callable[[IntArray, Exact], None]
"""Sees each block of edge ids with their reduced costs, and may raise to stop the work.
It gets empty blocks during other long work."""


class Prices:
    """The terms whose sum is the bound, each in units of cost divided by ``duals.scale``."""

    def __init__(self, problem: Problem, duals: Duals) -> None:
        self.problem, self.duals = problem, duals
        self._cost_scale = 0 if duals.ray else duals.scale
        self._dtype = _safe_dtype(problem, duals)
        self._potentials: Exact = duals.potentials.astype(self._dtype, copy=False)
        self._shares: Exact = duals.shares.astype(self._dtype)
        self._set_multipliers: Exact = duals.set_multipliers.astype(self._dtype)
        self._misses = [
            Misses(problem.graph, family, duals.triangles, self._dtype) for family in duals.families
        ]
        self._rebates = None
        if problem.side is not None and duals.side_multipliers.any():
            self._rebates = problem.side.rebates(duals.side_multipliers.astype(self._dtype))

    def bound(self, visit: Visitor | None = None) -> Fraction:
        """No solution costs less than this."""
        problem = self.problem
        total = exact_sum(problem.degrees.upper.astype(self._dtype, copy=False) * self._potentials)
        if len(self._shares):
            total += exact_sum(self.pattern_terms().min(axis=1))
        total += sum(exact_sum(family.multipliers) for family in self.duals.families)
        if sets := self.duals.sets:
            total -= sum(map(mul, self._set_multipliers.tolist(), problem.limits(sets).tolist()))
        total += self._sink_terms()
        if problem.side is not None:
            total += sum(
                map(mul, self.duals.side_multipliers.tolist(), problem.side.lower.tolist())
            )
        for edge_ids in self.edge_blocks():
            left_out, chosen = self.edge_terms(edge_ids)
            if problem.excludes_any:
                chosen = np.where(problem.excludes(edge_ids), left_out, chosen)
            least = np.minimum(left_out, chosen)
            if len(problem.required):
                least = np.where(among(edge_ids, problem.required), chosen, least)
            total += exact_sum(least)
            if visit is not None:
                visit(edge_ids, chosen - left_out)
        return Fraction(total, self.duals.scale)

    def _sink_terms(self) -> int:
        constraints = self.problem.degrees
        total = self.duals.sink_potential * (constraints.sink_degree or 0)
        if constraints.is_factor:
            return total
        return total + exact_sum(constraints.slack_limits * np.minimum(*self.sink_edge_terms()))

    def sink_edge_terms(self) -> tuple[Exact, Exact]:
        """The term of each unit of each vertex's sink edge when it is unused, and when used."""
        unused, used = 0 * self._potentials, -self._potentials - self.duals.sink_potential
        for misses in self._misses:
            if_unused, if_used = misses.on_sink_edges(self.problem.graph.edge_count)
            unused, used = unused - if_unused, used - if_used
        return unused, used

    def edge_terms(self, edge_ids: IntArray) -> tuple[Exact, Exact]:
        """Each edge's term when it is left out, and when it is chosen."""
        if not len(edge_ids):
            return edge_ids, edge_ids
        ends = self.problem.graph.ends(edge_ids)
        chosen: Exact = self._cost_scale * self.problem.costs(edge_ids).astype(self._dtype)
        chosen -= self._potentials[ends[:, 0]] + self._potentials[ends[:, 1]]
        chosen -= totals(self.duals.triangles.ravel(), self._shares.ravel(), edge_ids)
        if self.duals.sets:
            chosen += self.duals.sets.on_edges(self._set_multipliers, edge_ids)
        if self._rebates is not None:
            chosen -= self._rebates[edge_ids]
        left_out: Exact = np.zeros(len(chosen), self._dtype)
        for misses in self._misses:
            if_left_out, if_chosen = misses.on_edges(edge_ids, ends)
            left_out -= if_left_out
            chosen -= if_chosen
        return left_out, chosen

    def pattern_terms(self) -> Exact:
        """The term (k, 7) of each pattern of each triangle.

        A pattern that lacks a required edge gets a term above all others, so it is never the least.
        """
        terms: Exact = self._shares @ PATTERN_EDGES.T
        for misses in self._misses:
            terms[misses.family.triangles] -= misses.on_patterns()
        required = among(self.duals.triangles, self.problem.required)
        possible = (required[:, None, :] <= PATTERN_EDGES).all(axis=2)
        return np.where(possible, terms, terms.max(axis=1, keepdims=True) + self.duals.scale)

    def edge_blocks(self, margin: int = 0) -> Iterator[IntArray]:
        """Edge ids in blocks, each id once. A block may be empty, and stands for bounded work.

        An edge may be skipped if its term is 0 when it is left out, and at least ``margin`` when it
        is chosen, or cannot be chosen. Such an edge adds nothing.
        """
        problem, duals = self.problem, self.duals
        if (count := problem.graph.edge_count) <= _FEW_EDGES:
            yield np.arange(count)
            return
        lists = [problem.required, duals.triangles.ravel()]
        lists += [] if self._rebates is None else [np.flatnonzero(self._rebates > 0)]
        named = distinct(*lists, *(family.named_edges(count) for family in duals.families))
        for start in range(0, len(named), _BLOCK):
            yield named[start : start + _BLOCK]
        for edge_ids in gathered(problem.graph.low_edges(self.edge_filter(margin))):
            yield problem.usable(without(edge_ids, named)) if len(edge_ids) else edge_ids

    def edge_filter(self, margin: int) -> EdgeFilter:
        graph, nestings = self.problem.graph, [misses.nesting for misses in self._misses]
        # The most that a vertex takes off the cost of an edge that the duals do not name.
        reach = self._potentials + sum(nesting.around() for nesting in nestings)
        # Leaving out the other families' cuts only lowers a reduced cost.
        cuts = max(nestings, key=lambda nesting: len(nesting.multipliers), default=None)
        nesting = None if cuts is None else (cuts.places, cuts.cover, cuts.least)
        cost_per_weight = self.problem.sign * self._cost_scale
        return EdgeFilter(graph.weight_ceiling, cost_per_weight, reach, margin, nesting)


def gathered(blocks: Iterator[IntArray]) -> Iterator[IntArray]:
    """Small blocks joined into large ones, with an empty one in place of each that has to wait."""
    waiting, size = [no_ids()], 0
    for block in blocks:
        waiting.append(block)
        if (size := size + len(block)) < _BLOCK:
            yield no_ids()
            continue
        yield np.concatenate(waiting)
        waiting, size = [no_ids()], 0
    yield np.concatenate(waiting)


def trivial_duals(problem: Problem) -> Duals:
    """Those of a bound that takes no search: no edge is better than the heaviest weight."""
    graph = problem.graph
    potentials = np.full(graph.vertex_count, -graph.weight_ceiling * problem.maximize)
    return Duals(scale=2, potentials=potentials)


def _safe_dtype(problem: Problem, duals: Duals) -> type:
    """64-bit integers if no term can come near their limit, else Python's unbounded ones."""
    most_b = max(largest_magnitude(problem.degrees.upper), 2)
    edges = duals.triangles.ravel()
    uses = largest_magnitude(np.bincount(find(edges, edges)))
    ceiling = duals.scale * (problem.graph.weight_ceiling + 1)
    ceiling += most_b * (largest_magnitude(duals.potentials) + abs(duals.sink_potential))
    ceiling += max(uses, 3) * largest_magnitude(duals.shares)
    ceiling += exact_sum(duals.set_multipliers) if duals.sets else 0
    ceiling += 3 * most_b * sum(exact_sum(family.multipliers) for family in duals.families)
    if problem.side is not None:
        ceiling += sum(map(mul, duals.side_multipliers.tolist(), problem.side.sizes.tolist()))
    return np.int64 if ceiling < 2**61 else object
