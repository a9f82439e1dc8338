"""Complete graphs, whose edges are implied and never listed."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, IntArray, among
from .graph import Graph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Complete(Graph):
    """One edge for each pair u < v, numbered (0, 1), (0, 2), ..., (1, 2), ... from 0."""

    @property
    def edge_count(self) -> int:
        return self.vertex_count * (self.vertex_count - 1) // 2

    @abstractmethod
    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The weights, in units, between two vertex arrays that broadcast together."""

    def embedding(self) -> FloatArray | None:
        """Points (n, d) that lie close together when their edge is light, if there are any."""
        return None

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray:
        """For each of ``others``, at most the least ``sign * weight`` between it and the tile."""
        floors: IntArray = (sign * self.pair_weights(tile[:, None], others)).min(axis=0)
        return floors

    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The ids of the edges between pairs of distinct vertices."""
        low, high = np.minimum(tails, heads), np.maximum(tails, heads)
        ids: IntArray = self._first_ids[low] + (high - low - 1)
        return ids

    def degrees(self) -> IntArray:
        return np.full(self.vertex_count, self.vertex_count - 1, dtype=np.int64)

    def ends(self, edge_ids: IntArray) -> IntArray:
        low = np.searchsorted(self._first_ids, edge_ids, side="right") - 1
        return np.stack([low, edge_ids - self._first_ids[low] + low + 1], axis=-1)

    def weights(self, edge_ids: IntArray) -> IntArray:
        ends = self.ends(edge_ids)
        return self.pair_weights(ends[..., 0], ends[..., 1])

    def unweighted(self, negated: IntArray) -> Graph:
        return _UnweightedComplete(
            labels=self.labels,
            required=self.required,
            coordinates=self.coordinates,
            vertex_data=self.vertex_data,
            negated=negated,
        )

    @cached_property
    def _first_ids(self) -> IntArray:
        low = np.arange(self.vertex_count)
        return low * (2 * self.vertex_count - low - 1) // 2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _UnweightedComplete(Complete):
    negated: IntArray

    @property
    def weight_ceiling(self) -> int:
        return 1

    @property
    def weight_range(self) -> tuple[float, float]:
        return -float(len(self.negated) > 0), 1.0

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        return 1 - 2 * among(self.edge_ids(tails, heads), self.negated)

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray:
        return np.full(len(others), -1)
