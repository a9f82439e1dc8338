"""Choose between the two ways to a solution: repair, or in a crowd the local search."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .. import tuning
from ..relaxation import Optimum, Relaxation
from .local_search import Annealer, LocalSearch
from .repair import repair, widen_at_triangles


class Heuristics:
    """Looks for solutions near the latest optimum of a relaxation, and offers them to its state."""

    def __init__(self, relaxation: Relaxation, optimum: Optimum) -> None:
        self._relaxation, self._optimum, self._state = relaxation, optimum, relaxation.state

    @cached_property
    def is_crowd(self) -> bool:
        """Whether there are many conflicts at vertices of degree 3 or more, where they cluster."""
        problem = self._relaxation.problem
        conflicts = np.vstack([self._optimum.violated, self._relaxation.penalised])
        if len(conflicts) < tuning.LEAST_CROWD:
            return False
        is_high = problem.degrees_in(self._optimum.edge_ids) > 2
        count = int(is_high[problem.graph.ends(conflicts)].any(axis=(1, 2)).sum())
        return count >= max(tuning.LEAST_CROWD, tuning.CROWD_PER_VERTEX * is_high.sum())

    @cached_property
    def _search(self) -> LocalSearch:
        return LocalSearch(self._state, self._relaxation.core, self._optimum.edge_ids)

    def find_quickly(self) -> bool:
        """Work only at the triangles. Returns whether that gave a better solution."""
        cost = self._state.best_cost
        self._search.remove_triangles()
        return self._state.best_cost < cost

    def find_first(self, has_quick_one: bool) -> None:
        """Find the solution that the proof starts from."""
        if self.is_crowd:
            self.find_quickly()
            self._relaxation.check_duals(self._optimum)  # For a run that is stopped meanwhile.
            self._search.anneal_while_it_pays()
            return
        widen_at_triangles(self._relaxation, self._optimum)
        if not has_quick_one:
            self.improve()

    def improve(self) -> None:
        """Make one attempt at a better solution. In a crowd, repair is only the last resort."""
        if not len(self._optimum.violated):
            return
        if self.is_crowd:
            self.find_quickly()
            self._search.anneal()
        if not self.is_crowd or self._state.best is None:
            repair(self._relaxation, self._optimum)

    def background(self) -> Callable[[], None]:
        """What to call between the steps of a long proof. In a crowd it finds the solutions."""
        return Annealer(self._state, self._search) if self.is_crowd else lambda: None
