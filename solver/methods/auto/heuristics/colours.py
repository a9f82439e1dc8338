"""Start a crowd from two colours: edges that all join different colours hold no triangle."""

import numpy as np

from ....arrays import FloatArray, IntArray, no_ids, without
from ....graphs.triangles import edge_disjoint
from ....tracking.state import SolveState
from .. import tuning
from ..relaxation import GadgetRelaxation, Optimum, with_other_costs

import os
SUR=float(os.environ.get("SUR",30)); PW=float(os.environ.get("PW",1)); RK=float(os.environ.get("RK",2))

def two_coloured(relaxation: GadgetRelaxation, edges: IntArray, degrees: IntArray) -> IntArray:
    """Some of the edges that meet the degree limits, of which few join equal colours.

    Those only cost more, so that sides of unequal size do no harm. The edges must allow that, and
    ``degrees`` says about how many each vertex takes.
    """
    state, problem = relaxation.state, relaxation.problem
    ends, costs = problem.graph.ends(edges), problem.costs(edges)
    wanted = np.maximum(1 - (_ranks(ends, costs) / (RK * degrees[ends] + 1)).mean(axis=1), 0)**PW
    if problem.triangles is not None:
        wanted *= np.isin(edges, problem.triangles)
    colours = _large_cut(state, ends[wanted > 0], wanted[wanted > 0])
    is_alike = (colours[ends[:, 0]] == colours[ends[:, 1]]) & (ends[:, 0] != ends[:, 1])
    if problem.triangles is not None:
        is_alike &= np.isin(edges, problem.triangles)
    surcharge = min(int(SUR * relaxation.spread), 4 * problem.graph.weight_ceiling + 1)
    window = with_other_costs(relaxation, edges, costs + surcharge * is_alike)
    optimum = window.relaxation.solve()
    assert isinstance(optimum, Optimum)
    return window.in_whole(optimum.edge_ids)


def _ranks(ends: IntArray, costs: IntArray) -> IntArray:
    """How many edges are cheaper at each end."""
    keys = ends * len(ends) + np.unique(costs, return_inverse=True)[1][:, None]
    ordered = np.sort(keys, axis=None)
    return np.searchsorted(ordered, keys) - np.searchsorted(ordered, ends * len(ends))


def _large_cut(state: SolveState, ends: IntArray, wanted: FloatArray) -> IntArray:
    """Colours of 1 and -1, between which much of ``wanted`` runs.

    The mates of a greedy matching get opposite colours, so that the sides are level everywhere.
    Annealing then turns pairs round.
    """
    from scipy import sparse

    count, rng = state.problem.graph.vertex_count, np.random.default_rng(state.clock.work)
    greedy = ends[np.argsort(-wanted, kind="stable")]
    mates = greedy[edge_disjoint(greedy, no_ids())]
    singles = without(np.arange(count), mates)
    mates = np.vstack([mates, singles[: len(singles) // 2 * 2].reshape(-1, 2)])
    pair, side = np.arange(count), np.ones(count, np.int64)
    pair[mates[:, 1]], side[mates[:, 1]] = mates[:, 0], -1
    pulls = wanted * side[ends].prod(axis=1) * (pair[ends[:, 0]] != pair[ends[:, 1]])
    coupling = sparse.csr_array((pulls, tuple(pair[ends].T)), shape=(count, count))
    coupling, turn = coupling + coupling.T, rng.choice([-1, 1], count)
    heat = np.sqrt((coupling**2).sum(axis=1))
    for temperature in np.geomspace(0.5,0.05,300):
        state.tick()
        state.clock.work += 20+coupling.nnz//500
        gains = turn * (coupling @ turn) > temperature * heat * np.log(1 - rng.random(count))
        turn[gains & (rng.random(count) < 0.2)] *= -1
    return turn[pair] * side
