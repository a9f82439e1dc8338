"""What one family of cuts charges an edge or a triangle for missing its cuts."""

import numpy as np

from trifree.certificate.duals import CutFamily, Exact
from trifree.certificate.nesting import Nesting
from trifree.graphs.graph import Graph
from trifree.reductions.arrays import IntArray
from trifree.reductions.lookup import among, find, totals
from trifree.reductions.patterns import PATTERN_DEGREES, corners


class Charges:
    """A unit that does as the reference misses the cuts that flip it; else it misses the rest."""

    def __init__(self, graph: Graph, family: CutFamily, triangles: IntArray, dtype: type) -> None:
        self.family = family
        self.nesting = Nesting(family, graph.vertex_count, dtype)
        self._units = triangles[family.triangles]
        self._corners = corners(graph.ends(self._units))
        self._flip_cuts, self._flip_edges = family.flips.T

    def on_edges(self, edge_ids: IntArray, ends: IntArray) -> tuple[Exact, Exact]:
        """The charge on each edge when it is left out, and when it is chosen."""
        flipped = totals(self._flip_edges, self.nesting.multipliers[self._flip_cuts], edge_ids)
        others = self.nesting.between(ends[:, 0], ends[:, 1]) - flipped
        in_triangle = among(edge_ids, self._units)
        flipped[in_triangle] = others[in_triangle] = 0
        in_reference = among(edge_ids, self.family.reference)
        return np.where(in_reference, others, flipped), np.where(in_reference, flipped, others)

    def on_patterns(self) -> Exact:
        """The charge (k, 7) on each pattern of each of the family's triangles.

        A cut that a triangle crosses parts one corner from the other two. The parity of a
        pattern across the cut is that of its degree at this lone corner.
        """
        along = self.nesting.between(self._corners[:, [1, 2, 0]], self._corners[:, [2, 0, 1]])
        lone = along.sum(axis=1, keepdims=True) // 2 - along
        flipped = self._flipped_by_lone_corner()
        in_reference = among(self._units, self.family.reference)
        degrees = in_reference.sum(axis=1, keepdims=True) - in_reference
        agrees = (PATTERN_DEGREES + degrees[:, None, :]) % 2 == 0
        charges: Exact = np.where(agrees, flipped[:, None], (lone - flipped)[:, None]).sum(axis=2)
        return charges

    def _flipped_by_lone_corner(self) -> Exact:
        slots = find(self._units.ravel(), self._flip_edges)
        cuts, units = self._flip_cuts[slots >= 0], slots[slots >= 0] // 3
        inside = self.nesting.holds(cuts[:, None], self._corners[units])
        lone_corner = (inside == (inside.sum(axis=1, keepdims=True) == 1)).argmax(axis=1)
        flipped = np.zeros(self._units.shape, self.nesting.multipliers.dtype)
        np.add.at(flipped, (units, lone_corner), self.nesting.multipliers[cuts])
        return flipped
