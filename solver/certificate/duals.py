"""The numbers that prove a bound. docs/certificates.md gives the formula."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, IntArray, no_ids, no_triangles
from ..set_rows import SetRows

Exact = NDArray[Any]
"""Integers: 64-bit where they fit, else Python's own in an object array."""


@dataclass(frozen=True, eq=False, kw_only=True)
class CutFamily:
    """Parity cuts whose vertex sets are nested or disjoint.

    An *element* is one of ``triangles``, or an edge in none of them. A cut has a bit for each
    element that crosses it: the parity of its ``reference`` edges across the cut, unless flipped.
    The sink edge of vertex v is an edge too, with the id ``edge_count + v``. It crosses the cuts
    around v, and in the reference it counts as often as its capacity.

    Attributes:
        vertices: Distinct vertices, ordered so that each cut's set is a slice of them.
        ranges: The start and stop (k, 2) of each cut's slice.
        multipliers: Each cut's multiplier, at least 0.
        reference: Distinct edge ids.
        flips: Rows (cut, edge id), each flipping the cut's bit for the element that holds the edge.
        triangles: The rows of ``Duals.triangles`` that are elements here. They share no edges
            but required ones in the reference, on which no solution can differ from it.
    """

    vertices: IntArray
    ranges: IntArray
    multipliers: Exact
    reference: IntArray = field(default_factory=no_ids)
    flips: IntArray = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    triangles: IntArray = field(default_factory=no_ids)

    def only(self, kept: BoolArray) -> "CutFamily":
        """The family with some of its cuts."""
        cuts, edges = self.flips[kept[self.flips[:, 0]]].T
        flips = np.column_stack([np.cumsum(kept)[cuts] - 1, edges])
        ranges, multipliers = self.ranges[kept], self.multipliers[kept]
        return replace(self, ranges=ranges, multipliers=multipliers, flips=flips)

    def named_edges(self, edge_count: int) -> IntArray:
        """The edges of the reference and of the flips, other than sink edges."""
        ids = np.concatenate([self.reference, self.flips[:, 1]])
        return ids[ids < edge_count]

    def sums_within(self, values: IntArray) -> IntArray:
        """For each cut, the sum over its set of a value that each vertex of the graph has."""
        before = np.concatenate([[0], np.cumsum(values[self.vertices])])
        sums: IntArray = before[self.ranges[:, 1]] - before[self.ranges[:, 0]]
        return sums


@dataclass(frozen=True, eq=False, kw_only=True)
class Duals:
    """Potentials, multipliers and shares, all in units of cost divided by ``scale``.

    Attributes:
        scale: A positive integer.
        potentials: One for each vertex.
        families: The parity cuts.
        triangles: Forbidden triangles, as rows of three edge ids. They may overlap.
        shares: The part (k, 3) of each edge's cost that the triangle takes over.
        sets, set_multipliers: Rows on larger vertex sets, and their multipliers of at least 0.
        sink_potential: That of the sink, which only a cardinality gives an exact degree.
        side_multipliers: Those of the first rows of the side constraints, at least 0.
        ray: Whether costs count as zero, so that a positive bound proves infeasibility.
    """

    scale: int
    potentials: Exact
    families: tuple[CutFamily, ...] = ()
    triangles: IntArray = field(default_factory=no_triangles)
    shares: Exact = field(default_factory=no_triangles)
    sets: SetRows = field(default_factory=SetRows)
    set_multipliers: Exact = field(default_factory=no_ids)
    sink_potential: int = 0
    side_multipliers: Exact = field(default_factory=no_ids)
    ray: bool = False

    @property
    def uses_triangles(self) -> bool:
        """Whether the bound rests on any triangle or other cycle being forbidden."""
        return bool(len(self.triangles) or len(self.sets))

    def with_penalties(self, rows: SetRows, penalties: Exact, is_triangle: BoolArray) -> "Duals":
        """With multipliers on rows. A triangle's is written as a negative share on each edge."""
        if not (is_used := penalties > 0).any():
            return self
        on_triangle, on_set = is_used & is_triangle, is_used & ~is_triangle
        return replace(
            self,
            triangles=np.vstack([self.triangles, rows[on_triangle].triples]),
            shares=np.vstack([self.shares, np.repeat(-penalties[on_triangle, None], 3, axis=1)]),
            sets=rows[on_set],
            set_multipliers=penalties[on_set],
        )
