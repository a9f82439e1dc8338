"""Graphs whose edges follow from a rule, and are never listed."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import BoolArray, IntArray, distinct
from ..geometry.near_pairs import Pairs
from .edge_filter import EdgeFilter
from .graph import Excludes, Graph

_SAMPLE_ROUNDS = 8


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImpliedGraph(Graph):
    """Each pair of vertices that the rule joins has an edge id, even if its edge is absent."""

    is_listed = False

    @abstractmethod
    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        """Which pairs of vertices have an edge id."""

    @abstractmethod
    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The ids of pairs that have one, for two vertex arrays that broadcast together."""

    @abstractmethod
    def _random_edges(self, rng: np.random.Generator, per_vertex: int) -> IntArray:
        """The ids of some edges at every vertex."""

    @abstractmethod
    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        """The ends of ``promising_edges``. A pair may come twice, or be one vertex twice."""

    def promising_edges(
        self, wanted: IntArray, sign: int, excludes: Excludes
    ) -> Iterator[IntArray]:
        wanted = np.minimum(wanted, self.degrees())
        for tails, heads in self._promising_pairs(wanted, sign, excludes):
            yield distinct(self.edge_ids(tails, heads)[tails != heads])

    def sample_edges(self, wanted: EdgeFilter, per_vertex: int, seed: int) -> Iterator[IntArray]:
        rng = np.random.default_rng(seed)
        return (self._random_edges(rng, per_vertex) for _ in range(_SAMPLE_ROUNDS))
