"""The rows on vertex sets that a fractional point violates, for all methods alike."""

import numpy as np

from ...arrays import FloatArray, IntArray, find, no_triangles
from ...arrays.parallel import Tick
from ...graphs.copies import pair_numbers
from ...problem import Problem
from ...set_rows import SetRows
from .tuning import SLIGHT_VIOLATION


def violated_triangles(
    problem: Problem, edge_ids: IntArray, x: FloatArray, least_violation: float, tick: Tick
) -> IntArray:
    """The forbidden triangles that hold more than two edges' worth, the fullest first."""
    found, count = [no_triangles()], 0
    for block in problem.triangle_blocks(edge_ids[x > least_violation]):
        tick()
        found.append(block[x[find(edge_ids, block)].sum(axis=1) > 2 + least_violation])
        if (count := count + len(found[-1])) > len(edge_ids):
            break
    triangles = np.concatenate(found)
    order = np.argsort(-x[find(edge_ids, triangles)].sum(axis=1), kind="stable")
    return triangles[order[: len(edge_ids)]]


def violated_sets(problem: Problem, edge_ids: IntArray, x: FloatArray, tick: Tick) -> SetRows:
    """Valid rows on more than three vertices, for Mantel's theorem."""
    if not problem.may_crowd:
        return SetRows()
    from trifree.separation.dense_sets import dense_sets

    # Of parallel edges, and of those of an allowed triangle, a row gives up the emptiest.
    order = np.argsort(-x, kind="stable")
    ends = problem.graph.ends(edge_ids[order])
    firsts = np.unique(pair_numbers(ends, problem.graph.vertex_count), return_index=True)[1]
    firsts = np.sort(firsts[ends[firsts, 0] != ends[firsts, 1]])
    edge_ids, x = edge_ids[order[firsts]], x[order[firsts]]
    found = dense_sets(ends[firsts], x, SLIGHT_VIOLATION, tick)
    is_kept = np.ones(len(found.edges), dtype=bool)
    for entries in problem.allowed_triangles(found.named_by(edge_ids)):
        is_kept[entries[np.arange(len(entries)), found.edges[entries].argmax(axis=1)]] = False
    found = found.only(is_kept)
    rows = found.named_by(edge_ids)
    excess = found.matrix(len(x)) @ x - problem.limits(rows)
    return rows[(excess > SLIGHT_VIOLATION) & (rows.sizes > 3)]
