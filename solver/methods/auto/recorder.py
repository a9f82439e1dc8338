"""Record a branch-and-bound tree as a proof, for as long as a certificate has room for it."""

import math

import numpy as np

from ...certificate.duals import Duals
from ...certificate.proof import MAX_DEPTH, Branch
from ...results.proof_tree import ProofNode, ProofTree
from ...results.state import SolveState

_MOST_CHOICES = MAX_DEPTH // 2  # The other half is for the splits above the tree.


class Recorder:
    """Grows the proof of a search. Once a step is missing, the state keeps the proof so far.

    Attributes:
        is_complete: Whether every step so far is recorded.
    """

    def __init__(self, state: SolveState) -> None:
        self.root, self.is_complete = ProofNode(), True
        self._state = state
        self._triangles: dict[tuple[int, ...], None] = {}

    def record_bound(self, node: ProofNode, duals: Duals | None, bound: int | float) -> None:
        """The checker has accepted the duals. None stands for a proof that took more than duals."""
        self.is_complete = self.is_complete and self._state.policy.admit(duals)
        if duals is None:
            self.is_complete = False
        elif self.is_complete:
            node.duals, node.bound = duals, bound
            self._triangles |= dict.fromkeys(map(tuple, duals.triangles.tolist()))

    def record_branch(self, node: ProofNode, edge: int, depth: int) -> list[ProofNode]:
        """Returns the nodes without the edge and with it."""
        children = [ProofNode(), ProofNode()]
        self.is_complete = self.is_complete and depth < _MOST_CHOICES and self._state.policy.admit()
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
            state.adopt(ProofTree(self.root, bound, triangles))
