"""Find violated parity cuts, many at a time (section 5 of the paper)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from trifree.arrays import FloatArray, IntArray, no_ids
from trifree.reductions.star import StarGraph, star_graph

from .odd_cuts import odd_sets

SparseMatrix = csr_array


@dataclass(frozen=True, eq=False)
class Cut:
    """The vertex set S and the edge ids F1 of a parity cut; F0 is the rest of the edges across."""

    vertices: IntArray
    f1: IntArray


class CutFinder:
    """Separates points of one graph with one family of edge-disjoint triangles."""

    def __init__(self, ends: IntArray, b: IntArray, triangles: IntArray, factor: bool) -> None:
        self.ends, self.b, self.factor = ends, b, factor
        self.star: StarGraph = star_graph(ends, b, triangles)

    @cached_property
    def incidence(self) -> SparseMatrix:
        """Vertices by edges. A loop counts twice."""
        return membership(self.ends, len(self.b)).T.tocsr()

    def edges_across(self, sets: SparseMatrix) -> SparseMatrix:
        """For each row of vertices, the row of the edges with exactly one end in it."""
        across: SparseMatrix = sets @ self.incidence
        across.data %= 2
        across.eliminate_zeros()
        return across

    def legs_across(self, edges_across: SparseMatrix) -> SparseMatrix:
        """The same for the star graph, where a centre sides with most of its corners.

        The map is linear, so it also takes differences of rows.
        """
        legs: SparseMatrix = edges_across @ self._edges_to_legs
        legs.eliminate_zeros()
        legs.sort_indices()
        return legs

    def violated(
        self, x: FloatArray, y: FloatArray, tolerance: float, tick: Callable[[], None]
    ) -> list[Cut]:
        """Cuts violated by more than the tolerance, starting with a most violated one."""
        star, count = self.star, len(self.b)
        values = np.clip(star.values(x, y), 0, 1)
        slack = np.zeros(len(star.b))
        if not self.factor:
            slack[:count] = np.maximum(self.b - self.incidence @ x, 0)
        found = odd_sets(star.ends, star.b, values, slack, 1 - tolerance, tick)
        originals = (np.sort(vertices[vertices < count]) for vertices in found)
        sets = list({vertices.tobytes(): vertices for vertices in originals}.values())
        legs = self.legs_across(self.edges_across(membership(sets, count)))
        scored = []
        for row, vertices in enumerate(sets):
            tick()
            across = legs.indices[legs.indptr[row] : legs.indptr[row + 1]].astype(np.int64)
            value, odd = _cheapest_bits(values[across], int(self.b[vertices].sum()))
            value += slack[vertices].sum()
            if value < 1 - tolerance:
                scored.append((value, Cut(vertices, np.sort(self._crossing_edges[across[odd]]))))
        return [cut for _, cut in sorted(scored, key=lambda pair: pair[0])]

    @cached_property
    def _crossing_edges(self) -> IntArray:
        return self.star.crossing_edges(np.arange(len(self.ends)))

    @cached_property
    def _edges_to_legs(self) -> SparseMatrix:
        """A corner's leg crosses (its two edges - the opposite edge) / 2 times."""
        triangles, count = self.star.triangles, len(self.ends)
        diagonal = np.ones(count)
        diagonal[triangles] = -0.5
        edges = np.concatenate([np.arange(count), np.repeat(triangles, 2)])
        legs = np.concatenate([np.arange(count), triangles[:, [1, 2, 0, 2, 0, 1]].ravel()])
        entries = np.append(diagonal, np.full(2 * triangles.size, 0.5))
        return SparseMatrix((entries, (edges, legs)), shape=(count, count))


def membership(rows: Sequence[IntArray] | IntArray, width: int) -> SparseMatrix:
    """The matrix that counts how often each row lists each index."""
    if isinstance(rows, np.ndarray):
        columns, lengths = rows.ravel(), np.full(len(rows), rows.shape[1])
    else:
        columns = np.concatenate([no_ids(), *rows])
        lengths = np.array([len(row) for row in rows], dtype=np.int64)
    owners = np.repeat(np.arange(len(rows)), lengths)
    return SparseMatrix((np.ones(len(columns)), (owners, columns)), shape=(len(rows), width))


def _cheapest_bits(values: FloatArray, total_degree: int) -> tuple[float, IntArray]:
    """The least value that legs across a set give an odd cut, and the positions of its F1."""
    odd = values > 0.5
    if (total_degree + odd.sum()) % 2 == 0:
        if not len(values):
            return np.inf, no_ids()
        odd[np.abs(values - 0.5).argmin()] ^= True
    return float(np.abs(values - odd).sum()), np.flatnonzero(odd)
