"""Restate the engine's duals on the user's graph, where the checker can judge them."""

import numpy as np

from ...arrays import IntArray, among, find
from ...certificate.duals import CutFamily, Duals
from .gadget_graph import GadgetGraph


def duals_of(graph: GadgetGraph, solution: IntArray) -> Duals:
    """A triangle with a gadget gets all of its edges' reduced costs as its shares.

    Those triangles come first. A penalty becomes a negative share on each edge of its triangle.
    """
    problem, triangles = graph.problem, graph.triangles
    by_number, count = graph.engine.potentials(), problem.graph.vertex_count
    potentials, beyond = graph.numbering.for_user(by_number[:count]), by_number[count:]
    shares = graph.costs(triangles) - potentials[problem.graph.ends(triangles)].sum(axis=2)
    active = graph.penalties > 0
    rebates = np.repeat(-graph.penalties[active, None], 3, axis=1)
    return Duals(
        scale=graph.scale,
        potentials=potentials - graph.toll // 2,
        families=(_cuts(graph, solution, len(triangles)),),
        triangles=np.vstack([triangles, graph.penalised[active]]),
        shares=np.vstack([shares, rebates]),
        sink_potential=int(beyond[0]) + graph.toll // 2
        if problem.constraints.fixes_sink_degree
        else 0,
    )


def _cuts(graph: GadgetGraph, solution: IntArray, gadget_count: int) -> CutFamily:
    """Each blossom as a parity cut on its original vertices, with the solution as reference.

    The blossom's stem is an edge or lies in a gadget, and the cut flips that edge or triangle. If
    the triangle does not cross the cut, the parity comes out even and the blossom is dropped.
    """
    original_graph = graph.problem.graph
    order, ranges, multipliers, stems = graph.engine.blossoms()
    original = order < original_graph.vertex_count
    vertices = graph.numbering.to_user(order[original])
    ranges = np.concatenate([[0], np.cumsum(original)])[ranges]

    stemmed = np.flatnonzero(stems >= 0)
    edges = graph.edges_of(stems[stemmed])
    places = find(vertices, original_graph.ends(edges))
    starts, stops = ranges[stemmed].T[:, :, None, None]
    inside = (starts <= places) & (places < stops)
    crossing = inside[:, :, 0] != inside[:, :, 1]
    crosses = crossing.any(axis=1)

    kept = np.ones(len(stems), dtype=bool)
    kept[stemmed[~crosses]] = False
    numbers = np.cumsum(kept) - 1
    # A required edge may lie in several triangles, so a flip names another edge if it can.
    naming = (crossing * (2 - among(edges, graph.problem.required))).argmax(axis=1)
    flips = np.column_stack([numbers[stemmed], edges[np.arange(len(edges)), naming]])
    full_sink_edges = graph.numbering.to_user(graph.engine.full_outlets())
    return CutFamily(
        vertices=vertices,
        ranges=ranges[kept],
        multipliers=multipliers[kept],
        reference=np.append(solution, original_graph.edge_count + full_sink_edges),
        flips=flips[crosses],
        triangles=np.arange(gadget_count),
    )
