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
        return _rooted(graph.gomory_hu_tree(integral))
    edges, flows = _flow_by_flow(graph, integral, tick)
    return _rooted(igraph.Graph(count, edges, edge_attrs={"flow": flows}))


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


def _rooted(tree: Any) -> CutTree:
    """From igraph's form, by depth-first search."""
    order, parents = tree.dfs(0)
    sizes = np.ones(len(order), np.int64)
    for vertex, parent in zip(order[:0:-1], parents[:0:-1], strict=True):
        sizes[parent] += sizes[vertex]
    flows = tree.es[tree.get_eids(zip(order[1:], parents[1:], strict=True))]["flow"]
    starts = np.arange(1, len(order))
    return CutTree(np.array(order), starts, starts + sizes[order[1:]], np.array(flows) / _GRID)
