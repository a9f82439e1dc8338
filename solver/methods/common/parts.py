"""Keep track of the independent parts that a fixing leaves, and put their findings together."""

import math

import numpy as np

from ...arrays import IntArray, among, distinct, no_ids
from ...results.state import SolveState
from . import tuning
from .fixing import Fixing, Part, components


class Parts:
    """A ``SolveState`` for each part. Each starts from the best solution, if the fixing allows it.

    Use it in a ``with`` block: all that was found is passed on to the whole, however it ends.
    Bounds are passed on only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """

    def __init__(
        self, whole: SolveState, fixing: Fixing, least_edges: int, *, exhaustive: bool = True
    ) -> None:
        self._whole, self._chosen, self._exhaustive = whole, fixing.chosen, exhaustive
        self._next_assembly = math.inf
        self.parts: list[Part] = []
        self.states: list[SolveState] = []
        for part in components(whole.problem, fixing, least_edges):
            whole.tick()
            self.parts.append(part)
            self.states.append(SolveState(part.problem, whole.clock, whole.stats, self._notify))
        if whole.best is not None and fixing.allows(whole.best):
            self._start_from(whole.best)
        self._next_assembly = 0.0

    def __enter__(self) -> "Parts":
        return self

    def __exit__(self, *exception: object) -> None:
        self._assemble()

    def own_ids(self, edge_ids: IntArray) -> list[IntArray]:
        """For each part, its own ids for those of the edges that it has."""
        found = among(np.concatenate([no_ids(), *(p.edge_ids for p in self.parts)]), edge_ids)
        stops = np.cumsum([len(part.edge_ids) for part in self.parts], dtype=np.int64)
        return [np.flatnonzero(piece) for piece in np.split(found, stops)[:-1]]

    def _start_from(self, solution: IntArray) -> None:
        for state, edge_ids in zip(self.states, self.own_ids(solution), strict=True):
            self._whole.tick()
            state.offer(edge_ids)

    def _notify(self, changed: bool) -> None:
        clock = self._whole.clock
        if changed and (started := clock.elapsed) >= self._next_assembly:
            self._assemble()
            self._next_assembly = started + (clock.elapsed - started) / tuning.ASSEMBLY_SHARE
        else:
            self._whole.notify(False)

    def _assemble(self) -> None:
        whole, pairs = self._whole, list(zip(self.parts, self.states, strict=True))
        pieces = [part.edge_ids[state.best] for part, state in pairs if state.best is not None]
        if len(pieces) == len(pairs):
            whole.offer(distinct(self._chosen, *pieces))
        if not self._exhaustive:
            return
        # A part's required edges are among the chosen, which are counted once, for the whole.
        bounds = [state.bound - part.required_cost for part, state in pairs]
        bound = math.inf if math.inf in bounds else whole.problem.cost(self._chosen) + sum(bounds)
        by_mip = any(state.trusted_solver == "mip" for state in self.states)
        whole.trust(bound, "mip" if by_mip else "branching")
