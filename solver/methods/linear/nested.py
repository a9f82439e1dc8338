"""Rows for cuts that nest thousands deep, of linear size in all.

Each row is a cut less the cuts directly inside it. A vertex then occurs in one row and an edge
in at most three, and a surplus variable for each cut carries the rest.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from trifree.separation.cuts import SparseMatrix

from ...arrays import IntArray, among
from ...certificate.duals import CutFamily
from ...certificate.nesting import Nesting
from .variables_and_rows import CoreFormulation, LinearRows


@dataclass(frozen=True, eq=False)
class CutNesting:
    """How the cuts of a family nest. -1 stands for no cut.

    Attributes:
        order: The cuts by where they start, each after its parent.
        parents: The cut directly around each cut.
        depths: The number of cuts around each cut, counting itself.
    """

    order: IntArray
    parents: IntArray
    depths: IntArray

    @staticmethod
    def of(family: CutFamily) -> "CutNesting":
        starts, stops = family.ranges.T
        order = np.lexsort((-stops, starts))
        parents, depths = np.empty_like(order), np.empty_like(order)
        around = [(-1, len(family.vertices) + 1)]
        for cut, (start, stop) in zip(order.tolist(), family.ranges[order].tolist(), strict=True):
            while around[-1][1] <= start:
                around.pop()
            parents[cut], depths[cut] = around[-1][0], len(around)
            around.append((cut, stop))
        return CutNesting(order, parents, depths)

    def less_children(self) -> SparseMatrix:
        """The matrix that takes from each cut's row those of its children."""
        count = len(self.parents)
        return SparseMatrix(sparse.eye_array(count) - _marks(self.parents, count))


def nested_rows(formulation: CoreFormulation, family: CutFamily, tree: CutNesting) -> LinearRows:
    """Rows that exceed their lower sides by ``tree.less_children() @ surplus``."""
    count, vertex_count = len(family.ranges), formulation.problem.graph.vertex_count
    counting = replace(family, multipliers=np.ones(count, dtype=np.int64))
    nesting = Nesting(counting, vertex_count, np.int64)
    own = _marks(_innermost(nesting, tree, nesting.places, nesting.places), count)
    low, high = np.sort(nesting.places[formulation.ends], axis=1).T
    across = own @ formulation.finder.incidence
    across -= 2 * _marks(_innermost(nesting, tree, low, high), count)
    less_children = tree.less_children()
    flips = less_children @ formulation.flipped_legs(family.flips, count, nesting.holds)
    reference = among(formulation.with_sink_edges, family.reference).astype(np.float64)
    matrix, constant = formulation.misses(own, across, flips, reference)
    return LinearRows(matrix, less_children @ np.ones(count) - constant)


def _innermost(nesting: Nesting, tree: CutNesting, low: IntArray, high: IntArray) -> IntArray:
    """The smallest cut around both of two places: the last at its depth to start by ``low``."""
    depths = nesting.spanning(low, high)
    stride = int(nesting.stops.max()) + len(nesting.places) + 1
    keys = tree.depths * stride + nesting.starts
    by_key = np.argsort(keys)
    found = by_key[np.searchsorted(keys[by_key], depths * stride + low, side="right") - 1]
    return np.where(depths > 0, found, -1)


def _marks(rows: IntArray, count: int) -> SparseMatrix:
    """A 1 in each column at the given row, unless that is -1."""
    columns = np.flatnonzero(rows >= 0)
    return SparseMatrix((np.ones(len(columns)), (rows[columns], columns)), shape=(count, len(rows)))
