"""The star graph, on which parity cuts are ordinary odd cuts (section 5 of the paper)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trifree.arrays import FloatArray, IntArray

from .checks import checked_graph, checked_indices, checked_triangles
from .patterns import PATTERN_DEGREES, corners


@dataclass(frozen=True, eq=False)
class StarGraph:
    """A graph with each triangle replaced by a new centre, joined to the three corners.

    Its edges are called legs. The leg to a corner has the id of the edge opposite that corner;
    every other leg is the original edge of the same id.

    Attributes:
        ends: The ends (m, 2) of each leg.
        b: The degree of each original vertex, then 0 for the centre of each triangle.
        triangles: The triangles, as rows of three edge ids.
    """

    ends: IntArray
    b: IntArray
    triangles: IntArray

    @property
    def original_count(self) -> int:
        """The number of original vertices."""
        return len(self.b) - len(self.triangles)

    def values(self, x: FloatArray, y: FloatArray) -> FloatArray:
        """The point x'. A corner's leg holds the share of the patterns that are odd there."""
        values = np.array(x, dtype=np.float64)
        values[self.triangles] = y @ (PATTERN_DEGREES % 2)
        return values

    def crossing_edges(self, legs: IntArray) -> IntArray:
        """For each leg, an original edge that crosses a vertex set whenever only the leg does."""
        edges = np.arange(len(self.ends))
        edges[self.triangles] = np.roll(self.triangles, -1, axis=1)
        return edges[legs]

    def original_cut(self, vertices: ArrayLike, odd_legs: ArrayLike) -> tuple[IntArray, IntArray]:
        """The way back from (S', F1') to (S, F1). Below 1, the value of the cut does not rise."""
        members = np.unique(checked_indices(vertices, len(self.b), "vertices", "vertex"))
        legs = checked_indices(odd_legs, len(self.ends), "odd_legs", "leg")
        odd = np.isin(np.arange(len(self.ends)), legs)
        inside = np.isin(self.ends[self.triangles, 0], members)
        lone = inside == (inside.sum(axis=1, keepdims=True) == 1)
        lone &= lone.sum(axis=1, keepdims=True) == 1
        odd[self.triangles] = lone & (odd[self.triangles].sum(axis=1, keepdims=True) % 2 == 1)
        f1 = self.crossing_edges(np.flatnonzero(odd))
        return members[members < self.original_count], np.sort(f1)


def star_graph(edges: ArrayLike, b: ArrayLike, triangles: ArrayLike) -> StarGraph:
    """Replace each of some edge-disjoint triangles, given as rows of edge ids, by a star.

    Example:
        >>> star_graph([(0, 1), (1, 2), (0, 2)], [2, 2, 2], [(0, 1, 2)]).ends.tolist()
        [[2, 3], [0, 3], [1, 3]]
    """
    ends, degrees = checked_graph(edges, b)
    rows = checked_triangles(triangles, ends)
    centres = len(degrees) + np.arange(len(rows))
    legs = ends.copy()
    legs[rows, 0] = corners(ends[rows])
    legs[rows, 1] = centres[:, None]
    return StarGraph(legs, np.append(degrees, np.zeros_like(centres)), rows)
