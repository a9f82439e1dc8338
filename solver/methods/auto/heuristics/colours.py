"""Start a crowd from two colours: edges that all join different colours hold no triangle."""

import numpy as np

from ....arrays import FloatArray, IntArray, among, no_ids, without
from ....graphs.triangles import edge_disjoint
from ....tracking.state import SolveState
from ...common.tuning import WORK_PER_CALL
from .. import tuning
from ..relaxation import GadgetRelaxation, Optimum, with_other_costs


def two_coloured(relaxation: GadgetRelaxation, edges: IntArray, start: IntArray) -> IntArray | None:
    """Some of the edges that meet the degree limits, and of which few join equal colours.

    Those only cost more, so that sides of unequal size do no harm. Each vertex is taken to need
    about its degree in ``start``. Returns None if required edges leave no such choice.
    """
    state, problem = relaxation.state, relaxation.problem
    ends, costs = problem.graph.ends(edges), problem.costs(edges)
    matters = ends[:, 0] != ends[:, 1]
    if problem.triangles is not None:
        matters &= among(edges, problem.triangles)
    # Half of a vertex's neighbours share its colour, so its edges reach twice as far.
    wanted = 1 - (_ranks(ends, costs) / (2 * problem.degrees_in(start)[ends] + 1)).mean(axis=1)
    is_wanted = matters & (wanted > 0)
    colours = _large_cut(state, ends[is_wanted], wanted[is_wanted])[ends]
    surcharge = int(min(tuning.SURCHARGE * relaxation.spread, relaxation.graph.penalty_ceiling))
    is_alike = matters & (colours[:, 0] == colours[:, 1])
    window = with_other_costs(relaxation, edges, costs + surcharge * is_alike)
    optimum = window.relaxation.solve()
    return window.in_whole(optimum.edge_ids) if isinstance(optimum, Optimum) else None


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
    from scipy.sparse import csr_array

    count, rng = state.problem.graph.vertex_count, np.random.default_rng(state.clock.work)
    greedy = ends[np.argsort(-wanted, kind="stable")]
    mates = greedy[edge_disjoint(greedy, no_ids())]
    singles = without(np.arange(count), mates)
    mates = np.vstack([mates, singles[: len(singles) // 2 * 2].reshape(-1, 2)])
    pair, side = np.arange(count), np.ones(count, np.int64)
    pair[mates[:, 1]], side[mates[:, 1]] = mates[:, 0], -1
    pulls = wanted * side[ends].prod(axis=1) * (pair[ends[:, 0]] != pair[ends[:, 1]])
    coupling = csr_array((pulls, tuple(pair[ends].T)), shape=(count, count))
    coupling, turn = coupling + coupling.T, rng.choice([-1, 1], count)
    heat = np.sqrt((coupling**2).sum(axis=1))
    state.clock.work += 20 * WORK_PER_CALL + coupling.nnz
    for temperature in np.geomspace(*tuning.COLOUR_TEMPERATURES, tuning.COLOUR_SWEEPS):
        state.tick()
        gains = turn * (coupling @ turn) > temperature * heat * np.log(1 - rng.random(count))
        turn[gains & (rng.random(count) < tuning.TURNING_SHARE)] *= -1
    return np.asarray(turn[pair] * side)
