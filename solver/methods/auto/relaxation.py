"""The b-factor problem that the engine solves in place of the user's, and the way back."""

import copy
from dataclasses import dataclass, replace

import numpy as np

from trifree.engine import new_engine
from trifree.problem import Problem
from trifree.reductions.arrays import BoolArray, IntArray, no_ids, no_triangles
from trifree.reductions.gadgets import GADGETS
from trifree.reductions.lookup import among, distinct, find, totals, touching, without
from trifree.reductions.patterns import corners

GRAIN = 4
"""Scaled costs are multiples of this: gadgets halve them, and the engine needs them even."""

_FINEST_SCALE = 64 * GRAIN
_ROOMY_COST = 1 << 28


@dataclass(frozen=True)
class Placed:
    """The copies of one gadget: for each, its triangle, inner vertices and engine edges."""

    triangles: IntArray
    inner: IntArray
    slots: IntArray

    def rows(self, kept: BoolArray) -> "Placed":
        return Placed(self.triangles[kept], self.inner[kept], self.slots[kept])

    def joined(self, other: "Placed") -> "Placed":
        return Placed(*(np.vstack([mine, vars(other)[name]]) for name, mine in vars(self).items()))


class Relaxation:
    """A core of edges, with gadgets on edge-disjoint triangles and penalties on other ones.

    A penalty is a Lagrange multiplier: each of the triangle's edges costs that much more, and
    twice the penalty comes off the total. The engine's edges are called slots. Arrays are
    replaced and never changed, so that copies can share them.

    Attributes:
        core: The ids of the edges in play.
        banned: The edges that branching has ruled out; those it rules in are required.
        placed: The gadgets, by the pattern they omit.
        slot_edges: The edge that each slot is, or -1.
    """

    def __init__(self, problem: Problem, core: IntArray) -> None:
        self.problem = problem
        ceiling = problem.graph.weight_ceiling
        self.scale = _FINEST_SCALE if ceiling < _ROOMY_COST else GRAIN
        self.engine = new_engine(len(problem.b), self.scale * ceiling)
        self.engine.add_vertices(problem.b)
        if not problem.factor:
            self.engine.allow_shortfall()
        self.core = np.concatenate([core, without(problem.required, core)])
        self.banned = self.slot_edges = self.penalties = no_ids()
        self.penalized = no_triangles()
        self.placed = {
            omitted: Placed(
                no_triangles(),
                np.empty((0, gadget.inner_count), np.int64),
                np.empty((0, len(gadget.ends)), np.int64),
            )
            for omitted, gadget in GADGETS.items()
        }
        self._add_plain(self.core)

    def copy(self) -> "Relaxation":
        twin = copy.copy(self)
        twin.engine, twin.placed = self.engine.copy(), dict(self.placed)
        return twin

    @property
    def units(self) -> IntArray:
        """The triangles that have a gadget."""
        return np.vstack([placed.triangles for placed in self.placed.values()])

    @property
    def omitted(self) -> IntArray:
        """The pattern that each unit's gadget omits."""
        return np.repeat(list(self.placed), [len(p.triangles) for p in self.placed.values()])

    def costs(self, edge_ids: IntArray) -> IntArray:
        """What edges cost in the engine."""
        extra: IntArray = totals(self.penalized.ravel(), np.repeat(self.penalties, 3), edge_ids)
        return self.scale * self.problem.costs(edge_ids) + extra

    def solution(self) -> IntArray:
        """The edges that the engine's solution stands for."""
        matched = self.engine.matched()
        plain = self.slot_edges[np.flatnonzero(matched)]
        parts = [plain[plain >= 0]]
        for omitted, placed in self.placed.items():
            chosen = GADGETS[omitted].chosen_edges(matched[placed.slots].astype(np.int64))
            parts.append(placed.triangles[chosen == 1])
        return np.concatenate(parts)

    def widen(self, edge_ids: IntArray) -> None:
        """Add edges to the core."""
        if len(self.core) < self.problem.graph.edge_count:
            new = without(edge_ids, self.core)
            self.core = np.concatenate([self.core, new])
            self._add_plain(new)

    def add_gadgets(self, triangles: IntArray, omitted: IntArray) -> None:
        """Give triangles these gadgets. No other gadget may have replaced the same edges."""
        for pattern in distinct(omitted).tolist():
            self._place(pattern, triangles[omitted == pattern])

    def remove_gadgets(self, removed: BoolArray) -> None:
        """Take the gadgets from the units that are marked."""
        for omitted, placed in self.placed.items():
            hit, removed = np.split(removed, [len(placed.triangles)])
            if hit.any():
                gone, self.placed[omitted] = placed.rows(hit), placed.rows(~hit)
                self.engine.lock(gone.slots.ravel(), False)
                self.engine.add_degrees(gone.inner.ravel(), np.full(gone.inner.size, -1))
                self._add_plain(gone.triangles[:, GADGETS[omitted].replaces].ravel())

    def swap_gadgets(self, swapped: BoolArray, omitted: IntArray) -> None:
        """Give the units that are marked other gadgets."""
        triangles = self.units[swapped]
        self.remove_gadgets(swapped)
        self.add_gadgets(triangles, omitted)

    def set_penalties(self, triangles: IntArray, penalties: IntArray) -> None:
        """Replace all penalties. They are multiples of ``GRAIN``."""
        touched = distinct(self.penalized, triangles)
        before = self.costs(touched)
        self.penalized, self.penalties = triangles, penalties
        touched = touched[self.costs(touched) != before]
        slots = np.flatnonzero(among(self.slot_edges, touched))
        self.engine.set_costs(slots, self.costs(self.slot_edges[slots]))
        for omitted, placed in self.placed.items():
            hit = placed.rows(touching(placed.triangles, touched))
            if len(hit.triangles):
                costs = GADGETS[omitted].doubled_costs(self.costs(hit.triangles)) // 2
                self.engine.set_costs(hit.slots.ravel(), costs.ravel())

    def drop_penalties(self, dropped: BoolArray) -> None:
        if dropped.any():
            self.set_penalties(self.penalized[~dropped], self.penalties[~dropped])

    def fix(self, required: IntArray, banned: IntArray) -> None:
        """Rule edges in and out. Their triangles lose their gadgets."""
        self.problem = replace(self.problem, required=distinct(self.problem.required, required))
        self.banned = distinct(self.banned, banned)
        fixed = np.concatenate([required, banned])
        self.widen(fixed)
        slots = np.flatnonzero(among(self.slot_edges, fixed))
        self._lock_fixed(slots, self.slot_edges[slots])
        self.remove_gadgets(touching(self.units, fixed))

    def _add_plain(self, edge_ids: IntArray) -> None:
        first = self.engine.add_edges(self.problem.graph.ends(edge_ids), self.costs(edge_ids))
        self._record_slots(first, edge_ids)
        self._lock_fixed(first + np.arange(len(edge_ids)), edge_ids)

    def _place(self, omitted: int, triangles: IntArray) -> None:
        gadget, count = GADGETS[omitted], len(triangles)
        replaced = np.flatnonzero(among(self.slot_edges, triangles[:, gadget.replaces]))
        self.engine.lock(replaced, False)
        self.slot_edges = self.slot_edges.copy()
        self.slot_edges[replaced] = -1
        first_inner = self.engine.add_vertices(np.ones(count * gadget.inner_count, np.int64))
        ends = gadget.place(corners(self.problem.graph.ends(triangles)), first_inner)
        costs = gadget.doubled_costs(self.costs(triangles)) // 2
        first = self.engine.add_edges(ends.reshape(-1, 2), costs.ravel())
        self._record_slots(first, np.full(costs.size, -1))
        slots = first + np.arange(costs.size).reshape(costs.shape)
        inner = first_inner + np.arange(count * gadget.inner_count).reshape(count, -1)
        self.placed[omitted] = self.placed[omitted].joined(Placed(triangles, inner, slots))
        # Only capped gadgets get fixed edges, and they hold a whole copy of each.
        copies, edges = np.nonzero(gadget.halves == 2)
        self._lock_fixed(slots[:, copies].ravel(), triangles[:, edges].ravel())

    def _record_slots(self, first: int, edge_ids: IntArray) -> None:
        outlets = np.full(first - len(self.slot_edges), -1)
        self.slot_edges = np.concatenate([self.slot_edges, outlets, edge_ids])

    def _lock_fixed(self, slots: IntArray, edge_ids: IntArray) -> None:
        self.engine.lock(slots[among(edge_ids, self.problem.required)], True)
        self.engine.lock(slots[among(edge_ids, self.banned)], False)

    def edges_of(self, slots: IntArray) -> IntArray:
        """For each slot, the edges (k, 3) of its unit: one edge thrice, or a triangle."""
        edges = np.repeat(self.slot_edges[slots][:, None], 3, axis=1)
        for placed in self.placed.values():
            found = find(placed.slots.ravel(), slots)
            edges[found >= 0] = placed.triangles[found[found >= 0] // placed.slots.shape[1]]
        return edges
