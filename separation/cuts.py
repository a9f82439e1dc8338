"""Find violated parity cuts, many at a time (section 5 of the paper)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from trifree.arrays import FloatArray, IntArray, no_ids
from trifree.reductions.star import StarGraph, star_graph

from .odd_cuts import odd_sets

SparseMatrix = csr_array


@dataclass(frozen=True, eq=False)
class Cut:
    """The vertex set S and the edge ids F1 of a parity cut; F0 is the rest of the edges across.

    An id of m + v stands for the slack of vertex v, which then counts down from its limit.
    """

    vertices: IntArray
    f1: IntArray


class _RoundedSlack(NamedTuple):
    """Each slack at the nearer of 0 and its limit, how far off that is, and what the other adds."""

    rounded: IntArray
    errors: FloatArray
    surcharges: FloatArray


class CutFinder:
    """Separates points of one graph with one family of edge-disjoint triangles.

    Unless ``factor`` is set, a vertex has slack, and may go down to its ``lower`` degree.
    """

    def __init__(
        self,
        ends: IntArray,
        b: IntArray,
        triangles: IntArray,
        factor: bool,
        lower: IntArray | int = 0,
    ) -> None:
        self.ends, self.b, self.factor = ends, b, factor
        # A least degree of 0 follows from x >= 0, and is the reason for no cut.
        self._slack_limits = np.where(np.greater(lower, 0), b - lower, np.inf)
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
        """The same for the star graph, where a centre sides with most of its corners."""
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
        slack = self._rounded_slack(x)
        b = star.b + slack.rounded
        found = odd_sets(star.ends, b, values, slack.errors, slack.surcharges, 1 - tolerance, tick)
        originals = (np.sort(vertices[vertices < count]) for vertices in found)
        sets = list({vertices.tobytes(): vertices for vertices in originals}.values())
        legs = self.legs_across(self.edges_across(membership(sets, count)))
        crossing_edges = star.crossing_edges(np.arange(len(self.ends)))
        scored = []
        for row, vertices in enumerate(sets):
            tick()
            across = legs.indices[legs.indptr[row] : legs.indptr[row + 1]].astype(np.int64)
            surcharges = np.append(np.abs(1 - 2 * values[across]), slack.surcharges[vertices])
            bits = np.append(values[across] > 0.5, slack.rounded[vertices] > 0)
            value = (
                np.abs(values[across] - bits[: len(across)]).sum() + slack.errors[vertices].sum()
            )
            if (b[vertices].sum() + bits[: len(across)].sum()) % 2 == 0:
                value += surcharges.min(initial=1)
                bits[np.argsort(surcharges, kind="stable")[:1]] ^= True
            if value < 1 - tolerance:
                elements = np.append(crossing_edges[across], len(self.ends) + vertices)
                scored.append((value, Cut(vertices, np.sort(elements[bits]))))
        return [cut for _, cut in sorted(scored, key=lambda pair: pair[0])]

    def _rounded_slack(self, x: FloatArray) -> "_RoundedSlack":
        slack, limits = np.maximum(self.b - self.incidence @ x, 0), self._slack_limits
        slack *= not self.factor
        rounded = np.where(2 * slack > limits, limits, 0)
        errors = np.abs(slack - rounded)
        # Under a larger limit, the far end alone costs a cut all that it could be violated by.
        surcharges = np.where(limits == 1, 1 - 2 * errors, 1)
        centres = (0, len(self.star.triangles))
        return _RoundedSlack(
            np.pad(rounded.astype(np.int64), centres),
            np.pad(errors, centres),
            np.pad(surcharges, centres, constant_values=1),
        )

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
