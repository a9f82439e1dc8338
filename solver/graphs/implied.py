"""Graphs whose edges follow from a rule, and are never listed."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import BoolArray, IntArray
from .graph import Graph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImpliedGraph(Graph):
    """Each pair of vertices that the rule joins has an edge id, even if its edge is absent.

    Attributes:
        absent: For each edge id, whether there is no such edge. None if all are there.
    """

    absent: BoolArray | None = None

    @cached_property
    def present_count(self) -> int:
        return self.edge_count - (0 if self.absent is None else int(np.count_nonzero(self.absent)))

    def lacks(self, edge_ids: IntArray) -> BoolArray:
        return super().lacks(edge_ids) if self.absent is None else self.absent[edge_ids]

    @abstractmethod
    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        """Which pairs of vertices have an edge id."""

    @abstractmethod
    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The ids of pairs that have one, for two vertex arrays that broadcast together."""

    @abstractmethod
    def random_edges(self, rng: np.random.Generator, per_vertex: int) -> IntArray:
        """The ids of some edges at every vertex."""
