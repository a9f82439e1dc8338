"""Find the edges outside a core that would lower the bound."""

from fractions import Fraction

import numpy as np

from trifree.certificate.bound import Prices, Visitor
from trifree.certificate.duals import Duals, Exact
from trifree.graphs.complete import Complete
from trifree.graphs.graph import Graph
from trifree.methods.search import Search
from trifree.reductions.arrays import FloatArray, IntArray, no_ids
from trifree.reductions.lookup import among, distinct, ranks_within_groups, scattered

_KEPT_PER_VERTEX = 4
_FLOOD_PER_VERTEX, _LEAST_FLOOD = 16, 200_000
_SAMPLE_ROUNDS, _SAMPLES_PER_VERTEX = 8, 4


class _Flood(Exception):
    """So many edges are wanted that going through them all would be a waste."""


class _Shortlist:
    """The edges of least reduced cost at each vertex, among those below 0."""

    def __init__(self, graph: Graph, core: IntArray) -> None:
        self._graph, self._core = graph, core
        self._merits: FloatArray = np.empty(0)
        self.edge_ids = no_ids()
        self.offered = 0

    def consider(self, edge_ids: IntArray, reduced_costs: Exact) -> None:
        wanted = np.flatnonzero(reduced_costs < 0)
        wanted = wanted[~among(edge_ids[wanted], self._core)]
        if not len(wanted):
            return
        self.offered += len(wanted)
        edge_ids = np.concatenate([self.edge_ids, edge_ids[wanted]])
        merits = np.concatenate([self._merits, reduced_costs[wanted].astype(float)])
        # Without scattering, equal vertices would all choose the same partners.
        order = np.lexsort((scattered(edge_ids), merits))
        ranks = ranks_within_groups(self._graph.ends(edge_ids[order]).ravel()).reshape(-1, 2)
        kept = order[(ranks < _KEPT_PER_VERTEX).any(axis=1)]
        self.edge_ids, self._merits = edge_ids[kept], merits[kept]


def price(
    search: Search, duals: Duals, core: IntArray, visit: Visitor | None = None
) -> tuple[Fraction, IntArray]:
    """A bound over all edges, and the sorted ids of some edges that lower it, if any do.

    The bound is that of the duals, unless they are so poor that it is not worth working out.
    """
    problem, graph = search.problem, search.problem.graph
    if len(core) == graph.edge_count:
        return search.prove(duals, visit), no_ids()
    shortlist = _Shortlist(graph, core)
    flood = _LEAST_FLOOD + _FLOOD_PER_VERTEX * graph.vertex_count

    def collect(edge_ids: IntArray, reduced_costs: Exact) -> None:
        if visit is not None:
            visit(edge_ids, reduced_costs)
        shortlist.consider(edge_ids, reduced_costs)
        if shortlist.offered > flood and isinstance(graph, Complete):
            raise _Flood

    with search.clock.phase("pricing"):
        try:
            bound = search.prove(duals, collect)
        except _Flood:
            _sample(search, duals, shortlist)
            bound = Fraction(-graph.weight_ceiling * problem.most_edges)
    return bound, distinct(shortlist.edge_ids)


def _sample(search: Search, duals: Duals, shortlist: _Shortlist) -> None:
    """Try a few partners at every vertex, as the scan has seen only its first vertices."""
    graph, prices = search.problem.graph, Prices(search.problem, duals)
    assert isinstance(graph, Complete)
    rng, count = np.random.default_rng(shortlist.offered), graph.vertex_count
    tails = np.arange(count)[:, None]
    for _ in range(_SAMPLE_ROUNDS):
        search.tick()
        heads = (tails + rng.integers(1, count, size=(count, _SAMPLES_PER_VERTEX))) % count
        edge_ids = graph.edge_ids(tails, heads).ravel()
        left_out, chosen = prices.edge_terms(edge_ids)
        shortlist.consider(edge_ids, chosen - left_out)
