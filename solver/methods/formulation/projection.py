"""Carry duals from a problem into one of its parts, and cuts back out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import BoolArray, IntArray, among, find, no_ids
from ...certificate.duals import CutFamily, Duals
from ...problem import Problem
from ..common.fixing import Part
from .families import only


class Projection:
    """Translates between a problem and a part. A cut (S, F) is kept if b(S) + |F| is still odd."""

    def __init__(self, problem: Problem, part: Part) -> None:
        self._problem, self._part = problem, part
        own_ends = part.problem.graph.ends(np.arange(len(part.edge_ids)))
        self._originals = np.full(part.problem.graph.vertex_count, -1)
        self._originals[own_ends] = problem.graph.ends(part.edge_ids)

    def duals(self, duals: Duals) -> Duals:
        """Multipliers for the part's model. It chooses the families' triangles itself."""
        triangles = find(self._part.edge_ids, duals.triangles)
        inside = (triangles >= 0).all(axis=1)
        return Duals(
            scale=duals.scale,
            potentials=np.append(duals.potentials, 0)[self._originals],
            families=tuple(map(self._family, duals.families)),
            triangles=triangles[inside],
            shares=duals.shares[inside],
        )

    def original_cuts(self, cuts: Sequence[Cut]) -> list[Cut]:
        lifted = (Cut(self._originals[cut.vertices], self._part.edge_ids[cut.f1]) for cut in cuts)
        b = self._problem.constraints.upper
        return [
            cut
            for cut in lifted
            if cut.vertices.min() >= 0 and (b[cut.vertices].sum() + len(cut.f1)) % 2
        ]

    def _family(self, family: CutFamily) -> CutFamily:
        own, edge_ids = self._part.problem, self._part.edge_ids
        vertices = find(self._originals, family.vertices)
        ranges = _counts_before(vertices >= 0)[family.ranges]
        vertices = vertices[vertices >= 0]
        reference = np.flatnonzero(among(edge_ids, family.reference))
        flips = np.column_stack([family.flips[:, 0], find(edge_ids, family.flips[:, 1])])
        flips = flips[flips[:, 1] >= 0]
        odd_before = _counts_before(
            (own.constraints.upper + own.degrees_in(reference))[vertices] % 2 == 1
        )
        parities = odd_before[ranges].sum(axis=1) + np.bincount(flips[:, 0], minlength=len(ranges))
        seen = replace(family, vertices=vertices, ranges=ranges, reference=reference, flips=flips)
        return only(replace(seen, triangles=no_ids()), parities % 2 == 1)


def _counts_before(marks: BoolArray) -> IntArray:
    return np.append(0, np.cumsum(marks))
