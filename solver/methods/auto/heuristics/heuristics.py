"""Choose between the two ways to a solution: repair, or in a crowd the local search."""

import math
from collections.abc import Callable
from functools import cached_property

from .. import tuning
from ..relaxation import Optimum, Relaxation
from .local_search import Annealer, LocalSearch
from .repair import repair, repair_side_rows, widen_at_triangles


class Heuristics:
    """Looks for solutions near the latest optimum of a relaxation, and offers them to its state."""

    def __init__(self, relaxation: Relaxation, optimum: Optimum) -> None:
        self._relaxation, self._optimum, self._state = relaxation, optimum, relaxation.state

    @cached_property
    def is_crowd(self) -> bool:
        return self._relaxation.crowding(self._optimum) >= tuning.LEAST_CROWD

    @cached_property
    def _search(self) -> LocalSearch:
        relaxation = self._relaxation
        return LocalSearch(
            self._state, relaxation.core, self._optimum.edge_ids, relaxation.multipliers
        )

    def find_quickly(self) -> None:
        """Work only at the triangles."""
        self._search.remove_triangles()

    def prepare(self) -> None:
        """Get the core ready for repairs. In a crowd, find the solution that the proof needs."""
        if not self.is_crowd:
            widen_at_triangles(self._relaxation, self._optimum)
            return
        self.find_quickly()
        self._relaxation.check_duals(self._optimum)  # For a run that is stopped meanwhile.
        self._search.anneal_while_it_pays()

    def improve(self) -> None:
        """Make one attempt at a better solution. In a crowd, repair is only the last resort."""
        if not len(self._optimum.violated):
            return
        if self.is_crowd:
            self.find_quickly()
            self._search.anneal()
        if not self.is_crowd or self._state.best is None:
            repair(self._relaxation, self._optimum)

    def meet_side_constraints(self) -> Callable[[], None]:
        """Repair and anneal once, and return what to call between the steps of a proof.

        Of lazy constraints, too few are known for an annealing to end in a solution.
        """
        side = self._state.problem.side
        assert side is not None
        repair_side_rows(self._relaxation, self._optimum)
        if not side.stated_rows or self._state.is_settled:
            return self.background()
        self._search.anneal()
        most = math.inf if self.is_crowd else tuning.CREDIT_PER_SIDE_ROW * side.stated_rows
        return Annealer(self._state, self._search, most)

    def background(self) -> Callable[[], None]:
        """What to call between the steps of a long proof. In a crowd it finds the solutions."""
        return Annealer(self._state, self._search) if self.is_crowd else lambda: None
