"""What the steps of "auto" share."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

from ...certificate.fixing import Fixing
from ...tracking.state import SolveState
from . import tuning
from .heuristics import LocalSearch
from .relaxation import GadgetRelaxation, Infeasible, Optimum

Solved = tuple[GadgetRelaxation, Optimum]
"""A relaxation with its optimum, which holds until the exact steps have their next turn."""

Splitting = Generator[None, None, Fixing | None]
"""The turns of a step that may end with a fixing to split by."""


@dataclass(eq=False)
class Search:
    """The exact steps write here, and the steps beside them read.

    Attributes:
        relaxation: That of the problem, or of the part to which fixing has cut it down.
        optimum: Its last one with a checked bound, or that of a new crowd.
        latest: What the last turn of the exact steps showed, if no other step has taken it.
        root: A copy of the first relaxation that has multipliers for the side rows.
        node_limit: That of the next search tree.
        is_crowd: Whether the conflicts of ``optimum`` are one.
        new_crowd: An optimum with one, which waits for its first solutions and penalties.
        scip_has_ended: Whether SCIP has said all that it can.
    """

    relaxation: GadgetRelaxation
    optimum: Optimum | None = None
    latest: Solved | None = None
    root: Solved | None = None
    node_limit: int = tuning.FIRST_NODE_LIMIT
    is_crowd: bool = False
    new_crowd: Optimum | None = None
    scip_has_ended: bool = False
    _local_search: LocalSearch | None = None

    @property
    def state(self) -> SolveState:
        return self.relaxation.state

    @property
    def local_search(self) -> LocalSearch:
        """One that lasts for as long as the relaxation does."""
        assert self.optimum is not None
        if self._local_search is None:
            self._local_search = LocalSearch(self.relaxation, self.optimum.edge_ids)
        return self._local_search

    def keep(self, outcome: Optimum | Infeasible) -> None:
        self.optimum = outcome if isinstance(outcome, Optimum) else None
        self.is_crowd = self.optimum is not None and self.relaxation.is_crowded(self.optimum)

    def go_on_in(self, part: GadgetRelaxation) -> None:
        self.relaxation, self._local_search = part, None
        self.keep(part.prove_bound())

    def take_latest(self) -> Solved | None:
        """None unless it has a fault to repair."""
        latest, self.latest = self.latest, None
        return latest if latest is not None and len(latest[1].faults) else None


Step = Callable[[Search], Generator[Solved | None, None, Fixing | None]]
