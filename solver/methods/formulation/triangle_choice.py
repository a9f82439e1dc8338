"""List a problem's forbidden triangles for a formulation, and choose those with y variables."""

import numpy as np

from ...arrays import IntArray, no_triangles
from ...arrays.parallel import Tick
from ...problem import Problem


def cheapest_first(problem: Problem, triangles: IntArray) -> IntArray:
    return triangles[np.argsort(problem.costs(triangles).sum(axis=1), kind="stable")]


def triangles_up_to(
    problem: Problem, edge_ids: IntArray, most: float, tick: Tick = lambda: None
) -> IntArray | None:
    """The forbidden triangles within some edges, unless they are more than ``most``."""
    blocks = [no_triangles()]
    for block in problem.forbidden_blocks(edge_ids):
        tick()
        blocks.append(block)
        if (most := most - len(block)) < 0:
            return None
    return np.concatenate(blocks)


def edge_disjoint(triangles: IntArray, y_triangles: IntArray) -> tuple[IntArray, IntArray]:
    """The triangles that can get y variables too, taken in order, and the others."""
    used = set(y_triangles.ravel().tolist())
    joins = np.zeros(len(triangles), dtype=bool)
    for row, triangle in enumerate(triangles.tolist()):
        if used.isdisjoint(triangle):
            used.update(triangle)
            joins[row] = True
    return triangles[joins], triangles[~joins]
