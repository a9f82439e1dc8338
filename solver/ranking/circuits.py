"""Bound the cost of changing an edge of an optimum, by the shortest alternating circuit through it.

A solution costs at least the duals' bound plus the *rise* of each edge and sink edge in which it
differs from the optimum, and those form alternating circuits. A shortest path may use an edge
twice, so its length is only a lower bound, but it is exact in a bipartite graph.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.sparse import csgraph, csr_array

from ..arrays import FloatArray, IntArray, Tick, among, without
from ..certificate.bound import Prices
from ..certificate.duals import Duals
from ..problem import Problem

_FIRST_BLOCK = 8  # Among ties, one of the first few edges has a circuit that costs nothing.
_MOST_DISTANCES = 1 << 22


@dataclass(frozen=True)
class Solved:
    """A problem with an optimal solution, and any duals with the bound that they prove."""

    problem: Problem
    edge_ids: IntArray
    duals: Duals | None = None
    bound: Fraction | float = -math.inf


def cheapest_changes(
    solved: Solved, edge_ids: IntArray, ceiling: int, tick: Tick
) -> Iterator[tuple[IntArray, int]]:
    """Yield the edges, each with a bound on the solutions that change it and no earlier one.

    Those that cannot change within the ceiling come in batches, and the others singly, with
    bounds that also hold for all later ones.
    """
    assert solved.duals is not None
    scale, bound = solved.duals.scale, Fraction(solved.bound)
    # More than a float sum along a path can be off by, in proportion.
    rounding = (2 * solved.problem.graph.vertex_count + 4) * sys.float_info.epsilon
    limit = float(scale * (ceiling - bound)) * (1 + rounding)
    least = float(scale * (solved.problem.cost(solved.edge_ids) - bound))
    digraph = _Digraph(solved.problem, solved.edge_ids, Prices(solved.problem, solved.duals), limit)
    # Circuits only grow as edges are used up, so a stale length is still a lower bound.
    lengths, is_stale = np.full(len(edge_ids), least), np.ones(len(edge_ids), bool)
    block = _FIRST_BLOCK
    while len(edge_ids):
        tick()
        order = np.lexsort((is_stale, lengths))
        if is_stale[order[0]]:
            due = order[is_stale[order] & (lengths[order] <= limit)][:block]
            lengths[due] = np.maximum(digraph.shortest_circuits(edge_ids[due]), least)
            is_stale[due], block = False, min(4 * block, _MOST_DISTANCES // digraph.size + 1)
            continue
        is_done = lengths > limit
        yield edge_ids[is_done], ceiling + 1
        if not is_done[first := order[0]]:
            rise = Fraction(lengths[first] * (1 - rounding)) / scale
            yield edge_ids[[first]], math.ceil(bound + rise)
            is_done[first] = True
        digraph.remove(edge_ids[is_done])
        edge_ids, lengths = edge_ids[~is_done], lengths[~is_done]
        is_stale, block = np.ones(len(edge_ids), bool), _FIRST_BLOCK


class _Digraph:
    """Its paths alternate: node v must gain an edge, node n + v must lose one, and 2n is the sink.

    Each edge that may change gives an arc each way, as long as its rise. Arcs beyond the limit are
    left out, and the others are sorted by tail, head and length.
    """

    def __init__(self, problem: Problem, solution: IntArray, prices: Prices, limit: float) -> None:
        count, limits = problem.graph.vertex_count, problem.degrees
        edge_ids = problem.usable(without(np.arange(problem.graph.edge_count), problem.required))
        (u, v), is_chosen = problem.graph.ends(edge_ids).T, among(edge_ids, solution)
        left_out, chosen = prices.edge_terms(edge_ids)
        rises = np.where(is_chosen, left_out - chosen, chosen - left_out)
        before, after = count * is_chosen, count * ~is_chosen
        arcs = [(before + u, after + v, rises, edge_ids), (before + v, after + u, rises, edge_ids)]
        degrees, (unused, used) = problem.degrees_in(solution), prices.sink_edge_terms()
        for may_change, rises, to_sink, from_sink in (
            (degrees > limits.lower, used - unused, 0, count),
            (degrees < limits.upper, unused - used, count, 0),
        ):
            vertices = np.flatnonzero(may_change)
            sink, no_edge = np.full_like(vertices, 2 * count), np.full_like(vertices, -1)
            arcs.append((to_sink + vertices, sink, rises[vertices], no_edge))
            arcs.append((sink, from_sink + vertices, rises[vertices], no_edge))
        tails, heads, rises, edge_ids = map(np.concatenate, zip(*arcs, strict=True))
        self.size, self._limit = 2 * count + 1, limit
        self._tails, self._heads, self._edge_ids = tails, heads, edge_ids
        self._lengths = np.maximum(rises, 0).astype(float)
        near = np.flatnonzero(self._lengths <= limit)
        self._keep(near[np.lexsort((self._lengths[near], heads[near], tails[near]))])

    def remove(self, edge_ids: IntArray) -> None:
        self._keep(np.flatnonzero(~np.isin(self._edge_ids, edge_ids)))

    def shortest_circuits(self, edge_ids: IntArray) -> FloatArray:
        """The length of one through each edge; infinite if that is far beyond the limit."""
        arcs = np.flatnonzero(np.isin(self._edge_ids, edge_ids))
        found, firsts = np.unique(self._edge_ids[arcs], return_index=True)
        arcs, lengths = arcs[firsts], np.full(len(edge_ids), np.inf)
        distances = csgraph.dijkstra(self._matrix, indices=self._heads[arcs], limit=self._limit)
        around = self._lengths[arcs] + distances[np.arange(len(arcs)), self._tails[arcs]]
        has_arc = among(edge_ids, found)
        lengths[has_arc] = around[np.searchsorted(found, edge_ids[has_arc])]
        return lengths

    def _keep(self, arcs: IntArray) -> None:
        self._tails, self._heads = self._tails[arcs], self._heads[arcs]
        self._lengths, self._edge_ids = self._lengths[arcs], self._edge_ids[arcs]
        # SciPy may add up parallel arcs, so it gets only the shortest.
        is_shortest = np.diff(self._tails * self.size + self._heads, prepend=-1) > 0
        heads = self._heads[is_shortest].astype(np.int32)
        starts = np.searchsorted(self._tails[is_shortest], np.arange(self.size + 1))
        arrays = self._lengths[is_shortest], heads, starts.astype(np.int32)
        self._matrix = csr_array(arrays, 2 * (self.size,))
