"""Carry duals from a problem into one of its parts, and cuts back out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import among, find, no_ids
from ...certificate.checker import are_odd
from ...certificate.components import Part
from ...certificate.duals import CutFamily, Duals
from ...problem import Problem


class Projection:
    """Translates between a problem and a part. A cut is kept if it is still odd."""

    def __init__(self, problem: Problem, part: Part) -> None:
        self._problem, self._part = problem, part
        own_ends = part.problem.graph.ends(np.arange(len(part.edge_ids)))
        self._originals = np.full(part.problem.graph.vertex_count, -1)
        self._originals[own_ends] = problem.graph.ends(part.edge_ids)
        sink_edges = np.where(self._originals >= 0, problem.graph.edge_count + self._originals, -1)
        self._original_edges = np.append(part.edge_ids, sink_edges)

    def duals(self, duals: Duals) -> Duals:
        """Multipliers for the part's model. It chooses the families' triangles itself."""
        triangles = find(self._part.edge_ids, duals.triangles)
        inside = (triangles >= 0).all(axis=1)
        sets = duals.sets.within(self._part.edge_ids)
        binding = sets.sizes > self._part.problem.limits(sets)
        return Duals(
            scale=duals.scale,
            potentials=np.append(duals.potentials, 0)[self._originals],
            families=tuple(map(self._family, duals.families)),
            triangles=triangles[inside],
            shares=duals.shares[inside],
            sets=sets[binding],
            set_multipliers=duals.set_multipliers[binding],
            sink_potential=duals.sink_potential,
            side_multipliers=duals.side_multipliers,
        )

    def original_cuts(self, cuts: Sequence[Cut]) -> list[Cut]:
        lifted = (Cut(self._originals[cut.vertices], self._original_edges[cut.f1]) for cut in cuts)
        return [cut for cut in lifted if cut.vertices.min() >= 0 and self._is_odd(cut)]

    def _is_odd(self, cut: Cut) -> bool:
        limits, edge_count = self._problem.degrees, self._problem.graph.edge_count
        full = cut.f1[cut.f1 >= edge_count] - edge_count
        bits = len(cut.f1) - len(full) + (limits.upper[full] - limits.lower[full]).sum()
        return bool((limits.upper[cut.vertices].sum() + bits) % 2)

    def _family(self, family: CutFamily) -> CutFamily:
        vertices = find(self._originals, family.vertices)
        flips = np.column_stack(
            [family.flips[:, 0], find(self._original_edges, family.flips[:, 1])]
        )
        seen = replace(
            family,
            vertices=vertices[vertices >= 0],
            ranges=np.append(0, np.cumsum(vertices >= 0))[family.ranges],
            reference=np.flatnonzero(among(self._original_edges, family.reference)),
            flips=flips[flips[:, 1] >= 0],
            triangles=no_ids(),
        )
        return seen.only(are_odd(self._part.problem, seen))
