"""Guesses that spare the engine work and change no optimum: a toll, and an order of vertices."""

import math

import numpy as np

from ....arrays import IntArray
from ....engine.numbering import local_order
from ....problem import Problem
from .. import tuning


def guess_toll(problem: Problem, core: IntArray) -> int:
    """A cost to add to every edge, under which about the cardinality of them pay.

    The engine first solves with the number of edges free, and then adds or drops them one by one.
    """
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


def engine_order(
    vertex_count: int, ends: IntArray, costs: IntArray
) -> tuple[IntArray | None, bool]:
    """The user's vertex for each of the engine's, in an order that spares it cache misses.

    Returns None to keep the user's, and whether the graph is large and most neighbours then close.
    """
    if vertex_count < tuning.LEAST_VERTICES_TO_RENUMBER or not len(ends):
        return None, False
    if (np.ptp(even_sample(ends), axis=1) < tuning.CLOSE_NUMBERS).mean() >= tuning.NEARLY_ALL:
        return None, True
    # A few long edges would tie everything together, and those tend to be the costly ones.
    share = max(tuning.SHARE_FOR_ORDER, tuning.LEAST_EDGES_FOR_ORDER * vertex_count / len(ends))
    most = int(np.quantile(even_sample(costs), min(share, 1), method="lower"))
    vertices = local_order(vertex_count, ends, costs, most)
    return vertices, vertices is not None


def even_sample(rows: IntArray) -> IntArray:
    """The rows of evenly spaced edges, by which to judge a large graph."""
    return rows[:: 1 + len(rows) // tuning.SAMPLE_OF_EDGES]
