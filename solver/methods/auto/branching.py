"""Exact branch and bound, with the engine warm-started at every node.

A *conflict* is a violated triangle that shares an edge with another one's gadget. Without that
edge neither triangle can be completed. With it, each needs only a gadget on its other two edges,
and those do not overlap. So branching on the shared edge removes the conflict. Every bound that
prunes a node has passed the checker.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, distinct, touching, without
from ...errors import SolverError
from ...results.proof_tree import ProofNode
from ...results.state import SolveState, round_up
from ..common.obstacles import required_obstacle
from . import tuning
from .bound import prove_bound
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .gadget_loop import add_gadgets
from .outcomes import Infeasible, Optimum, TooRestricted
from .recorder import Recorder
from .repair import repair

Choices = tuple[tuple[int, bool], ...]
"""The edges that a node has fixed, each with whether it is in."""


@dataclass(order=True)
class _Node:
    estimate: float
    bound: int | float = field(compare=False)
    choices: Choices = field(compare=False)
    graph: GadgetGraph | None = field(compare=False)
    proof: ProofNode = field(compare=False)


class BranchAndBound:
    """Takes the open node with the best estimate, and follows its better children down to a leaf.

    Attributes:
        meanwhile: Called after each node. It may find solutions.
        gains: By how much leaving out, and choosing, each probed edge raised the optimum.
        stored: The engine edges that the open nodes hold in memory.
    """

    def __init__(
        self, state: SolveState, root: GadgetGraph, meanwhile: Callable[[], None] = lambda: None
    ) -> None:
        self.state, self.root, self.meanwhile = state, root, meanwhile
        self.recorder = Recorder(state)
        self.open = [_Node(-math.inf, -math.inf, (), root.copy(), self.recorder.root)]
        self.gains: dict[int, tuple[float, float]] = {}
        self.stored = len(root.original_edges)
        self.visited = 0

    def explore(self, node_limit: float = math.inf) -> None:
        """Work until the problem is settled, or that many nodes have been visited in all."""
        state = self.state
        state.record_solver("branching")
        with state.clock.phase("branching"):
            while self.open and self.visited < node_limit and not state.is_settled:
                if child := self._visit(heapq.heappop(self.open)):
                    child.estimate = -math.inf  # It comes next.
                    heapq.heappush(self.open, child)
                bound = min((node.bound for node in self.open), default=math.inf)
                self.recorder.report(min(bound, state.best_cost))
                self.meanwhile()

    def _visit(self, node: _Node) -> _Node | None:
        """Prune a node, or branch: queue one child and return the more promising one."""
        state, graph = self.state, node.graph
        self.stored -= 0 if graph is None else len(graph.original_edges)
        if node.bound >= state.best_cost:
            return None
        self.visited += 1
        state.stats.nodes += 1
        graph = graph or _child(self.root, node.choices)
        if obstacle := required_obstacle(graph.problem):
            self.recorder.record_bound(node.proof, obstacle.ray, math.inf)
            return None
        optimum, bound = add_gadgets(state, graph), node.bound
        if isinstance(optimum, TooRestricted) or self._is_worth_checking(optimum):
            checked = prove_bound(state, graph, tuning.BRIEF_SWAP_PATIENCE)
            if isinstance(checked, Infeasible):
                self.recorder.record_bound(node.proof, checked.ray, math.inf)
                return None
            optimum = checked
            if round_up(checked.value) > bound:
                bound = round_up(checked.value)
                self.recorder.record_bound(node.proof, checked.duals, bound)
        if self.visited % tuning.NODES_PER_REPAIR == 0:
            repair(state, graph, optimum)
        if bound >= state.best_cost:
            return None
        edge = self._branching_edge(graph, optimum)
        proofs = self.recorder.record_branch(node.proof, edge, len(node.choices))
        children = []
        for is_in, gain, proof in zip((False, True), self.gains[edge], proofs, strict=True):
            child, choices = _child(graph, ((edge, is_in),)), (*node.choices, (edge, is_in))
            self.stored += len(child.original_edges)
            children.append(_Node(float(optimum.value) + gain, bound, choices, child, proof))
        first, second = sorted(children)
        if self.stored > tuning.MOST_STORED_EDGES and second.graph is not None:
            self.stored -= len(second.graph.original_edges)
            second.graph = None
        heapq.heappush(self.open, second)
        return first

    def _is_worth_checking(self, optimum: Optimum) -> bool:
        if round_up(optimum.value) >= self.state.best_cost:
            return True
        return not len(optimum.violated) or self.visited % tuning.NODES_PER_CHECK == 1

    def _branching_edge(self, graph: GadgetGraph, optimum: Optimum) -> int:
        """The edge whose weaker branch gains most. Gains are measured once, as they vary little."""
        edges: list[int] = branching_candidates(graph, optimum).tolist()
        if not edges:
            raise SolverError("all edges are fixed, yet the duals do not prove their cost")
        for edge in [edge for edge in edges if edge not in self.gains][: tuning.PROBES_PER_NODE]:
            out, taken = (self._gain(graph, optimum, edge, is_in) for is_in in (False, True))
            self.gains[edge] = out, taken
        room = float(self.state.best_cost - optimum.value)

        def score(edge: int) -> float:
            low, high = sorted(min(gain, room) for gain in self.gains[edge])
            # The product rewards gains on both sides; the small terms break ties at 0.
            return (low + 0.01 * high + 0.01) * (high + 0.01)

        return max((edge for edge in edges if edge in self.gains), key=score)

    def _gain(self, graph: GadgetGraph, optimum: Optimum, edge: int, is_in: bool) -> float:
        probe = add_gadgets(self.state, _child(graph, ((edge, is_in),)))
        if isinstance(probe, TooRestricted):
            return math.inf
        return float(max(probe.value - optimum.value, Fraction(0)))


def _child(parent: GadgetGraph, choices: Choices) -> GadgetGraph:
    """A copy with more edges fixed, and with the gadgets that this makes room for."""
    child = parent.copy()
    if choices:
        edges, are_in = np.array(choices).T
        required, forbidden = edges[are_in == 1], edges[are_in == 0]
        child.fix(required, forbidden)
        child.drop_penalties(touching(child.penalised, forbidden))
        freed = parent.triangles[touching(parent.triangles, required)]
        give_gadgets(child, freed[~touching(freed, child.problem.forbidden)])
        give_gadgets(child, child.penalised)
    return child


def branching_candidates(graph: GadgetGraph, optimum: Optimum) -> IntArray:
    """Unfixed edges of the triangles that cause the gap, preferring those within a gadget.

    Failing that, any unfixed edge keeps the tree complete.
    """
    under_two = among(graph.penalised, optimum.edge_ids).sum(axis=1) < 2
    triangles = np.vstack([optimum.violated, graph.penalised[under_two], optimum.disputed])
    fixed = np.concatenate([graph.problem.required, graph.problem.forbidden])
    shared = triangles[among(triangles, graph.triangles)]
    for edges in (shared, triangles):
        if len(edges := without(distinct(edges), fixed)):
            return edges
    problem = graph.problem
    unusable = problem.graph.edge_count - problem.usable_count
    first_edges = np.arange(min(unusable + len(problem.required) + 1, problem.graph.edge_count))
    return without(problem.usable(first_edges), fixed)[:1]
