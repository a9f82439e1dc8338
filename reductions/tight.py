"""The gadget for triangles that hold exactly two chosen edges (section 4.1 of the paper)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trifree.arrays import IntArray, first_true

from .checks import checked_indices
from .star import star_graph


@dataclass(frozen=True, eq=False)
class TightGraph:
    """A star graph whose b-factors are the original ones with two edges in each triangle.

    Two edges give each corner one unit of degree, and the corner where they meet a second.
    The centre picks that corner: its leg has the id of the edge that is left out.

    Attributes:
        ends: The ends (m, 2) of each edge.
        b: The degree left to each original vertex, then 1 for the centre of each triangle.
        triangles: The triangles, as rows of three edge ids.
    """

    ends: IntArray
    b: IntArray
    triangles: IntArray

    def weights(self, original: ArrayLike) -> NDArray[Any]:
        """The weights under which a b-factor weighs as much as the one that it stands for."""
        weights = np.array(original)
        if weights.shape != (len(self.ends),):
            raise ValueError("there must be one weight for each edge")
        sides = weights[self.triangles]
        weights[self.triangles] = np.roll(sides, 1, axis=1) + np.roll(sides, 2, axis=1)
        return weights

    def original_edges(self, factor: ArrayLike) -> IntArray:
        """The original b-factor that a b-factor stands for, both as edge ids."""
        chosen = checked_indices(factor, len(self.ends), "factor", "edge")
        return np.setxor1d(chosen, self.triangles.ravel())


def tight_graph(edges: ArrayLike, b: ArrayLike, triangles: ArrayLike) -> TightGraph:
    """Give the gadget to each of some edge-disjoint triangles, given as rows of edge ids.

    Example:
        >>> tight_graph([(0, 1), (1, 2), (0, 2)], [2, 1, 1], [(0, 1, 2)]).b.tolist()
        [1, 0, 0, 1]
    """
    star = star_graph(edges, b, triangles)
    degrees = star.b - np.bincount(star.ends[star.triangles, 0].ravel(), minlength=len(star.b))
    if (vertex := first_true(degrees < 0)) is not None:
        raise ValueError(f"vertex {vertex} lies in more of the triangles than its b allows")
    degrees[star.original_count :] = 1
    return TightGraph(star.ends, degrees, star.triangles)
