"""Rows on vertex sets: some edges among a few vertices, of which a solution holds only so many."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import BoolArray, IntArray, among, find, no_ids, ranks_within_groups, totals


def most_edges_among(vertex_counts: IntArray, girth: int) -> IntArray:
    """Fewer vertices than the girth hold a forest. For others it is Mantel's theorem (1907)."""
    return np.where(vertex_counts < girth, np.maximum(vertex_counts - 1, 0), vertex_counts**2 // 4)


@dataclass(frozen=True, eq=False)
class SetRows:
    """Each row lists its edges. ``Problem.limits`` says how many of them a solution may hold.

    Attributes:
        edges: The ids in all rows, one row after the other.
        sizes: The number of edges in each row.
    """

    edges: IntArray = field(default_factory=no_ids)
    sizes: IntArray = field(default_factory=no_ids)

    @staticmethod
    def of_triangles(triangles: IntArray) -> "SetRows":
        return SetRows(triangles.ravel(), np.full(len(triangles), 3))

    @staticmethod
    def induced(members: IntArray, vertex_count: int, ends: IntArray) -> "SetRows":
        """The places of all edges within each set, given as sorted ``set * vertex_count + v``."""
        sets, vertices = np.divmod(members, max(vertex_count, 1))
        near = np.flatnonzero(among(ends, vertices).all(axis=1))
        near = near[np.argsort(ends[near, 0], kind="stable")]
        starts, stops = (np.searchsorted(ends[near, 0], vertices + x) for x in (0, 1))
        entries = np.repeat(np.arange(len(members)), stops - starts)
        places = near[starts[entries] + ranks_within_groups(entries)]
        is_inside = among(sets[entries] * vertex_count + ends[places, 1], members)
        return SetRows(places[is_inside], np.bincount(sets[entries[is_inside]]))

    def __len__(self) -> int:
        return len(self.sizes)

    def __add__(self, other: "SetRows") -> "SetRows":
        return SetRows(np.append(self.edges, other.edges), np.append(self.sizes, other.sizes))

    def __getitem__(self, kept: BoolArray) -> "SetRows":
        return SetRows(self.edges[kept[self.owners]], self.sizes[kept])

    def lists(self) -> list[IntArray]:
        return np.split(self.edges, self.sizes.cumsum())[:-1]

    @cached_property
    def owners(self) -> IntArray:
        """The row of each of ``edges``."""
        return np.repeat(np.arange(len(self)), self.sizes)

    @property
    def triples(self) -> IntArray:
        """The first three edges of each row. A shorter one repeats its last."""
        starts = (self.sizes.cumsum() - self.sizes)[:, None]
        places: IntArray = starts + np.minimum(np.arange(3), self.sizes[:, None] - 1)
        return self.edges[places]

    def distinct(self) -> "SetRows":
        return self[self.places_of(self) == np.arange(len(self))]

    def places_of(self, others: "SetRows") -> IntArray:
        """Where each of the other rows stands here, or -1. It goes by a hash, which may err."""
        return find(self._hashes, others._hashes)

    @cached_property
    def _hashes(self) -> IntArray:
        mixed, sums = self.edges.astype(np.uint64) + np.uint64(1), np.zeros(len(self), np.uint64)
        for _ in range(2):
            mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        np.add.at(sums, self.owners, mixed)
        return (sums >> np.uint64(2)).astype(np.int64)

    def held(self, edge_ids: IntArray) -> IntArray:
        """How many of these edges each row has."""
        return self.only(among(self.edges, edge_ids)).sizes

    def only(self, kept: BoolArray) -> "SetRows":
        """The same rows with some of ``edges``."""
        return SetRows(self.edges[kept], np.bincount(self.owners[kept], minlength=len(self)))

    def within(self, edge_ids: IntArray) -> "SetRows":
        """The same rows with only these edges, each named by its place among them."""
        places = find(edge_ids, self.edges)
        return SetRows(places, self.sizes).only(places >= 0)

    def named_by(self, edge_ids: IntArray) -> "SetRows":
        """The way back from places to ids."""
        return SetRows(edge_ids[self.edges], self.sizes)

    def on_edges(self, multipliers: NDArray[Any], edge_ids: IntArray) -> NDArray[Any]:
        """For each edge, the sum of its rows' multipliers."""
        return totals(self.edges, multipliers[self.owners], edge_ids)

    def matrix(self, width: int) -> Any:
        from scipy.sparse import csr_array  # It is slow to import, and most runs never need it.

        starts = np.append(0, self.sizes.cumsum())
        return csr_array((np.ones(len(self.edges)), self.edges, starts), (len(self), width))
