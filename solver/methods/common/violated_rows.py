"""The rows on vertex sets that a fractional point violates, for all methods alike."""

import numpy as np

from ...arrays import FloatArray, IntArray, Tick, find, no_triangles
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


def violated_cycles(problem: Problem, edge_ids: IntArray, x: FloatArray) -> SetRows:
    """Rows for short cycles other than triangles. A whole point that has one gets one of them."""
    if not problem.girth:
        return SetRows()
    cycles = problem.short_cycles(edge_ids[x > 0.5])
    return _violated(problem, problem.rows_around(cycles[cycles.sizes != 3], edge_ids), edge_ids, x)


def violated_sets(problem: Problem, edge_ids: IntArray, x: FloatArray, tick: Tick) -> SetRows:
    """Those, and rows on dense sets of more than three vertices."""
    cycles = violated_cycles(problem, edge_ids, x)
    if not (problem.may_crowd or problem.girth > 4):
        return cycles
    from trifree.separation.dense_sets import dense_sets

    # Of parallel edges, and of those of an allowed triangle, a row gives up the emptiest.
    order = np.argsort(-x, kind="stable")
    ends = problem.graph.ends(edge_ids[order])
    firsts = np.unique(pair_numbers(ends, problem.graph.vertex_count), return_index=True)[1]
    firsts = np.sort(firsts[ends[firsts, 0] != ends[firsts, 1]])
    edge_ids, x = edge_ids[order[firsts]], x[order[firsts]]
    found = dense_sets(ends[firsts], x, problem.girth, SLIGHT_VIOLATION, tick)
    is_kept = np.ones(len(found.edges), dtype=bool)
    for entries in problem.allowed_triangles(found.named_by(edge_ids)):
        is_kept[entries[np.arange(len(entries)), found.edges[entries].argmax(axis=1)]] = False
    rows = found.only(is_kept).named_by(edge_ids)
    return (cycles + _violated(problem, rows[rows.sizes > 3], edge_ids, x)).distinct()


def _violated(problem: Problem, rows: SetRows, edge_ids: IntArray, x: FloatArray) -> SetRows:
    held = np.bincount(rows.owners, x[find(edge_ids, rows.edges)], len(rows))
    return rows[held > problem.limits(rows) + SLIGHT_VIOLATION]
