"""Exact branch and bound on warm-started relaxations, conflict by conflict.

Two triangles clash over an edge. Without that edge both are harmless, and with it each needs
just a capped gadget on its other two edges; so one branching settles the clash. Every bound that
prunes has been through the checker.
"""

import heapq
import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from trifree.methods.auto.feasibility import solve_or_refute
from trifree.methods.auto.gadget_loop import Point, add_gadgets
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.repair import dive
from trifree.methods.auto.units import add_units
from trifree.methods.obstacles import required_obstacle
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import IntArray
from trifree.reductions.lookup import among, distinct, touching, without

_STORED_SLOTS = 1 << 22
_PROBES_PER_NODE = 16
_NODES_PER_CHECK = 8
_NODES_PER_DIVE = 64

Choices = tuple[tuple[int, bool], ...]
"""The edges that a node has fixed, each with whether it is in."""


@dataclass(order=True)
class _Node:
    estimate: float
    bound: int | float = field(compare=False)
    choices: Choices = field(compare=False)
    relaxation: Relaxation | None = field(compare=False)


class Tree:
    """Best first, with a plunge from each node that is taken up."""

    def __init__(self, search: Search, root: Relaxation) -> None:
        self.search, self.root = search, root
        self.open = [_Node(-math.inf, search.bound, (), root.copy())]
        self.gains: dict[int, tuple[float, float]] = {}
        self.stored = len(root.slot_edges)
        self.visited = 0

    def explore(self, node_limit: float = math.inf) -> None:
        """Work until the search is closed, or that many nodes have been visited in all."""
        search = self.search
        search.uses("branching")
        with search.clock.phase("branching"):
            while self.open and self.visited < node_limit:
                node: _Node | None = heapq.heappop(self.open)
                while node is not None:
                    node = self._visit(node)
                bound = min((node.bound for node in self.open), default=math.inf)
                search.claim(min(bound, search.best_cost), "branching")

    def _visit(self, node: _Node) -> _Node | None:
        """Prune a node, or branch: queue one child and return the more promising one."""
        search, relaxation = self.search, node.relaxation
        self.stored -= 0 if relaxation is None else len(relaxation.slot_edges)
        if node.bound >= search.best_cost:
            return None
        self.visited += 1
        search.stats.nodes += 1
        relaxation = relaxation or _child(self.root, node.choices)
        if required_obstacle(relaxation.problem):
            return None
        point, bound = add_gadgets(search, relaxation), node.bound
        if self._worth_checking(point):
            point = solve_or_refute(search, relaxation, patience=2)
            bound = math.inf if point is None else max(bound, round_up(point.value))
        if point is None:
            return None
        if self.visited % _NODES_PER_DIVE == 0:
            dive(search, relaxation, point)
        if bound >= search.best_cost:
            return None
        edge = self._branching_edge(relaxation, point)
        if edge is None:
            return None
        first, second = sorted(
            self._node(relaxation, float(point.value) + gain, bound, node.choices, (edge, state))
            for gain, state in zip(self.gains[edge], (False, True), strict=True)
        )
        if self.stored > _STORED_SLOTS and second.relaxation is not None:
            self.stored -= len(second.relaxation.slot_edges)
            second.relaxation = None
        heapq.heappush(self.open, second)
        return first

    def _worth_checking(self, point: Point | None) -> bool:
        """A checked bound is dear, and matters only to prune, or now and then to report."""
        if point is None or round_up(point.value) >= self.search.best_cost:
            return True
        return not len(point.violated) or self.visited % _NODES_PER_CHECK == 1

    def _node(
        self,
        parent: Relaxation,
        estimate: float,
        bound: int | float,
        choices: Choices,
        choice: tuple[int, bool],
    ) -> _Node:
        relaxation = _child(parent, (choice,))
        self.stored += len(relaxation.slot_edges)
        return _Node(estimate, bound, (*choices, choice), relaxation)

    def _branching_edge(self, relaxation: Relaxation, point: Point) -> int | None:
        """The edge whose weaker branch gains most. Gains are measured once, as they vary little."""
        edges = conflict_edges(relaxation, point).tolist()
        for edge in [edge for edge in edges if edge not in self.gains][:_PROBES_PER_NODE]:
            out, taken = (self._gain(relaxation, point, edge, state) for state in (False, True))
            self.gains[edge] = out, taken
        room = float(self.search.best_cost - point.value)

        def score(edge: int) -> float:
            low, high = sorted(min(gain, room) for gain in self.gains[edge])
            return (low + 0.01 * high + 0.01) * (high + 0.01)

        return max((edge for edge in edges if edge in self.gains), key=score, default=None)

    def _gain(self, relaxation: Relaxation, point: Point, edge: int, state: bool) -> float:
        probe = add_gadgets(self.search, _child(relaxation, ((edge, state),)))
        return math.inf if probe is None else float(max(probe.value - point.value, Fraction(0)))


def _child(parent: Relaxation, choices: Choices) -> Relaxation:
    child = parent.copy()
    if choices:
        edges, states = np.array(choices).T
        required, banned = edges[states == 1], edges[states == 0]
        child.fix(required, banned)
        child.drop_penalties(touching(child.penalized, banned))
        freed = parent.units[touching(parent.units, required)]
        add_units(child, freed[~touching(freed, child.banned)])
        add_units(child, child.penalized)
    return child


def conflict_edges(relaxation: Relaxation, point: Point) -> IntArray:
    """Unfixed edges of the triangles behind the gap, preferring those shared with a unit.

    Failing that, any unfixed edge keeps the tree complete.
    """
    slack = among(relaxation.penalized, point.solution).sum(axis=1) < 2
    conflicts = np.vstack([point.violated, relaxation.penalized[slack], point.disputed])
    fixed = np.concatenate([relaxation.problem.required, relaxation.banned])
    shared = conflicts[among(conflicts, relaxation.units)]
    first_edges = np.arange(min(len(fixed) + 1, relaxation.problem.graph.edge_count))
    for edges in (shared, conflicts, first_edges):
        if len(edges := without(distinct(edges), fixed)):
            break
    return edges
