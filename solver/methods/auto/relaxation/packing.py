"""Choose anew which of the overlapping triangles get the gadgets, so that more of them fit.

Moves look for the family that is best by itself, and beside penalties a fuller one can be better.
Five points between two crossings of a grid hold three triangles. By itself a gadget on the middle
one is best, but gadgets on the outer two with a penalty on the middle one give a higher bound.
"""

import heapq
from collections import defaultdict

import numpy as np

from ....arrays import BoolArray, IntArray, touching
from ....tracking.state import SolveState
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph


def repack(state: SolveState, graph: GadgetGraph, others: IntArray) -> bool:
    """Move gadgets to some of the other triangles, if then more fit. Returns whether it did."""
    current = graph.triangles
    contested = touching(current, others)
    triangles = np.vstack([current[contested], others])
    firsts = np.sort(np.unique(triangles, axis=0, return_index=True)[1])
    triangles, count = triangles[firsts], int(contested.sum())
    packed = _greedy_packing(state, triangles)
    if packed.sum() <= count:
        return False
    contested[contested] = ~packed[:count]
    graph.remove_gadgets(contested)
    give_gadgets(graph, triangles[count:][packed[count:]])
    return True


def _greedy_packing(state: SolveState, triangles: IntArray) -> BoolArray:
    """Take the triangle whose edges the fewest others need, the earliest of equals, and repeat."""
    rows = triangles.tolist()
    users: dict[int, set[int]] = defaultdict(set)
    for index, edges in enumerate(rows):
        for edge in edges:
            users[edge].add(index)

    def entry(index: int) -> tuple[int, int]:
        return sum(len(users[edge]) for edge in rows[index]), index

    packed = np.zeros(len(rows), dtype=bool)
    queue = sorted(map(entry, range(len(rows))))
    while queue:
        index = heapq.heappop(queue)[1]
        if index not in users[rows[index][0]]:
            continue
        state.tick()
        packed[index] = True
        gone = set().union(*(users[edge] for edge in rows[index]))
        relieved = {edge for rival in gone for edge in rows[rival]}
        for edge in relieved:
            users[edge] -= gone
        for other in set().union(*(users[edge] for edge in relieved)):
            heapq.heappush(queue, entry(other))
    return packed
