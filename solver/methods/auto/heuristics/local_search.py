"""Find solutions by simulated annealing, on exchanges along short alternating trails."""

import math
from collections.abc import Iterator
from itertools import cycle

import numpy as np

from ....arrays import BoolArray, FloatArray, IntArray, among, find, in_blocks, no_ids
from ....arrays.lookup import component_labels, distinct, within, without
from ....arrays.loops import least_at_ends
from ....certificate.bound import Prices
from ....graphs.graph import EXTRA_NEIGHBOURS
from ....problem import Problem
from ....side_rows import SideRows
from ....tracking.state import SolveState
from ...common.core import cheap_edges
from ...common.tuning import WORK_PER_CALL
from .. import tuning
from ..relaxation import FINE_SCALE, GRAIN, GadgetRelaxation
from .exchanges import Exchanges

_HIGHEST_FINE = 1e9  # Times the least. No saving outweighs it, and floats still resolve one.


class LocalSearch:
    """Works on each vertex's cheapest edges. Its moves are seeded, and no clock steers them.

    Args:
        relaxation: It gives the core, and the multipliers of any side rows.
        start: Edges that meet the degree limits, but may hold forbidden triangles.

    Attributes:
        edges: Those that it works on.
        spread: By how much the costs of the edges at a vertex typically differ.
        has_ties: Whether that is hardly at all.
    """

    def __init__(self, relaxation: GadgetRelaxation, start: IntArray) -> None:
        state, core, multipliers = relaxation.state, relaxation.core, relaxation.multipliers
        problem, limits, listed = state.problem, state.problem.degrees, state.problem.triangles
        self._state, self._start = state, start
        known = [start] if state.best is None else [start, state.best]
        self.edges = distinct(_neighbourhood(state, core, start), *known)
        self._ends = in_blocks(problem.graph.ends, self.edges, state.tick)
        costs = in_blocks(problem.costs, self.edges, state.tick).astype(np.float64)
        if problem.side is not None:
            costs -= problem.side.rebates(multipliers)[self.edges]
        held = among(self.edges, problem.required) | (self._ends[:, 0] == self._ends[:, 1])
        self._vertices = distinct(self._ends[~held])
        spreads = _cost_spreads(state, self._ends, costs)
        self.spread = float(np.median(spreads))
        self.has_ties = math.isclose(self.spread, 1)
        self._exchanges = Exchanges(
            self._ends,
            costs,
            held,
            limits.lower,
            limits.upper,
            None if listed is None else find(self.edges, listed[within(listed, self.edges)]),
            problem.girth,
            limits.cardinality is not None,
            spreads,
            seed=state.clock.work,
        )
        self._fines = None
        if problem.side is not None:
            self._fines = _Fines(
                problem.side, self.edges, multipliers, self.spread, self._exchanges
            )
        state.clock.work += WORK_PER_CALL + len(self.edges)
        state.tick()
        self._settle_on(start)

    def remove_triangles(self, start: IntArray | None = None, least_penalty: float = 0) -> None:
        """Get a solution quickly, by working only where the start has triangles."""
        self._exchanges.choose(among(self.edges, self._start if start is None else start))
        self._anneal([], [], 0, least_penalty)

    def walk(self) -> IntArray | None:
        """Move among equally good solutions, and take any gain. Returns the last one, if any."""
        self._catch_up()
        self._anneal([], [], 2 * tuning.COLD_SWEEPS)
        return None if len(self._at_fault) else self._kept

    def anneal(self, sweeps: int = tuning.SWEEPS) -> bool:
        """Heat the best edge set and cool it again. Returns whether the solution improved."""
        cost = self._state.best_cost
        heat = tuning.TEMPERATURES if self._fines is None else tuning.TEMPERATURES_WITH_SIDE_ROWS
        temperatures = np.geomspace(*heat, sweeps).tolist()
        penalties = np.geomspace(*tuning.TRIANGLE_PENALTIES, sweeps).tolist()
        self._anneal(temperatures, penalties, tuning.COLD_SWEEPS)
        return self._state.best_cost < cost

    def _anneal(
        self,
        temperatures: list[float],
        penalties: list[float],
        cold_sweeps: int,
        least_penalty: float = 0,
    ) -> None:
        with self._state.clock.phase("local search"):
            for temperature, penalty in zip(temperatures, penalties, strict=True):
                self._sweep(self._vertices, temperature, penalty, tuning.SHORT_TRAILS[-1])
            for edges in () if self._fines is None else self._fines.enforce():
                penalty = tuning.TRIANGLE_PENALTIES[-1]
                self._sweep(distinct(self._ends[edges]), 0, penalty, tuning.SHORT_TRAILS[-1])
            # The penalty rises step by step, so that each triangle goes by a cheap exchange.
            for penalty in (x for x in tuning.REMOVAL_PENALTIES if x >= least_penalty):
                if not len(corners := distinct(self._ends[self._exchanges.at_fault()])):
                    break
                self._sweep(corners, 0, penalty, tuning.LONG_TRAILS)
            for _ in range(cold_sweeps):
                self._sweep(
                    self._vertices, 0, tuning.REMOVAL_PENALTIES[-1], tuning.SHORT_TRAILS[-1]
                )
            self._keep_improvements()

    def _sweep(
        self, origins: IntArray, temperature: float, penalty: float, trails: tuple[int, int]
    ) -> None:
        trails = trails if self._fines is None else self._fines.before_sweep()
        step = tuning.LOOKS_PER_TICK // trails[1] + 1
        self._state.clock.work += len(origins) * trails[1] // tuning.LOOKS_PER_WORK
        for start in range(0, len(origins), step):
            self._state.tick()
            self._exchanges.sweep(origins[start : start + step], temperature, penalty, *trails)

    def _keep_improvements(self) -> None:
        state, exchanges = self._state, self._exchanges
        state.clock.work += 3 * WORK_PER_CALL + len(self._kept)
        found, at_fault = self.edges[exchanges.chosen()], self.edges[exchanges.at_fault()]
        if self._fines is None:  # Side rows would tie the components of a difference together.
            either = np.concatenate([at_fault, self._at_fault])
            state.tick(with_grace=True)
            found = crossover(state.problem, self._kept, found, either)
        else:
            self._fines.reset()
        self._settle_on(found)
        state.tick(with_grace=True)
        offer_in_part(state, self._kept, self._at_fault)
        state.tick()
        self._catch_up()

    def _catch_up(self) -> None:
        """Go on from the best solution, unless the kept one is as good."""
        state, is_solution = self._state, self._fines is None and not len(self._at_fault)
        is_level = is_solution and state.problem.cost(self._kept) == state.best_cost
        if state.best is not None and not is_level and among(state.best, self.edges).all():
            self._settle_on(state.best)

    def _settle_on(self, edge_ids: IntArray) -> None:
        """Keep an edge set as the one to start from and to beat."""
        self._exchanges.choose(among(self.edges, edge_ids))
        self._kept, self._at_fault = edge_ids, self.edges[self._exchanges.at_fault()]


class _Fines:
    """What a unit short of each side row costs. A fine grows for as long as its row is violated."""

    def __init__(
        self,
        side: SideRows,
        edges: IntArray,
        multipliers: FloatArray,
        spread: float,
        exchanges: Exchanges,
    ) -> None:
        self._matrix, self._surplus = side.matrix[:, edges], -side.lower
        self._least = multipliers + tuning.LEAST_FINE * spread / side.sizes
        self._factors, self._trails = cycle(tuning.FIRST_FINES), cycle(tuning.SHORT_TRAILS)
        self._values = next(self._factors) * self._least
        exchanges.track_rows(self._matrix, self._surplus, multipliers, self._values)

    def reset(self) -> None:
        self._values[:] = next(self._factors) * self._least

    def before_sweep(self) -> tuple[int, int]:
        """Returns the trails that it is to try."""
        is_raised = (self._surplus < 0) & (self._values < _HIGHEST_FINE * self._least)
        self._values[is_raised] *= tuning.SPEED_UP
        return next(self._trails)

    def enforce(self) -> Iterator[IntArray]:
        """Yields the violated rows' edges for one sweep after another. Then no row may give."""
        for _ in range(tuning.MOST_STEPS):
            if not len(rows := np.flatnonzero(self._surplus < 0)):
                break
            yield self._matrix[rows].indices.astype(np.int64)
        self._values[:] = _HIGHEST_FINE * self._least


def _neighbourhood(state: SolveState, core: IntArray, start: IntArray) -> IntArray:
    """The edges that are among the cheapest few at one of their ends."""
    problem = state.problem
    wanted = tuning.NEIGHBOURS_PER_DEGREE * ((degrees := problem.degrees_in(start)) + 1)
    if problem.side is not None and state.duals is not None:  # Only reduced costs know the rows.
        edges = problem.usable(np.arange(problem.graph.edge_count))
        left_out, chosen = Prices(problem, state.duals).edge_terms(edges)
        reduced = (chosen - left_out).astype(np.float64)
        return edges[least_at_ends(problem.graph.ends(edges), reduced, wanted)]
    if len(core) < problem.usable_count and (wanted > degrees + 1 + EXTRA_NEIGHBOURS).any():
        core = distinct(core, cheap_edges(state, wanted))
    core = problem.usable(core)
    is_sparse = len(core) <= wanted.sum()
    return core if is_sparse else problem.graph.cheapest_among(core, wanted, problem.sign)


def _cost_spreads(state: SolveState, ends: IntArray, costs: FloatArray) -> FloatArray:
    """How much the costs vary around each vertex; at least by the least that they can differ."""
    least = 1 if state.problem.side is None else GRAIN / FINE_SCALE  # Rebates have fractions.
    vertex_count = state.problem.graph.vertex_count
    tails, heads, costs = ends.ravel(), ends[:, ::-1].ravel(), np.repeat(costs, 2)
    degrees = np.maximum(np.bincount(tails, minlength=vertex_count), 1)

    def means(values: FloatArray) -> FloatArray:
        state.tick()
        return np.bincount(tails, values, vertex_count) / degrees

    deviations = np.sqrt(means((costs - means(costs)[tails]) ** 2))
    # Geometric means over the neighbours smooth them, and keep an outlier from heating a region.
    logarithms = np.log(np.maximum(deviations, least))
    return np.asarray(np.exp(means(means(logarithms[heads])[heads])))


def offer_in_part(state: SolveState, edge_ids: IntArray, at_fault: IntArray | None = None) -> None:
    """Let the best solution take what it can from an edge set that may hold forbidden cycles.

    Args:
        at_fault: The edges of those cycles, if the caller knows them.
    """
    if at_fault is None:
        on_cycles = state.problem.on_short_cycles(edge_ids, no_ids())
        at_fault = distinct(on_cycles, *state.problem.triangle_blocks(edge_ids))
    if state.best is not None and state.problem.side is None:
        state.offer(crossover(state.problem, state.best, edge_ids, at_fault))
    elif not len(at_fault):
        state.offer(edge_ids)


def crossover(
    problem: Problem, one: IntArray, other: IntArray, at_fault: IntArray | None = None
) -> IntArray:
    """The first set, but the other on each component of their difference where that is no worse.

    Both meet the degree limits, and so does the result. Two edges of a triangle share a vertex, so
    it holds no triangle that neither of them holds. Components that close a new short cycle stay.

    Args:
        at_fault: The edges of their forbidden cycles. Having fewer counts before the cost.
    """
    differing = np.concatenate([without(other, one), dropped := without(one, other)])
    signs = np.where(among(differing, dropped), -1, 1)
    ends = problem.graph.ends(differing)
    labels = component_labels(problem.graph.vertex_count, ends)[ends[:, 0]]
    if problem.degrees.cardinality is not None:
        # The components that change the size stand or fall together.
        labels = np.where(np.bincount(labels, signs)[labels] == 0, labels + 1, 0)
    is_faulty = among(differing, no_ids() if at_fault is None else at_fault)
    faults = np.bincount(labels, signs * is_faulty)
    losses = np.bincount(labels, signs * problem.costs(differing))
    taken: BoolArray = ((faults < 0) | ((faults == 0) & (losses <= 0)))[labels]
    while True:
        kept, gained = without(one, differing[taken]), differing[taken & (signs > 0)]
        closing = without(problem.on_short_cycles(gained, kept), differing[is_faulty])
        if not len(closing):
            return distinct(kept, gained)
        taken &= ~among(labels, labels[among(differing, closing)])
