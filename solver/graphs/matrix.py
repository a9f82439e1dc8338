"""Complete graphs whose weights are given as a table: symmetric, or of rows and columns."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, in_parallel, least_in_rows
from ..geometry.near_pairs import Pairs, batches
from .complete import Complete
from .edge_filter import EdgeFilter
from .graph import EDGES_PER_BLOCK, Excludes, Graph, StoredGraph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Matrix(StoredGraph, Complete):
    """A complete graph that stores the upper triangle of its weights, row by row."""

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        weights = self.multiples.take(self.edge_ids(tails, heads), mode="clip")
        return np.where(tails == heads, np.int64(0), weights)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Biadjacency(Matrix):
    """An edge for each cell of a table, numbered row by row."""

    row_count: int = 0

    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        """Each side's best partners, and a band of others.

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
        yield from self._band(wanted)

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        """Every cell is looked at, some rows at a time."""
        width = self.vertex_count - self.row_count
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
