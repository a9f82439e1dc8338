"""Graphs whose edges follow from a rule, and are never listed."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from ..arrays import BoolArray, IntArray
from .graph import Graph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImpliedGraph(Graph):
    """Each pair of vertices that the rule joins has an edge id, even if its edge is absent."""

    @abstractmethod
    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        """Which pairs of vertices have an edge id."""

    @abstractmethod
    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The ids of pairs that have one, for two vertex arrays that broadcast together."""

    @abstractmethod
    def random_edges(self, rng: np.random.Generator, per_vertex: int) -> IntArray:
        """The ids of some edges at every vertex."""
