"""Choose anew which of the overlapping triangles get the gadgets.

Gadgets go to triangles as they turn up, which can pack them badly. On a row of evenly spaced
points every third triple comes first and blocks all others, though every second one fits, and
only that family gives a tight bound.
"""

import heapq
from collections import defaultdict

import numpy as np

from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.units import add_units
from trifree.methods.search import Search
from trifree.reductions.arrays import BoolArray, IntArray
from trifree.reductions.lookup import touching


def repack(search: Search, relaxation: Relaxation, others: IntArray) -> bool:
    """Trade units for more of the other triangles, where possible. Returns whether it was."""
    units = relaxation.units
    contested = touching(units, others)
    triangles = np.vstack([units[contested], others])
    firsts = np.sort(np.unique(triangles, axis=0, return_index=True)[1])
    triangles, count = triangles[firsts], int(contested.sum())
    packed = _greedy_packing(search, triangles)
    if packed.sum() <= count:
        return False
    contested[contested] = ~packed[:count]
    relaxation.remove_gadgets(contested)
    add_units(relaxation, triangles[count:][packed[count:]])
    return True


def _greedy_packing(search: Search, triangles: IntArray) -> BoolArray:
    """Take the triangle whose edges the fewest others want, the earliest of equals, and repeat."""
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
        search.tick()
        packed[index] = True
        gone = set().union(*(users[edge] for edge in rows[index]))
        relieved = {edge for rival in gone for edge in rows[rival]}
        for edge in relieved:
            users[edge] -= gone
        for other in set().union(*(users[edge] for edge in relieved)):
            heapq.heappush(queue, entry(other))
    return packed
