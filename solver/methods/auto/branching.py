"""Exact branch and bound on the warm engine.

A *conflict* is a violated triangle that shares an edge with another one's gadget. Without that
edge neither triangle can be completed. With it, each needs only a gadget on its other two edges,
and those do not overlap. So branching on the shared edge removes the conflict. Each node moves its
gadgets anew, since a fixed edge can make another family the best, and adjusts the penalties at that
edge. Every bound that prunes a node has passed the checker.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, distinct, without
from ...certificate.duals import Duals
from ...certificate.proof import MAX_DEPTH, Branch
from ...errors import SolverError
from ...infeasibility.obstacles import fixed_edges_obstacle
from ...set_rows import SetRows
from ...tracking.proof_tree import ProofNode, ProofTree
from ...tracking.state import SolveState, round_up
from ..common.turns import Turns
from . import tuning
from .relaxation import (
    Choices,
    GadgetRelaxation,
    Infeasible,
    Optimum,
    TooRestricted,
    move_gadgets,
    retune_penalties,
    tune_multipliers,
)
from .search import Search, Solved

_MOST_CHOICES = MAX_DEPTH // 2  # The other half is for the splits above the tree.


@dataclass(order=True)
class _Node:
    estimate: float
    bound: int | float = field(compare=False)
    choices: Choices = field(compare=False)
    relaxation: GadgetRelaxation | None = field(compare=False)
    proof: ProofNode = field(compare=False)


def branch(search: Search) -> Turns:
    """A tree that outgrows its limit is given up: after a fresh start, more gets fixed."""
    tree = BranchAndBound(search.relaxation)
    yield from tree.explore(search.node_limit)
    if not search.state.is_settled:
        tree.recorder.give_back_room()
        search.node_limit *= tuning.NODE_LIMIT_GROWTH
        if not search.is_crowd:  # Without penalties on triangles, the gadgets can move again.
            search.relaxation.graph.drop_penalties(search.relaxation.graph.is_triangle)


class BranchAndBound:
    """Takes the open node with the best estimate, and follows its better children down to a leaf.

    Attributes:
        gains: By how much leaving out, and choosing, each probed edge raised the optimum.
    """

    def __init__(self, root: GadgetRelaxation) -> None:
        self.state, self.root = root.state, root
        self.recorder = _Recorder(root.state)
        self.open = [_Node(-math.inf, -math.inf, (), None, self.recorder.root)]
        self.gains: dict[int, tuple[float, float]] = {}
        self.visited = 0

    def explore(self, node_limit: float = math.inf) -> Iterator[Solved | None]:
        """Work until the problem is settled or has had that many nodes. Yields their optima."""
        state = self.state
        state.record_solver("branching")
        with state.clock.phase("branching"):
            while self.open and self.visited < node_limit and not state.is_settled:
                yield from self._visit(heapq.heappop(self.open))
                bound = min((node.bound for node in self.open), default=math.inf)
                self.recorder.report(min(bound, state.best_cost))
                yield None

    def _visit(self, node: _Node) -> Iterator[Solved]:
        """Prune a node, or branch."""
        state, relaxation = self.state, node.relaxation
        if node.bound >= state.best_cost:
            return
        self.visited += 1
        state.stats.nodes += 1
        relaxation = relaxation or self.root.with_choices(node.choices)
        if obstacle := fixed_edges_obstacle(relaxation.problem):
            self.recorder.record_bound(node.proof, obstacle.ray, math.inf)
            return
        optimum = relaxation.add_gadgets()
        if isinstance(optimum, Optimum):
            for moved in move_gadgets(relaxation, optimum):
                optimum = moved
            optimum = retune_penalties(relaxation, optimum, node.choices[-1:])
        if isinstance(optimum, TooRestricted) or self._is_worth_checking(optimum):
            checked = _bound(relaxation)
            if isinstance(checked, Infeasible):
                self.recorder.record_bound(node.proof, checked.ray, math.inf)
                return
            optimum = checked
            if round_up(checked.bound) > node.bound:
                node.bound = round_up(checked.bound)
                self.recorder.record_bound(node.proof, checked.duals, node.bound)
        if node.bound < state.best_cost:
            yield relaxation, optimum
        if node.bound < state.best_cost:
            self._branch(node, relaxation, optimum)

    def _branch(self, node: _Node, relaxation: GadgetRelaxation, optimum: Optimum) -> None:
        """The better child takes over the engine, and comes next. The other may get a copy."""
        edge = self._branching_edge(relaxation, optimum)
        proofs = self.recorder.record_branch(node.proof, edge, len(node.choices))
        estimates = [float(optimum.estimate) + gain for gain in self.gains[edge]]
        first, second = sorted(
            _Node(estimate, node.bound, (*node.choices, (edge, is_in)), None, proof)
            for is_in, estimate, proof in zip((False, True), estimates, proofs, strict=True)
        )
        if (len(self.open) + 1) * len(relaxation.graph.original_edges) <= tuning.MOST_STORED_EDGES:
            second.relaxation = relaxation.with_choices(second.choices[-1:])
        relaxation.choose(first.choices[-1:])
        first.relaxation, first.estimate = relaxation, -math.inf
        for child in (first, second):
            heapq.heappush(self.open, child)

    def _is_worth_checking(self, optimum: Optimum) -> bool:
        if round_up(optimum.estimate) >= self.state.best_cost:
            return True
        return not len(optimum.faults) or self.visited % tuning.TURNS_PER_CHECK == 1

    def _branching_edge(self, relaxation: GadgetRelaxation, optimum: Optimum) -> int:
        """The edge whose weaker branch gains most. Gains are measured once, as they vary little."""
        edges: list[int] = _candidates(relaxation, optimum).tolist()
        if not edges:
            raise SolverError("all edges are fixed, yet the duals do not prove their cost")
        for edge in [edge for edge in edges if edge not in self.gains][: tuning.PROBES_PER_NODE]:
            out, taken = (self._gain(relaxation, optimum, edge, is_in) for is_in in (False, True))
            self.gains[edge] = out, taken
        room = float(self.state.best_cost - optimum.estimate)

        def score(edge: int) -> float:
            low, high = sorted(min(gain, room) for gain in self.gains[edge])
            # The product rewards gains on both sides; the small terms break ties at 0.
            return (low + 0.01 * high + 0.01) * (high + 0.01)

        return max((edge for edge in edges if edge in self.gains), key=score)

    def _gain(
        self, relaxation: GadgetRelaxation, optimum: Optimum, edge: int, is_in: bool
    ) -> float:
        child = relaxation.with_choices(choices := ((edge, is_in),))
        if isinstance(probe := child.solve(), Optimum):
            probe = retune_penalties(child, probe, choices)
        if isinstance(probe, TooRestricted):
            return math.inf
        return float(max(probe.estimate - optimum.estimate, Fraction(0)))


def _bound(relaxation: GadgetRelaxation) -> Optimum | Infeasible:
    """A node's checked bound. With side rows, it also has edges to branch on that serve them."""
    problem, side = relaxation.problem, relaxation.problem.side
    if side is None:
        return relaxation.prove_bound(tuning.BRIEF_SWAP_PATIENCE)
    if len(problem.required) == problem.usable_count:
        relaxation.graph.set_multipliers(0 * relaxation.multipliers)
    if isinstance(optimum := tune_multipliers(relaxation, briefly=True), Infeasible):
        return optimum
    rows = np.flatnonzero(side.violated_by(optimum.edge_ids)).tolist()
    remedies = (side.remedies(row, optimum.edge_ids) for row in rows)
    open_ones = [problem.usable(without(edges, problem.required)) for edges in remedies]
    if not all(map(len, open_ones)):
        obstacle = fixed_edges_obstacle(problem)  # There is none if the row is too loose to tell.
        return Infeasible(obstacle.ray if obstacle else None)
    if rows and not len(optimum.wavering):
        return replace(optimum, wavering=min(open_ones, key=len))
    return optimum


def _candidates(relaxation: GadgetRelaxation, optimum: Optimum) -> IntArray:
    """Unfixed edges of the rows that cause the gap, preferring those within a gadget.

    Failing that, any unfixed edge keeps the tree complete.
    """
    graph = relaxation.graph
    slack = graph.rows[graph.rows.held(optimum.edge_ids) < graph.limits]
    causes = distinct(optimum.violated, optimum.cycles.edges, slack.edges, optimum.disputed)
    fixed = np.concatenate([relaxation.problem.required, relaxation.problem.forbidden_edges])
    for edges in (causes[among(causes, relaxation.graph.triangles)], causes, optimum.wavering):
        if len(edges := without(distinct(edges), fixed)):
            return edges
    problem = relaxation.problem
    unusable = problem.graph.edge_count - problem.usable_count
    first_edges = np.arange(min(unusable + len(problem.required) + 1, problem.graph.edge_count))
    return without(problem.usable(first_edges), fixed)[:1]


class _Recorder:
    """Records the tree as a proof, for as long as a certificate has room for it.

    Once a step is missing, the state keeps the proof so far.

    Attributes:
        is_complete: Whether every step so far is recorded.
    """

    def __init__(self, state: SolveState) -> None:
        self.root, self.is_complete = ProofNode(), True
        self._state = state
        self._triangles: dict[tuple[int, ...], None] = {}
        self._sets, self._bytes, self._steps = SetRows(), 0, 0

    def give_back_room(self) -> None:
        """For a tree that is given up. A certificate holds it or its successor, never both."""
        self._state.policy.free_bytes += self._bytes
        self._state.policy.free_steps += self._steps

    def _admit(self, duals: Duals | None = None) -> bool:
        self._bytes, self._steps = self._bytes + self._state.policy.admit(duals), self._steps + 1
        return self._state.policy.has_room

    def record_bound(self, node: ProofNode, duals: Duals | None, bound: int | float) -> None:
        """The checker has accepted the duals. None stands for a proof that took more than duals."""
        self.is_complete = self.is_complete and self._admit(duals) and duals is not None
        if self.is_complete and duals is not None:
            node.duals, node.bound = duals, bound
            self._triangles |= dict.fromkeys(map(tuple, duals.triangles.tolist()))
            if duals.ray and duals.sets:
                self._sets = (self._sets + duals.sets).distinct()

    def record_branch(self, node: ProofNode, edge: int, depth: int) -> list[ProofNode]:
        """Returns the nodes without the edge and with it."""
        children = [ProofNode(), ProofNode()]
        self.is_complete = self.is_complete and depth < _MOST_CHOICES and self._admit()
        if self.is_complete:
            node.move, node.children = Branch(edge), children
        return children

    def report(self, bound: int | float) -> None:
        """Pass on the least bound of the leaves. One without a proof waits until it is final."""
        state = self._state
        if not self.is_complete:
            state.trust(bound if bound >= state.best_cost else -math.inf, "branching")
        elif bound > state.proved_bound:
            triangles = np.array(list(self._triangles), dtype=np.int64).reshape(-1, 3)
            state.adopt(ProofTree(self.root, bound, triangles, self._sets))
