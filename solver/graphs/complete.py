"""Complete graphs, whose edges are implied and never listed."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, FloatArray, IntArray
from ..arrays.loops import kd_order, least_in_rows
from ..geometry.boxes import LEAF_SIZE, Boxes
from ..geometry.near_pairs import Pairs, batches, near_pairs, opposite_pairs
from .edge_filter import EdgeFilter
from .graph import Excludes, Graph
from .implied import ImpliedGraph

_TILE, _COLUMNS = 128, 2048


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Complete(ImpliedGraph):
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

    @cached_property
    def spatial_order(self) -> IntArray:
        """An order of the vertices in which runs lie close together, as far as that is known."""
        points = self.embedding()
        return np.arange(self.vertex_count) if points is None else kd_order(points, LEAF_SIZE)

    @cached_property
    def boxes(self) -> Boxes:
        """Over the embedding, which the graph must have."""
        points = self.embedding()
        assert points is not None
        return Boxes.around(points, self.spatial_order)

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray | None:
        """For each of ``others``, at most the least ``sign * weight`` between it and the tile.

        None if that is no quicker to find than the weights themselves.
        """
        return None

    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        low, high = np.minimum(tails, heads), np.maximum(tails, heads)
        ids: IntArray = self._first_ids[low] + (high - low - 1)
        return ids

    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        return np.not_equal(tails, heads)

    def _random_edges(self, rng: np.random.Generator, per_vertex: int) -> IntArray:
        count = self.vertex_count
        tails = np.arange(count)[:, None]
        heads = (tails + rng.integers(1, count, size=(count, per_vertex))) % count
        return self.edge_ids(tails, heads).ravel()

    def degrees(self) -> IntArray:
        return np.full(self.vertex_count, self.vertex_count - 1, dtype=np.int64)

    def ends(self, edge_ids: IntArray) -> IntArray:
        # Counted from the last edge, the rows have 1, 2, 3, ... edges. The root is exact to well
        # within the gap between two squares, as ids stay below 2^46.
        later_rows = (np.sqrt(8 * (self.edge_count - edge_ids) - 7) - 1) / 2
        low = self.vertex_count - 2 - later_rows.astype(np.int64)
        return np.stack([low, edge_ids - self._first_ids[low] + low + 1], axis=-1)

    def weights(self, edge_ids: IntArray) -> IntArray:
        ends = self.ends(edge_ids)
        return self.pair_weights(ends[..., 0], ends[..., 1])

    def weighted_by_ends(self, marks: NDArray[np.int8], base: int = 0) -> Graph:
        kept = ("labels", "name", "required", "coordinates", "vertex_data", "absent", "reading")
        shape = {name: getattr(self, name) for name in kept}
        return _WeightedByEnds(
            **shape, marks=marks.astype(np.int64), base=base, points=self.embedding()
        )

    def quick_tour(self) -> IntArray:
        return self.edge_ids(self.spatial_order, np.roll(self.spatial_order, 1))

    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        if (points := self.embedding()) is None:
            return self._cheapest_pairs(wanted, sign, excludes)
        return opposite_pairs(points, wanted) if sign < 0 else near_pairs(self.boxes, wanted)

    def _cheapest_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        size = self.vertex_count
        for vertices, count in batches(wanted, size):
            # Each row starts after its own vertex, so that ties spread over all vertices.
            others = (vertices[:, None] + np.arange(1, size)) % size
            costs = (sign * self.pair_weights(vertices[:, None], others)).astype(np.float64)
            if excludes is not None:
                costs[excludes(self.edge_ids(vertices[:, None], others))] = np.inf
            cheapest = least_in_rows(costs, count)
            yield np.repeat(vertices, count), np.take_along_axis(others, cheapest, axis=1).ravel()

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        """Each tile of vertices is compared with all later ones."""
        order, reach, margin = self.spatial_order, wanted.reach, wanted.margin
        for start in range(0, len(order), _TILE):
            tile, ranks = order[start : start + _TILE], np.arange(start, len(order))
            if (floors := self.weight_floors(tile, order[start:], wanted.sign)) is not None:
                most_reach = reach[tile].max() + reach[order[start:]]
                ranks = ranks[wanted.costs(wanted.sign * floors) < most_reach + margin]
            for first in range(0, max(len(ranks), 1), _COLUMNS):
                later = ranks[first : first + _COLUMNS]
                heads = order[later]
                costs = wanted.costs(self.pair_weights(tile[:, None], heads))
                close = costs - reach[tile, None] < reach[heads] + margin
                rows, columns = np.nonzero(close & (start + np.arange(len(tile))[:, None] < later))
                pairs = np.column_stack([tile[rows], heads[columns]])
                yield self.edge_ids(*pairs[wanted.test.passes(pairs, costs[rows, columns])].T)

    @cached_property
    def _first_ids(self) -> IntArray:
        low = np.arange(self.vertex_count)
        return low * (2 * self.vertex_count - low - 1) // 2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _WeightedByEnds(Complete):
    marks: IntArray
    base: int
    points: FloatArray | None  # They say nothing of the weights, but give a core in linear time.

    @property
    def weight_ceiling(self) -> int:
        return self.base + 2 * int(self.marks.max(initial=0))

    @property
    def weight_range(self) -> tuple[float, float]:
        return 0.0, float(self.weight_ceiling)

    def embedding(self) -> FloatArray | None:
        return self.points

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        return self.base + self.marks[tails] + self.marks[heads]

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray:
        floors: IntArray = sign * (self.base + self.marks[others]) + (sign * self.marks[tile]).min()
        return floors
