"""Gomory-Hu trees, which hold a minimum cut between every two vertices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from trifree.arrays import FloatArray, IntArray

_GRID = 2**30
"""igraph compares flows with zero, so capacities become integers."""

_WORK_IN_ONE_CALL = 500_000
"""Vertices times edges. A larger tree is grown flow by flow, so that the caller can stop it."""


@dataclass(frozen=True)
class CutTree:
    """A tree whose edge ``i`` cuts off ``order[starts[i]:stops[i]]`` at cost ``capacities[i]``.

    Vertex 0 is the root, which no edge cuts off.
    """

    order: IntArray
    starts: IntArray
    stops: IntArray
    capacities: FloatArray


def cut_tree(
    count: int, ends: IntArray, capacities: FloatArray, tick: Callable[[], None]
) -> CutTree:
    """The Gomory-Hu tree of a graph on the vertices 0 to ``count - 1``."""
    import igraph  # Late, as it loads Matplotlib if that is installed, which takes a second.

    graph = igraph.Graph(n=count, edges=ends.tolist())
    integral = np.rint(capacities * _GRID).tolist()
    if count * len(ends) <= _WORK_IN_ONE_CALL:
        tree = graph.gomory_hu_tree(integral)
        return _rooted(count, tree.get_edgelist(), tree.es["flow"])
    return _rooted(count, *_flow_by_flow(graph, integral, tick))


def _flow_by_flow(
    graph: Any, capacities: list[float], tick: Callable[[], None]
) -> tuple[list[tuple[int, int]], list[float]]:
    """Gusfield's method, which is also igraph's."""
    from igraph import GraphBase

    count = graph.vcount()
    parents, flows = np.zeros(count, dtype=np.int64), np.zeros(count)
    for source in range(1, count):
        tick()
        target = int(parents[source])
        flow, _, near, _ = GraphBase.st_mincut(graph, source, target, capacities)
        beside_source = np.zeros(count, dtype=bool)
        beside_source[near] = True
        parents[beside_source & (parents == target)] = source
        parents[source], flows[source] = target, flow
        if beside_source[parents[target]]:
            parents[source], parents[target] = parents[target], source
            flows[source], flows[target] = flows[target], flow
    return list(enumerate(parents.tolist()))[1:], flows[1:].tolist()


def _rooted(count: int, edges: list[tuple[int, int]], flows: list[float]) -> CutTree:
    neighbours: list[list[tuple[int, float]]] = [[] for _ in range(count)]
    for (one, other), flow in zip(edges, flows, strict=True):
        neighbours[one].append((other, flow))
        neighbours[other].append((one, flow))
    visits: list[tuple[int, int, float]] = []
    pending = [(0, 0, 0.0)]
    while pending:
        visits.append(pending.pop())
        vertex, parent, _ = visits[-1]
        pending += [(child, vertex, flow) for child, flow in neighbours[vertex] if child != parent]
    sizes = [1] * count
    for vertex, parent, _ in visits[:0:-1]:
        sizes[parent] += sizes[vertex]
    order = np.array([vertex for vertex, _, _ in visits])
    starts = np.arange(1, count)
    capacities = np.array([flow for _, _, flow in visits[1:]]) / _GRID
    return CutTree(order, starts, starts + np.array(sizes)[order[1:]], capacities)
