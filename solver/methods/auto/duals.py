"""Restate the engine's duals on the user's graph, where the checker can judge them."""

import numpy as np

from trifree.certificate.duals import CutFamily, Duals
from trifree.methods.auto.relaxation import Relaxation
from trifree.reductions.arrays import IntArray
from trifree.reductions.lookup import among, find


def duals_of(relaxation: Relaxation, solution: IntArray) -> Duals:
    """The units come first among the triangles, and take over all of their edges' costs."""
    problem, units = relaxation.problem, relaxation.units
    potentials = relaxation.engine.potentials()[: len(problem.b)]
    shares = relaxation.costs(units) - potentials[problem.graph.ends(units)].sum(axis=2)
    active = relaxation.penalties > 0
    rebates = np.repeat(-relaxation.penalties[active, None], 3, axis=1)
    return Duals(
        scale=relaxation.scale,
        potentials=potentials,
        families=(_cuts(relaxation, solution, len(units)),),
        triangles=np.vstack([units, relaxation.penalized[active]]),
        shares=np.vstack([shares, rebates]),
    )


def _cuts(relaxation: Relaxation, solution: IntArray, unit_count: int) -> CutFamily:
    """A blossom's cut has its original vertices, and flips the unit that holds its stem.

    Where that unit does not cross the cut, the parity comes out even and the blossom is dropped.
    """
    graph = relaxation.problem.graph
    order, ranges, multipliers, stems = relaxation.engine.blossoms()
    original = order < graph.vertex_count
    vertices = order[original]
    ranges = np.concatenate([[0], np.cumsum(original)])[ranges]

    stemmed = np.flatnonzero(stems >= 0)
    edges = relaxation.edges_of(stems[stemmed])
    places = find(vertices, graph.ends(edges))
    starts, stops = ranges[stemmed].T[:, :, None, None]
    inside = (starts <= places) & (places < stops)
    crossing = inside[:, :, 0] != inside[:, :, 1]
    crosses = crossing.any(axis=1)

    kept = np.ones(len(stems), dtype=bool)
    kept[stemmed[~crosses]] = False
    numbers = np.cumsum(kept) - 1
    # A required edge may lie in several units, so any other edge names the unit better.
    naming = (crossing * (2 - among(edges, relaxation.problem.required))).argmax(axis=1)
    flips = np.column_stack([numbers[stemmed], edges[np.arange(len(edges)), naming]])
    return CutFamily(
        vertices=vertices,
        ranges=ranges[kept],
        multipliers=multipliers[kept],
        reference=solution,
        flips=flips[crosses],
        triangles=np.arange(unit_count),
    )
