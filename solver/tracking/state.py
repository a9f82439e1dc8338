"""The best solution and bound of a run so far.

Every solution and every set of duals passes the checker on its way in, and so does each step of a
proof tree. Only SCIP's bounds, and those of a search too large to record, are taken on trust.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arrays import IntArray, no_triangles
from ..certificate.bound import Visitor, trivial_duals
from ..certificate.checker import matching_fault, proved_bound
from ..certificate.duals import Duals, Exact
from ..certificate.proof import Proof
from ..errors import CertificateError, SolverError
from ..problem import Problem
from ..results.stats import Stats
from ..set_rows import SetRows
from ..weights.capping import Remainder
from .clock import Clock, OutOfTime
from .proof_tree import ProofNode, ProofPolicy, ProofTree

_HEARTBEAT_SECONDS = 0.25  # Often enough for a live progress line.


class SolveState:
    """Methods report here, in integer costs, and call ``tick`` often.

    Attributes:
        best: The sorted edge ids of the cheapest solution so far.
        best_cost: Its cost; infinite without one.
        duals: The duals behind ``checked_bound``.
        checked_bound: The best bound from duals alone; infinite for a ray.
        tree: The proof of a better bound than that, by fixing, splitting and branching.
        proved_bound: The better of the two, rounded up: what a certificate can hold.
        trusted_bound: The best bound that is taken on trust, from ``trusted_solver``.
        leeway: The gap within which SCIP could not tell solutions apart, if the run ends with one.
    """

    def __init__(
        self,
        problem: Problem,
        clock: Clock | None = None,
        stats: Stats | None = None,
        notify: Callable[[bool], None] = lambda changed: None,
        policy: ProofPolicy | None = None,
    ) -> None:
        self.policy = policy or ProofPolicy()
        self.problem = problem
        self.clock = clock or Clock()
        self.stats = stats or Stats()
        self.notify = notify
        self.best: IntArray | None = None
        self.best_cost: int | float = math.inf
        self.duals: Duals | None = None
        self.checked_bound: Fraction | float = -math.inf
        self.tree: ProofTree | None = None
        self.proved_bound: int | float = -math.inf
        self.trusted_bound: int | float = -math.inf
        self.trusted_solver: str | None = None
        self.leeway, self._next_heartbeat = 0, 0.0

    @property
    def bound(self) -> int | float:
        """No solution costs less. Costs are integers, so it is rounded up."""
        return max(self.proved_bound, self.trusted_bound)

    @property
    def is_settled(self) -> bool:
        """Whether the best solution is proved optimal, or the problem infeasible."""
        return self.bound + self.leeway >= self.best_cost

    @property
    def certified(self) -> bool:
        """Whether the problem is settled with nothing taken on trust."""
        return self.proved_bound >= self.best_cost

    def proof(self) -> Proof | None:
        """That of ``proved_bound``, if there is such a bound."""
        if self.tree is None:
            return None if self.duals is None else Proof(self.duals)
        return Proof(self.duals or trivial_duals(self.problem), self.tree.steps())

    def proof_tree(self) -> ProofTree:
        """The same as a tree, for a larger proof to hold."""
        if self.tree is not None:
            return self.tree
        triangles = no_triangles() if self.duals is None else self.duals.triangles
        sets = self.duals.sets if self.duals and self.duals.ray else SetRows()
        root = ProofNode(self.duals, self.proved_bound)
        return ProofTree(root, self.proved_bound, triangles, sets)

    def for_subproblem(self, problem: Problem) -> "SolveState":
        """A fresh state for another problem of the same run."""
        return SolveState(
            problem, self.clock, self.stats, lambda _: self.notify(False), self.policy
        )

    def tick(self, with_grace: bool = False) -> None:
        """Report progress now and then, and raise ``OutOfTime`` once the limit has passed.

        Work on a first bound or solution may run on ``with_grace``.
        """
        elapsed = self.clock.elapsed
        if elapsed >= self.clock.limit - self.clock.reserve + with_grace * self.clock.grace:
            raise OutOfTime
        if elapsed >= self._next_heartbeat:
            self._next_heartbeat = elapsed + _HEARTBEAT_SECONDS
            self.notify(False)

    def record_solver(self, solver: str) -> None:
        """Record that a solver takes part."""
        if solver not in self.stats.solvers:
            self.stats.solvers.append(solver)

    def offer(self, edge_ids: IntArray) -> None:
        """Keep a solution if it is the best so far.

        An edge set may fail the side constraints here. To offer any other non-solution is a fault.
        """
        cost = self.problem.cost(edge_ids)
        if cost >= self.best_cost:
            return
        with self.clock.phase("check"):
            if fault := matching_fault(self.problem, edge_ids):
                raise SolverError(f"a method gave an invalid solution: {fault}")
        if self.problem.side is None or self.problem.side.passes(edge_ids):
            self.best, self.best_cost = np.sort(edge_ids), cost
            self._changed()

    def prove(self, duals: Duals, visit: Visitor | None = None) -> Fraction:
        """Have the checker evaluate duals over all edges, and keep them if they are the best."""

        def visit_in_time(edge_ids: IntArray, reduced_costs: Exact) -> None:
            self.tick(with_grace=self.duals is None)
            if visit is not None:
                visit(edge_ids, reduced_costs)

        try:
            with self.clock.phase("check"):
                value = proved_bound(self.problem, duals, visit_in_time)
        except CertificateError as error:
            raise SolverError(f"a method gave invalid duals: {error}") from error
        bound = (math.inf if value > 0 else -math.inf) if duals.ray else value
        if bound > self.checked_bound or bound == math.inf:  # A later ray is a simpler one.
            self.duals, self.checked_bound = duals, bound
            if round_up(bound) >= self.proved_bound:
                self.tree, self.proved_bound = None, round_up(bound)
            self._changed()
        return value

    def adopt(self, tree: ProofTree) -> None:
        """Keep a proof tree if its bound is the best. The checker has accepted all its duals."""
        if tree.bound > self.proved_bound:
            self.tree, self.proved_bound = tree, tree.bound
            self._changed()

    def trust(self, bound: int | float, solver: str) -> None:
        """Record, unchecked, that by "mip" or "branching" no solution costs less than ``bound``."""
        if bound > self.bound and not (self.policy.exact and solver == "mip"):
            self.trusted_bound, self.trusted_solver = bound, solver
            self._changed()

    def _changed(self) -> None:
        if self.bound > self.best_cost:
            raise SolverError(f"the bound {self.bound} exceeds a solution's cost {self.best_cost}")
        self.notify(True)

    def accept_resolution(self) -> None:
        """End at the gap that SCIP has left, if it is in the last digits of rounded weights."""
        problem, unit = self.problem, self.problem.graph.unit
        if self.is_settled or self.policy.exact or self.best is None or self.bound == -math.inf:
            return
        is_rounded = unit.rounded and not isinstance(unit.rule, Remainder)
        if is_rounded and problem.rounding_is_negligible(self.best, int(self.bound)):
            self.leeway, self.trusted_solver = int(self.best_cost - self.bound), "mip"


@dataclass(frozen=True)
class Attempt:
    """The user's problem under one rounding of its weights.

    Attributes:
        remainder: The solved problem of the remainders (see ``weights/capping.py``), which shows
            that capping has raised no solution's cost. None if no remainder is negative.
        counting: For ``cardinality="max"``, the problem of the most edges.
    """

    state: SolveState
    remainder: SolveState | None = None
    counting: SolveState | None = None

    @property
    def states(self) -> list[SolveState]:
        """Those that the bound rests on."""
        return list(filter(None, (self.state, self.remainder, self.counting)))


def round_up(bound: Fraction | float) -> int | float:
    """The least integer cost that a bound allows; an infinite bound stays as it is."""
    return bound if isinstance(bound, float | int) else math.ceil(bound)
