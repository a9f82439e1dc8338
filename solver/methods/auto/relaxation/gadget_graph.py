"""The graph that the engine solves in place of the user's, and the way back from it."""

import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trifree.reductions.gadgets import GADGETS
from trifree.reductions.patterns import corners

from ....arrays import BoolArray, FloatArray, IntArray, among, find, no_ids, no_triangles
from ....arrays.lookup import distinct, touching, without
from ....arrays.parallel import Tick, in_blocks
from ....degree_limits import DegreeLimits
from ....engine import new_engine
from ....problem import Problem
from ....set_rows import SetRows
from .guesses import engine_order, guess_toll

GRAIN = 4
"""Scaled costs are multiples of this: gadgets halve them, and the engine needs them even."""

# Small costs are scaled up further, so that a penalty can be a fraction of a unit.
FINE_SCALE, _SMALL_COST = 64 * GRAIN, 1 << 28
_CROWDED_COST = 1 << 20
# So are costs beside side rows, whose multipliers are tiny where the coefficients are large.
_LARGE_COST, _REBATE_PER_COST = 1 << 44, 1 << 10
_UNLIMITED = 1 << 30


@dataclass(frozen=True)
class PlacedGadgets:
    """The copies of one gadget: for each, its triangle, inner vertices and engine edges."""

    triangles: IntArray
    inner: IntArray
    engine_edges: IntArray

    def rows(self, kept: BoolArray) -> "PlacedGadgets":
        return PlacedGadgets(self.triangles[kept], self.inner[kept], self.engine_edges[kept])

    def joined(self, other: "PlacedGadgets") -> "PlacedGadgets":
        return PlacedGadgets(
            *(np.vstack([mine, vars(other)[name]]) for name, mine in vars(self).items())
        )


_NO_GADGETS = {
    omitted: PlacedGadgets(
        no_triangles(),
        np.empty((0, gadget.inner_count), np.int64),
        np.empty((0, len(gadget.ends)), np.int64),
    )
    for omitted, gadget in GADGETS.items()
}


class GadgetGraph:
    """A core of edges, with gadgets on edge-disjoint triangles and penalties on other rows.

    A penalty is the Lagrange multiplier of a row on a triangle or a larger set: each of the row's
    edges costs that much more, and the penalty times the row's limit comes off the total. Both the
    core and the gadgets restrict the problem, so an optimum here proves nothing by itself. Arrays
    are replaced and never changed, so that copies can share them.

    Attributes:
        problem: The user's, with the edges that branching has ruled in and out.
        core: The ids of the edges in play.
        placed: The gadgets, by the pattern they omit.
        original_edges: For each of the engine's edges, the user's edge that it is, or -1.
        numbers, vertices: The engine's number for each of the user's vertices, and the reverse.
        rows, limits, is_triangle, penalties: The rows that have a penalty, which may be 0.
        multipliers: Those of the first side rows.
        rebates: What they take off each edge's cost; empty without side constraints.
        scale: The engine's costs are the problem's times this.
        toll: What every edge costs more in the engine; see ``guess_toll``.
    """

    def __init__(
        self,
        problem: Problem,
        core: IntArray,
        tick: Tick = lambda: None,
        potentials: IntArray | None = None,
    ) -> None:
        self.problem = problem
        ceiling, constraints = problem.graph.weight_ceiling, problem.degrees
        self.scale = FINE_SCALE if ceiling < _SMALL_COST else GRAIN
        if problem.may_crowd:  # The rounding errors of thousands of penalties add up.
            self.scale = max(self.scale, _CROWDED_COST >> ceiling.bit_length())
        self.multipliers, self.rebates, self.largest_rebate = no_ids(), no_ids(), 0
        if problem.side is not None:
            wanted = min(
                FINE_SCALE * int(problem.side.sizes.max(initial=1)), _LARGE_COST // (ceiling + 1)
            )
            self.scale = GRAIN << (wanted // 2).bit_length()
            self.rebates = np.zeros(problem.graph.edge_count, np.int64)
            self.largest_rebate = (
                min(self.scale * (ceiling + 1), GRAIN * _LARGE_COST) * _REBATE_PER_COST
            )
        self.toll = self.scale * guess_toll(problem, core)
        largest = self.scale * ceiling + abs(self.toll) + self.largest_rebate
        self.engine = new_engine(problem.graph.vertex_count, largest)
        missing = without(problem.required, core)
        self.core = np.concatenate([core, missing]) if len(missing) else core
        self.original_edges = self.penalties = self.limits = no_ids()
        self.rows, self.is_triangle = SetRows(), np.zeros(0, dtype=bool)
        ends, costs = (in_blocks(of, self.core, tick) for of in (problem.graph.ends, self.costs))
        reduced = costs if potentials is None else costs - self.scale * potentials[ends].sum(axis=1)
        order, is_local = engine_order(count := problem.graph.vertex_count, ends, reduced)
        self.vertices, self.numbers = np.arange(count) if order is None else order, np.arange(count)
        self.numbers[self.vertices] = np.arange(count)
        tick()
        self.engine.add_vertices(constraints.upper[self.vertices])
        if potentials is not None:
            self.engine.suggest(self.scale * potentials[self.vertices] + self.toll // 2)
        if is_local:
            self.engine.expect_locality()
        if not constraints.is_factor:
            capacities = _sink_capacities(constraints)[self.vertices]
            self.engine.allow_shortfall(capacities, constraints.sink_degree)
        self.placed = dict(_NO_GADGETS)
        tick()
        if order is None:
            self._record_engine_edges(self.engine.add_edges(ends, costs), self.core)
        else:
            self.original_edges = self.engine.add_first_edges(ends, costs, self.core, self.numbers)
        self._lock_fixed(self.original_edges)

    def copy(self) -> "GadgetGraph":
        twin = copy.copy(self)
        twin.engine, twin.placed = self.engine.copy(), dict(self.placed)
        return twin

    @property
    def triangles(self) -> IntArray:
        """The triangles that have a gadget."""
        return np.concatenate([placed.triangles for placed in self.placed.values()])

    @property
    def omitted(self) -> IntArray:
        """The pattern that each of their gadgets omits."""
        return np.repeat(list(self.placed), [len(p.triangles) for p in self.placed.values()])

    @property
    def penalty_ceiling(self) -> float:
        """In units of cost. The engine has room for such penalties, and more are seldom of use."""
        return 2.0 * (self.problem.graph.weight_ceiling + 1)

    def costs(self, edge_ids: IntArray) -> IntArray:
        """What edges cost in the engine."""
        costs = self.scale * self.problem.costs(edge_ids)
        if self.toll or len(self.penalties):
            costs += self.rows.on_edges(self.penalties, edge_ids) + self.toll
        return costs - self.rebates[edge_ids] if len(self.rebates) else costs

    def chosen_edges(self) -> IntArray:
        """The edges that the engine's matching stands for."""
        matched = self.engine.matched()
        plain = self.original_edges[np.flatnonzero(matched)]
        parts = [plain[plain >= 0]]
        for omitted, placed in self._kinds_in_use():
            chosen = GADGETS[omitted].chosen_edges(matched[placed.engine_edges].astype(np.int64))
            parts.append(placed.triangles[chosen == 1])
        return np.concatenate(parts)

    def widen(self, edge_ids: IntArray) -> None:
        """Add edges to the core."""
        if len(edge_ids) and len(self.core) < self.problem.graph.edge_count:
            new = without(edge_ids, self.core)
            self.core = np.concatenate([self.core, new])
            self._add_original_edges(new)

    def place_gadgets(self, triangles: IntArray, omitted: IntArray) -> None:
        """Give triangles these gadgets. No other gadget may have replaced the same edges."""
        for pattern in distinct(omitted).tolist():
            self._place(pattern, triangles[omitted == pattern])

    def remove_gadgets(self, removed: BoolArray) -> None:
        """Take the gadgets from the triangles that are marked."""
        for omitted, placed in self._kinds_in_use():
            hit, removed = np.split(removed, [len(placed.triangles)])
            if hit.any():
                gone, self.placed[omitted] = placed.rows(hit), placed.rows(~hit)
                self.engine.lock(gone.engine_edges.ravel(), False)
                self.engine.add_degrees(gone.inner.ravel(), np.full(gone.inner.size, -1))
                self._add_original_edges(gone.triangles[:, GADGETS[omitted].replaces].ravel())

    def replace_gadgets(self, swapped: BoolArray, omitted: IntArray) -> None:
        """Give the triangles that are marked other gadgets."""
        triangles = self.triangles[swapped]
        self.remove_gadgets(swapped)
        self.place_gadgets(triangles, omitted)

    def set_gadgets(self, triangles: IntArray, omitted: IntArray) -> None:
        """Replace all gadgets. Those that stay the same keep their place in the engine."""
        old = np.column_stack([self.triangles, self.omitted])
        new = np.column_stack([triangles, omitted])
        rows = np.unique(np.vstack([old, new]), axis=0, return_inverse=True)[1]
        old_rows, new_rows = np.split(rows, [len(old)])
        self.remove_gadgets(~among(old_rows, new_rows))
        is_added = ~among(new_rows, old_rows)
        self.place_gadgets(triangles[is_added], omitted[is_added])

    def set_penalties(self, rows: SetRows, penalties: IntArray) -> None:
        """Replace all penalties. They are multiples of ``GRAIN``."""
        touched = distinct(self.rows.edges, rows.edges)
        before = self.costs(touched)
        if rows is not self.rows:
            self.limits = self.problem.limits(rows)
            self.is_triangle = self.problem.are_triangles(rows)
        self.rows, self.penalties = rows, penalties
        self._update_costs(touched[self.costs(touched) != before])

    def set_multipliers(self, multipliers: FloatArray) -> None:
        """Replace those of the side rows, given in units of cost, as far as the engine has room."""
        side = self.problem.side
        assert side is not None
        largest = np.abs(np.append(side.rebates(multipliers), multipliers)).max(initial=0)
        multipliers = multipliers * min(self.largest_rebate / (largest or 1), self.scale)
        self.multipliers = in_grains(multipliers)
        self.set_rebates(side.rebates(self.multipliers))

    def set_rebates(self, rebates: IntArray) -> None:
        """Replace what comes off each edge's cost."""
        before, self.rebates = self.costs(self.core), rebates
        self._update_costs(self.core[self.costs(self.core) != before])

    def _update_costs(self, touched: IntArray) -> None:
        engine_edges = np.flatnonzero(among(self.original_edges, touched))
        self.engine.set_costs(engine_edges, self.costs(self.original_edges[engine_edges]))
        for omitted, placed in self._kinds_in_use():
            hit = placed.rows(touching(placed.triangles, touched))
            if len(hit.triangles):
                costs = GADGETS[omitted].doubled_costs(self.costs(hit.triangles)) // 2
                self.engine.set_costs(hit.engine_edges.ravel(), costs.ravel())

    def drop_penalties(self, dropped: BoolArray) -> None:
        if dropped.any():
            self.set_penalties(self.rows[~dropped], self.penalties[~dropped])

    def fix(self, required: IntArray, forbidden: IntArray) -> None:
        """Rule edges in and out. Their triangles lose their gadgets."""
        self.problem = self.problem.with_fixed(required, forbidden)
        fixed = np.concatenate([required, forbidden])
        self.widen(required)
        engine_edges = np.flatnonzero(among(self.original_edges, fixed))
        self._lock_fixed(self.original_edges[engine_edges], engine_edges)
        self.remove_gadgets(touching(self.triangles, fixed))

    def _kinds_in_use(self) -> list[tuple[int, PlacedGadgets]]:
        return [(omitted, placed) for omitted, placed in self.placed.items() if len(placed.inner)]

    def _add_original_edges(self, edge_ids: IntArray) -> None:
        ends = self.numbers[self.problem.graph.ends(edge_ids)]
        first = self.engine.add_edges(ends, self.costs(edge_ids))
        self._record_engine_edges(first, edge_ids)
        self._lock_fixed(edge_ids, first + np.arange(len(edge_ids)))

    def _place(self, omitted: int, triangles: IntArray) -> None:
        gadget, count = GADGETS[omitted], len(triangles)
        replaced = np.flatnonzero(among(self.original_edges, triangles[:, gadget.replaces]))
        self.engine.lock(replaced, False)
        self.original_edges = self.original_edges.copy()
        self.original_edges[replaced] = -1
        first_inner = self.engine.add_vertices(np.ones(count * gadget.inner_count, np.int64))
        engine_corners = self.numbers[corners(self.problem.graph.ends(triangles))]
        ends = gadget.place(engine_corners, first_inner)
        costs = gadget.doubled_costs(self.costs(triangles)) // 2
        first = self.engine.add_edges(ends.reshape(-1, 2), costs.ravel())
        self._record_engine_edges(first, np.full(costs.size, -1))
        engine_edges = first + np.arange(costs.size).reshape(costs.shape)
        inner = first_inner + np.arange(count * gadget.inner_count).reshape(count, -1)
        self.placed[omitted] = self.placed[omitted].joined(
            PlacedGadgets(triangles, inner, engine_edges)
        )
        # Only gadgets on two edges get fixed edges, and they hold a whole copy of each.
        copies, edges = np.nonzero(gadget.halves == 2)
        self._lock_fixed(triangles[:, edges].ravel(), engine_edges[:, copies].ravel())

    def _record_engine_edges(self, first: int, edge_ids: IntArray) -> None:
        outlets = np.full(first - len(self.original_edges), -1)
        parts = [self.original_edges, outlets, edge_ids]
        self.original_edges = np.concatenate(parts) if first else edge_ids

    def _lock_fixed(self, edge_ids: IntArray, engine_edges: IntArray | None = None) -> None:
        """``engine_edges`` are the engine's numbers for these edges; by default 0, 1, ..."""
        for fixed, is_in in ((self.problem.required, True), (self.problem.forbidden_edges, False)):
            if len(fixed):
                places = np.flatnonzero(among(edge_ids, fixed))
                self.engine.lock(places if engine_edges is None else engine_edges[places], is_in)

    def edges_of(self, engine_edges: IntArray) -> IntArray:
        """The user's edges (k, 3) behind engine edges: one edge thrice, or a gadget's triangle."""
        edges = np.repeat(self.original_edges[engine_edges][:, None], 3, axis=1)
        for _, placed in self._kinds_in_use():
            found = find(placed.engine_edges.ravel(), engine_edges)
            edges[found >= 0] = placed.triangles[found[found >= 0] // placed.engine_edges.shape[1]]
        return edges


def in_grains(values: NDArray[np.floating]) -> IntArray:
    return GRAIN * np.rint(values / GRAIN).astype(np.int64)


def _sink_capacities(constraints: DegreeLimits) -> IntArray:
    """A least degree of 0 needs no capacity to hold it, unless the sink's dual has to move."""
    if constraints.cardinality is not None:
        return constraints.slack_limits
    return np.where(constraints.lower > 0, constraints.slack_limits, _UNLIMITED)
