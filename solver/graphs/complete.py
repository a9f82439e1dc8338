"""Complete graphs, with one side or two, whose edges are implied and never listed."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, FloatArray, IntArray, distinct, kd_order, least_in_rows, no_ids
from ..geometry.boxes import LEAF_SIZE, Boxes
from ..geometry.near_pairs import Pairs, batches, near_pairs, opposite_pairs
from .edge_filter import EdgeFilter
from .graph import EXTRA_NEIGHBOURS, Excludes, Graph

_TILE, _COLUMNS = 128, 2048
_SAMPLE_ROUNDS = 8


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Complete(Graph):
    """An edge id for each pair u < v, or with two sides for each row u and column v.

    They are numbered by u and then by v, even where an edge is absent.
    """

    is_listed = False

    @property
    def edge_count(self) -> int:
        count, rows = self.vertex_count, self.row_count
        return count * (count - 1) // 2 if rows is None else rows * (count - rows)

    @property
    def sides(self) -> list[slice]:
        """The vertices of each. Those of the first are joined to those of the last."""
        count, rows = self.vertex_count, self.row_count
        return [slice(0, count)] if rows is None else [slice(0, rows), slice(rows, count)]

    @abstractmethod
    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The weights, in units, between two vertex arrays that broadcast together."""

    def embedding(self) -> FloatArray | None:
        """Points (n, d) that lie close together when their edge is light, if there are any."""
        return None

    @cached_property
    def spatial_order(self) -> IntArray:
        """The vertices, side by side, so that runs lie close together as far as that is known."""
        if (points := self.embedding()) is None:
            return np.arange(self.vertex_count)
        return np.concatenate([at.start + kd_order(points[at], LEAF_SIZE) for at in self.sides])

    @cached_property
    def boxes(self) -> list[Boxes]:
        """For each side, over the embedding, which the graph must have."""
        points = self.embedding()
        assert points is not None
        return [Boxes.around(points, self.spatial_order[side]) for side in self.sides]

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray | None:
        """For each of ``others``, at most the least ``sign * weight`` between it and the tile.

        None if that is no quicker to find than the weights themselves.
        """
        return None

    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The ids of pairs that have one, for two vertex arrays that broadcast together."""
        ids: IntArray = self._id_offsets[np.minimum(tails, heads)] + np.maximum(tails, heads)
        return ids

    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        """Which pairs of vertices have an edge id."""
        rows = self.row_count
        return np.not_equal(*((tails, heads) if rows is None else (tails < rows, heads < rows)))

    def degrees(self) -> IntArray:
        count, rows = self.vertex_count, self.row_count
        if rows is None:
            return np.full(count, count - 1, dtype=np.int64)
        return np.repeat([count - rows, rows], [rows, count - rows])

    def ends(self, edge_ids: IntArray) -> IntArray:
        if self.row_count is not None:
            low = edge_ids // max(self.vertex_count - self.row_count, 1)
        else:
            # Counted from the last edge, the rows have 1, 2, 3, ... edges. The root is exact to
            # well within the gap between two squares, as ids stay below 2^46.
            later_rows = (np.sqrt(8 * (self.edge_count - edge_ids) - 7) - 1) / 2
            low = self.vertex_count - 2 - later_rows.astype(np.int64)
        return np.stack([low, edge_ids - self._id_offsets[low]], axis=-1)

    def weights(self, edge_ids: IntArray) -> IntArray:
        ends = self.ends(edge_ids)
        return self.pair_weights(ends[..., 0], ends[..., 1])

    def weighted_by_ends(self, marks: NDArray[np.int8], base: int = 0) -> Graph:
        kept = ("labels", "name", "required", "coordinates", "vertex_data", "absent", "reading")
        shape = {name: getattr(self, name) for name in (*kept, "row_count")}
        return _WeightedByEnds(
            **shape, marks=marks.astype(np.int64), base=base, points=self.embedding()
        )

    def quick_tour(self) -> IntArray:
        order = self.spatial_order
        if self.row_count is not None:
            if 2 * self.row_count != len(order) or self.embedding() is None:
                return no_ids()
            order = order.reshape(2, -1).T.ravel()
        return self.edge_ids(order, np.roll(order, 1))

    def promising_edges(
        self, wanted: IntArray, sign: int, excludes: Excludes
    ) -> Iterator[IntArray]:
        wanted = np.minimum(wanted, self.degrees())
        for tails, heads in self._promising_pairs(wanted, sign, excludes):
            yield distinct(self.edge_ids(tails, heads)[tails != heads])

    def sample_edges(self, wanted: EdgeFilter, counts: IntArray, seed: int) -> Iterator[IntArray]:
        """For a filter that lets many edges pass: so many at each vertex, the best if it can."""
        rng, tails = np.random.default_rng(seed), np.repeat(np.arange(len(counts)), counts)
        for _ in range(_SAMPLE_ROUNDS):
            steps = rng.integers(self.degrees()[tails])
            if self.row_count is None:
                yield self.edge_ids(tails, (tails + 1 + steps) % len(counts))
            else:
                yield self.edge_ids(tails, steps + self.row_count * (tails < self.row_count))

    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        """The ends of ``promising_edges``. A pair may come twice, or be one vertex twice."""
        if self.row_count is not None:
            return self._band(wanted)
        if (points := self.embedding()) is None:
            return self._cheapest_pairs(wanted, sign, excludes)
        return opposite_pairs(points, wanted) if sign < 0 else near_pairs(self.boxes[0], wanted)

    def _band(self, wanted: IntArray) -> Pairs:
        """Partners across that spread the load evenly, whatever they weigh."""
        sides = [self.spatial_order[side] for side in self.sides]
        for side, others in (sides, sides[::-1]):
            for places, count in batches(wanted[side]):
                width = max(count - EXTRA_NEIGHBOURS, 1)
                band = (places[:, None] * width + np.arange(width)) % len(others)
                yield np.repeat(side[places], width), others[band.ravel()]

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
        """Each tile of vertices is compared with all later ones that it is joined to."""
        order, reach, margin = self.spatial_order, wanted.reach, wanted.margin
        for start in range(0, len(tails := order[self.sides[0]]), _TILE):
            tile, rest = tails[start : start + _TILE], order[self.row_count or start :]
            ranks = np.arange(len(order) - len(rest), len(order))
            if (floors := self.weight_floors(tile, rest, wanted.sign)) is not None:
                most_reach = reach[tile].max() + reach[rest]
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
    def _id_offsets(self) -> IntArray:
        """For each lower end, an edge's id less its higher end."""
        count, rows, low = self.vertex_count, self.row_count, np.arange(self.vertex_count)
        return low * (2 * count - low - 3) // 2 - 1 if rows is None else low * (count - rows) - rows


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _WeightedByEnds(Complete):
    marks: IntArray
    base: int
    points: FloatArray | None  # They say nothing of the weights, but give a core in linear time.

    @cached_property
    def weight_ceiling(self) -> int:
        return self.base + 2 * int(self.marks.max(initial=0))

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        return 0.0, float(self.weight_ceiling)

    def embedding(self) -> FloatArray | None:
        return self.points

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        return self.base + self.marks[tails] + self.marks[heads]

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray:
        floors: IntArray = sign * (self.base + self.marks[others]) + (sign * self.marks[tile]).min()
        return floors
