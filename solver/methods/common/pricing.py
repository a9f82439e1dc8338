"""Pricing: find the edges outside a core whose reduced cost is negative."""

from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, IntArray, among, distinct, no_ids, ranks_within_groups, scattered
from ...certificate.bound import Prices
from ...certificate.duals import Duals, Exact
from ...graphs.graph import Graph
from ...graphs.implied import ImpliedGraph
from ...results.state import SolveState
from . import tuning


class _TooManyEdges(Exception):
    """Ends a scan that finds far more improving edges than it could keep."""


class _Shortlist:
    """The edges of least reduced cost at each vertex, among those below 0."""

    def __init__(self, graph: Graph, core: IntArray) -> None:
        self._graph, self._core = graph, core
        self._costs: FloatArray = np.empty(0)
        self.edge_ids = no_ids()
        self.offered = 0

    def consider(self, edge_ids: IntArray, reduced_costs: Exact) -> None:
        wanted = np.flatnonzero(reduced_costs < 0)
        wanted = wanted[~among(edge_ids[wanted], self._core)]
        if not len(wanted):
            return
        self.offered += len(wanted)
        edge_ids = np.concatenate([self.edge_ids, edge_ids[wanted]])
        costs = np.concatenate([self._costs, reduced_costs[wanted].astype(float)])
        # Without scattering, equal vertices would all choose the same partners.
        order = np.lexsort((scattered(edge_ids), costs))
        ranks = ranks_within_groups(self._graph.ends(edge_ids[order]).ravel()).reshape(-1, 2)
        kept = order[(ranks < tuning.PRICED_EDGES_PER_VERTEX).any(axis=1)]
        self.edge_ids, self._costs = edge_ids[kept], costs[kept]


def price(state: SolveState, duals: Duals, core: IntArray) -> tuple[Fraction | None, IntArray]:
    """Have the checker evaluate duals over all edges, and pick edges to add to the core.

    Returns:
        The bound of the duals, or None if they are too poor to be worth a full scan; and
        the sorted ids of edges with negative reduced cost, none only if there are none.
    """
    graph = state.problem.graph
    if len(core) == graph.edge_count:
        return state.prove(duals), no_ids()
    shortlist = _Shortlist(graph, core)
    scan_limit = tuning.SCAN_LIMIT + tuning.SCAN_LIMIT_PER_VERTEX * graph.vertex_count

    def collect(edge_ids: IntArray, reduced_costs: Exact) -> None:
        shortlist.consider(edge_ids, reduced_costs)
        if shortlist.offered > scan_limit and isinstance(graph, ImpliedGraph):
            raise _TooManyEdges

    with state.clock.phase("pricing"):
        try:
            bound = state.prove(duals, collect)
        except _TooManyEdges:
            _sample(state, duals, shortlist)
            bound = None
    return bound, distinct(shortlist.edge_ids)


def _sample(state: SolveState, duals: Duals, shortlist: _Shortlist) -> None:
    """Try a few partners at every vertex, as the scan has seen only its first vertices."""
    graph, prices = state.problem.graph, Prices(state.problem, duals)
    assert isinstance(graph, ImpliedGraph)
    rng = np.random.default_rng(shortlist.offered)
    for _ in range(tuning.SAMPLE_ROUNDS):
        state.tick()
        edge_ids = state.problem.usable(graph.random_edges(rng, tuning.SAMPLES_PER_VERTEX))
        left_out, chosen = prices.edge_terms(edge_ids)
        shortlist.consider(edge_ids, chosen - left_out)
