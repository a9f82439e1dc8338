"""Matching gadgets that stand in for a forbidden triangle.

Each allows six of the seven patterns, so a gadget is a restriction: an optimum, or infeasibility,
with gadgets proves nothing until the bound agrees. A gadget is named by the pattern it omits.
"""

from dataclasses import dataclass

import numpy as np

from trifree.arrays import BoolArray, IntArray


@dataclass(frozen=True)
class Gadget:
    """Vertices 0 to 2 are the triangle's corners. The others are new, each of degree 1.

    Attributes:
        ends: The vertices (g, 2) of each edge.
        halves: How many halves (g, 3) of each of the triangle's edges it stands for.
    """

    ends: IntArray
    halves: IntArray

    @property
    def inner_count(self) -> int:
        return int(self.ends.max()) - 2

    @property
    def replaces(self) -> BoolArray:
        """Which of the triangle's three edges give way to the gadget."""
        return np.asarray(self.halves.any(axis=0))

    def place(self, corners: IntArray, first_inner: int) -> IntArray:
        """The ends (k, g, 2) of one copy for each row of corners, with new vertices in a row."""
        inner = np.arange(len(corners) * self.inner_count).reshape(-1, self.inner_count)
        return np.hstack([corners, first_inner + inner])[:, self.ends]

    def doubled_costs(self, edge_costs: IntArray) -> IntArray:
        """Twice the costs (k, g) of the gadget's edges, from those (k, 3) of the triangles'."""
        return edge_costs @ self.halves.T

    def chosen_edges(self, matched: IntArray) -> IntArray:
        """The way back: which edges (k, 3) of each triangle its matched edges (k, g) stand for."""
        return matched @ self.halves // 2


def _one_or_two_edges() -> Gadget:
    """A hub either frees one spoke, for one edge, or doubles one corner, for two.

    A unit of degree at a corner stands for half of its two edges less half the opposite one.
    This extends the star of the paper's section 4.1.
    """
    hub, spokes = 3, (4, 5, 6)
    ends = [(hub, spoke) for spoke in spokes]
    ends += [(hub, corner) for corner in range(3)]
    ends += [(spoke, corner) for corner, spoke in enumerate(spokes)]
    per_corner = 1 - 2 * np.eye(3, dtype=np.int64)
    return Gadget(np.array(ends), np.vstack([0 * per_corner, per_corner, per_corner]))


def _two_edge_gadget(corner: int) -> Gadget:
    """The two edges at a corner share one port, and the opposite edge stays as it is."""
    port, fork = 3, 4
    left, right = (corner + 1) % 3, (corner + 2) % 3
    whole = 2 * np.eye(3, dtype=np.int64)
    ends = [(corner, port), (port, fork), (fork, left), (fork, right)]
    halves = [0 * whole[0], 0 * whole[0], whole[right], whole[left]]
    return Gadget(np.array(ends), np.array(halves))


NO_EDGE = 0
BOTH_AT_CORNER = (0b110, 0b101, 0b011)

GADGETS: dict[int, Gadget] = {
    NO_EDGE: _one_or_two_edges(),
    **{pattern: _two_edge_gadget(corner) for corner, pattern in enumerate(BOTH_AT_CORNER)},
}
"""Each gadget, by the pattern that it omits."""
