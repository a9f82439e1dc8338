"""Restate the engine's duals on the user's graph, where the checker can judge them."""

from dataclasses import replace

import numpy as np

from ....arrays import IntArray, among, find, no_ids, no_triangles
from ....certificate.duals import CutFamily, Duals
from .gadget_graph import GadgetGraph


def duals_of(graph: GadgetGraph, solution: IntArray) -> Duals:
    """A triangle with a gadget gets all of its edges' reduced costs as its shares, and is first."""
    problem, triangles = graph.problem, graph.triangles
    by_number, count = graph.engine.potentials(), problem.graph.vertex_count
    potentials, beyond = by_number[graph.numbers], by_number[count:]
    cuts, shares = _cuts(graph, solution, len(triangles)), no_triangles()
    if len(triangles):
        shares = graph.costs(triangles) - potentials[problem.graph.ends(triangles)].sum(axis=2)
    return Duals(
        scale=graph.scale,
        potentials=potentials - graph.toll // 2,
        families=() if cuts is None else (cuts,),
        triangles=triangles,
        shares=shares,
        side_multipliers=graph.multipliers,
        sink_potential=int(beyond[0]) + graph.toll // 2 if problem.degrees.fixes_sink_degree else 0,
    ).with_penalties(graph.rows, graph.penalties, graph.is_triangle)


def _cuts(graph: GadgetGraph, solution: IntArray, gadget_count: int) -> CutFamily | None:
    """Each blossom as a parity cut on its original vertices, with the solution as reference.

    The blossom's stem is an edge or lies in a gadget, and the cut flips that edge or triangle. If
    the triangle does not cross the cut, the parity comes out even and the blossom is dropped.
    """
    original_graph = graph.problem.graph
    order, ranges, multipliers, stems = graph.engine.blossoms()
    if not len(stems):
        return None
    original = order < original_graph.vertex_count
    vertices = graph.vertices[order[original]]
    full_sink_edges = no_ids()
    if not graph.problem.degrees.is_factor:  # The outlets are the engine's first edges.
        is_full = graph.engine.matched()[: original_graph.vertex_count]
        full_sink_edges = original_graph.edge_count + graph.vertices[is_full]
    stemmed = np.flatnonzero(stems >= 0)
    edges = graph.edges_of(stems[stemmed])
    family = CutFamily(
        vertices=vertices,
        ranges=np.concatenate([[0], original.cumsum()])[ranges],
        multipliers=multipliers,
        reference=np.concatenate([solution, full_sink_edges]),
        flips=np.column_stack([stemmed, edges[:, 0]]),
        triangles=np.arange(gadget_count),
    )
    # Without gadgets, each stem is an edge that crosses its cut.
    return _with_crossing_flips(graph, family, edges) if gadget_count else family


def _with_crossing_flips(graph: GadgetGraph, family: CutFamily, edges: IntArray) -> CutFamily:
    """Let each flip name one of its three ``edges`` that crosses, or else drop its cut."""
    cuts = family.flips[:, 0]
    places = find(family.vertices, graph.problem.graph.ends(edges))
    starts, stops = family.ranges[cuts].T[:, :, None, None]
    inside = (starts <= places) & (places < stops)
    crossing = inside[:, :, 0] != inside[:, :, 1]
    kept = np.ones(len(family.ranges), dtype=bool)
    kept[cuts] = crossing.any(axis=1)
    # A required edge may lie in several triangles, so a flip names another edge if it can.
    naming = (crossing * (2 - among(edges, graph.problem.required))).argmax(axis=1)
    flips = np.column_stack([cuts, edges[np.arange(len(edges)), naming]])
    return replace(family, flips=flips).only(kept)
