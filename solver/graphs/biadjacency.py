"""The two-sided graph whose weights are given as a table of rows and columns."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, IntArray
from ..arrays.loops import least_in_rows
from ..arrays.parallel import in_parallel
from ..geometry.near_pairs import Pairs, batches
from .edge_filter import EdgeFilter
from .graph import EDGES_PER_BLOCK, EXTRA_NEIGHBOURS, Excludes, Graph, StoredGraph
from .implied import ImpliedGraph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Biadjacency(StoredGraph, ImpliedGraph):
    """An edge for each cell of a table, numbered row by row."""

    row_count: int = 0

    @property
    def column_count(self) -> int:
        return self.vertex_count - self.row_count

    @property
    def edge_count(self) -> int:
        return self.row_count * self.column_count

    def degrees(self) -> IntArray:
        sizes = [self.row_count, self.column_count]
        return np.repeat(sizes[::-1], sizes)

    def ends(self, edge_ids: IntArray) -> IntArray:
        rows, columns = np.divmod(edge_ids, max(self.column_count, 1))
        return np.stack([rows, self.row_count + columns], axis=-1)

    def joins(self, tails: IntArray, heads: IntArray) -> BoolArray:
        return np.not_equal(tails < self.row_count, heads < self.row_count)

    def edge_ids(self, tails: IntArray, heads: IntArray) -> IntArray:
        rows, columns = np.minimum(tails, heads), np.maximum(tails, heads) - self.row_count
        ids: IntArray = rows * self.column_count + columns
        return ids

    def _random_edges(self, rng: np.random.Generator, per_vertex: int) -> IntArray:
        tails = np.arange(self.vertex_count)[:, None]
        first = np.where(tails < self.row_count, self.row_count, 0)
        heads = first + rng.integers(self.degrees()[:, None], size=(len(tails), per_vertex))
        return self.edge_ids(tails, heads).ravel()

    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        """Each side's best partners, and a band of others that spreads the load evenly.

        A partner's mean is taken off its weights, or all would choose the same popular few.
        """
        rows, columns = np.split(np.arange(self.vertex_count), [self.row_count])
        if not self.edge_count:
            return
        weights = self.multiples.reshape(len(rows), len(columns))
        for side, others, table in ((rows, columns, weights), (columns, rows, weights.T)):
            means = table.mean(axis=0)
            for places, count in batches(wanted[side], len(others)):
                costs = np.subtract(table[places], means, order="C") * sign
                if excludes is not None:
                    costs[excludes(self.edge_ids(side[places, None], others))] = np.inf
                cheapest = least_in_rows(costs, count)
                yield np.repeat(side[places], count), others[cheapest.ravel()]
                width = max(count - EXTRA_NEIGHBOURS, 1)
                band = (places[:, None] * width + np.arange(width)) % len(others)
                yield np.repeat(side[places], width), others[band.ravel()]

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        """Every cell is looked at, some rows at a time."""
        width = self.column_count
        step, weights = max(EDGES_PER_BLOCK // width, 1), self.multiples.reshape(-1, width)
        allowances = wanted.reach[self.row_count :] + wanted.margin

        def sift(start: int) -> IntArray:
            costs = wanted.costs(weights[start : start + step])
            costs -= wanted.reach[start : start + len(costs), None]
            return start * width + np.flatnonzero(costs < allowances)

        return in_parallel(sift, range(0, self.row_count, step))

    def weighted_by_ends(self, marks: NDArray[np.int8], base: int = 0) -> Graph:
        return self._reweighted(
            np.add.outer(base + marks[: self.row_count], marks[self.row_count :]).ravel()
        )
