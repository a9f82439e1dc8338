"""Pricing: find the edges outside a core whose reduced cost is negative."""

from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, IntArray, among, distinct, least_at_ends, no_ids
from ...certificate.bound import Prices, gathered
from ...certificate.duals import Duals, Exact
from ...graphs.complete import Complete
from ...graphs.graph import Graph
from ...tracking.state import SolveState
from . import tuning


class _TooManyEdges(Exception):
    """Ends a scan that finds far more improving edges than it could keep."""


class _Shortlist:
    """The edges of least reduced cost at each vertex, among those below 0 and outside the core."""

    def __init__(self, graph: Graph, core: IntArray) -> None:
        self._graph, self._core = graph, core
        self._edge_ids: list[IntArray] = [no_ids()]
        self._costs: list[FloatArray] = [np.empty(0)]
        self._counts = np.full(graph.vertex_count, tuning.PRICED_EDGES_PER_VERTEX)
        self.offered = 0

    def consider(self, edge_ids: IntArray, reduced_costs: Exact) -> None:
        if not (len(edge_ids) and len(wanted := np.flatnonzero(reduced_costs < 0))):
            return
        wanted = wanted[~among(edge_ids[wanted], self._core)]
        self.offered += len(wanted)
        self._edge_ids.append(edge_ids[wanted])
        self._costs.append(reduced_costs[wanted].astype(np.float64))
        if sum(map(len, self._edge_ids)) > 4 * self._counts.sum():
            self.edge_ids()

    def edge_ids(self) -> IntArray:
        edge_ids, costs = np.concatenate(self._edge_ids), np.concatenate(self._costs)
        kept = least_at_ends(self._graph.ends(edge_ids), costs, self._counts)
        self._edge_ids, self._costs = [edge_ids[kept]], [costs[kept]]
        return distinct(edge_ids[kept])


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
        if shortlist.offered > scan_limit and not graph.is_listed:
            raise _TooManyEdges

    with state.clock.phase("pricing"):
        try:
            bound = state.prove(duals, collect)
        except _TooManyEdges:
            _sample(state, duals, shortlist)
            bound = None
    return bound, shortlist.edge_ids()


def _sample(state: SolveState, duals: Duals, shortlist: _Shortlist) -> None:
    """Try a few partners at every vertex, as the scan has seen only its first vertices."""
    graph, prices = state.problem.graph, Prices(state.problem, duals)
    counts = np.full(graph.vertex_count, tuning.SAMPLES_PER_VERTEX)
    assert isinstance(graph, Complete)
    blocks = graph.sample_edges(prices.edge_filter(0), counts, shortlist.offered)
    for edge_ids in map(state.problem.usable, gathered(blocks)):
        state.tick()
        left_out, chosen = prices.edge_terms(edge_ids)
        shortlist.consider(edge_ids, chosen - left_out)
