"""From b-matchings to b-factors, by one dummy vertex (section 1.2 of the paper)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trifree.arrays import IntArray

from .checks import checked_graph, checked_indices


@dataclass(frozen=True, eq=False)
class FactorGraph:
    """A graph whose b-factors are the b-matchings of another, filled up with dummy edges.

    Attributes:
        ends: The original edges under their own ids, then the dummy edges, which weigh nothing.
        b: The degree of each original vertex, then that of the dummy vertex.
        original_count: The number of original edges.
    """

    ends: IntArray
    b: IntArray
    original_count: int

    def original_edges(self, factor: ArrayLike) -> IntArray:
        """The b-matching within a b-factor, both as edge ids."""
        chosen = checked_indices(factor, len(self.ends), "factor", "edge")
        return np.sort(chosen[chosen < self.original_count])


def matching_to_factor(edges: ArrayLike, b: ArrayLike) -> FactorGraph:
    """Reduce a b-matching problem with m edges to a b-factor problem with at most 4m.

    A vertex sends the degree that it does not use to the dummy vertex, which takes what it
    still lacks from its own loops, one for each edge of the matching.

    Example:
        >>> matching_to_factor([(0, 1)], b=[1, 1]).ends.tolist()
        [[0, 1], [0, 2], [1, 2], [2, 2]]
    """
    ends, degrees = checked_graph(edges, b)
    dummy = len(degrees)
    usable = np.minimum(degrees, np.bincount(ends.ravel(), minlength=dummy))
    total = int(usable.sum())
    spokes = np.column_stack([np.repeat(np.arange(dummy), usable), np.full(total, dummy)])
    loops = np.full((total // 2, 2), dummy)
    return FactorGraph(np.concatenate([ends, spokes, loops]), np.append(usable, total), len(ends))
