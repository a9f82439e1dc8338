"""Guess a *toll*: a cost to add to every edge, under which about the cardinality of them pay.

It changes no optimum, as all solutions have equally many edges. But the engine first solves with
the number of edges free, and then adds or drops them one at a time.
"""

import math

import numpy as np

from ....arrays import IntArray
from ....problem import Problem
from .. import tuning


def guess_toll(problem: Problem, core: IntArray) -> int:
    """The negated cost of the last of the cheapest edges that can hold the cardinality."""
    limits = problem.degrees
    if not (limits.fixes_sink_degree and len(core)):
        return 0
    costs = problem.costs(core)
    if problem.wants_most_edges or limits.most_edges == limits.upper.sum() // 2:
        # The last edges come by long augmenting paths, which cost more than any one edge.
        # For a smaller cardinality this would build huge blossoms, which are slow to take apart.
        return -int(costs.max() + np.ptp(costs))
    order = np.argsort(costs)
    ends, wanted = problem.graph.ends(core[order]), limits.most_edges
    too_few, enough = max(min(wanted, len(core)), 1), len(core)
    while enough - too_few > 1 + tuning.TOLL_PRECISION * enough:
        count = math.isqrt(too_few * enough) + 1
        if _fractional_size(ends[:count], limits.upper) < wanted:
            too_few = count
        else:
            enough = count
    return -int(costs[order[enough - 1]])


def _fractional_size(ends: IntArray, b: IntArray) -> float:
    """The size of a fractional b-matching that is spread over all the edges."""
    tails, heads = np.ascontiguousarray(ends.T)
    x = np.ones(len(ends))
    for _ in range(tuning.TOLL_SCALINGS):
        loads = np.bincount(tails, x, len(b)) + np.bincount(heads, x, len(b))
        room = b / np.where(loads > 0, loads, 1)
        x = np.minimum(x * np.minimum(room[tails], room[heads]), 1)
    return float(x.sum())
