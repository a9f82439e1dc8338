"""Search the independent parts that a fixing leaves, and put their findings together."""

import math

import numpy as np

from trifree.methods.fixing import Fixing, Part, components
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray, no_ids
from trifree.reductions.lookup import among, distinct

_ASSEMBLY_SHARE = 0.05


class Parts:
    """A search for each part, which starts from the best solution where the fixing allows it.

    Use it in a ``with`` block: the whole hears of all that was found, however the block ends.
    Bounds are passed on only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """

    def __init__(
        self, whole: Search, fixing: Fixing, least_edges: int, *, exhaustive: bool = True
    ) -> None:
        self._whole, self._chosen, self._exhaustive = whole, fixing.chosen, exhaustive
        self._next_assembly = math.inf
        self.parts: list[Part] = []
        self.searches: list[Search] = []
        for part in components(whole.problem, fixing, least_edges):
            whole.tick()
            self.parts.append(part)
            self.searches.append(Search(part.problem, whole.clock, whole.stats, self._notify))
        if whole.best is not None and fixing.allows(whole.best):
            self._start_from(whole.best)
        self._next_assembly = 0.0

    def __enter__(self) -> "Parts":
        return self

    def __exit__(self, *exception: object) -> None:
        self._assemble()

    def held(self, edge_ids: IntArray) -> list[IntArray]:
        """For each part, its own ids for those of the edges that it has."""
        found = among(np.concatenate([no_ids(), *(p.edge_ids for p in self.parts)]), edge_ids)
        stops = np.cumsum([len(part.edge_ids) for part in self.parts], dtype=np.int64)
        return [np.flatnonzero(piece) for piece in np.split(found, stops)[:-1]]

    def _start_from(self, solution: IntArray) -> None:
        for search, edge_ids in zip(self.searches, self.held(solution), strict=True):
            self._whole.tick()
            search.offer(edge_ids)

    def _notify(self, changed: bool) -> None:
        """Assembling takes as long as the whole is large, so it gets a small share of the time."""
        clock = self._whole.clock
        if changed and (started := clock.elapsed) >= self._next_assembly:
            self._assemble()
            self._next_assembly = started + (clock.elapsed - started) / _ASSEMBLY_SHARE
        else:
            self._whole.notify(False)

    def _assemble(self) -> None:
        whole, pairs = self._whole, list(zip(self.parts, self.searches, strict=True))
        pieces = [part.edge_ids[search.best] for part, search in pairs if search.best is not None]
        if len(pieces) == len(pairs):
            whole.offer(distinct(self._chosen, *pieces))
        if not self._exhaustive:
            return
        # A part's required edges are among the chosen, which are counted once, for the whole.
        bounds = [search.bound - part.required_cost for part, search in pairs]
        bound = math.inf if math.inf in bounds else whole.problem.cost(self._chosen) + sum(bounds)
        by_mip = any(search.claimant == "mip" for search in self.searches)
        whole.claim(bound, "mip" if by_mip else "branching")
