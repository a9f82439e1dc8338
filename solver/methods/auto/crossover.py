"""Combine two edge sets, taking each where it is the better."""

import numpy as np

from ...arrays import BoolArray, IntArray, among, component_labels, distinct, no_ids, without
from ...problem import Problem


def crossover(
    problem: Problem, one: IntArray, other: IntArray, in_triangles: IntArray | None = None
) -> IntArray:
    """The first set, but the other on each component of their difference where that is no worse.

    Both meet the degree limits, and so does the result. Two edges of a triangle share a vertex, so
    it holds no triangle that neither of them holds.

    Args:
        in_triangles: The edges of their forbidden triangles. Having fewer counts before the cost.
    """
    differing = np.concatenate([without(other, one), dropped := without(one, other)])
    signs = np.where(among(differing, dropped), -1, 1)
    ends = problem.graph.ends(differing)
    labels = component_labels(problem.graph.vertex_count, ends)[ends[:, 0]]
    if problem.constraints.cardinality is not None:
        # The components that change the size stand or fall together.
        labels = np.where(np.bincount(labels, signs)[labels] == 0, labels + 1, 0)
    is_faulty = among(differing, no_ids() if in_triangles is None else in_triangles)
    faults = np.bincount(labels, signs * is_faulty)
    losses = np.bincount(labels, signs * problem.costs(differing))
    taken: BoolArray = ((faults < 0) | ((faults == 0) & (losses <= 0)))[labels]
    return distinct(without(one, differing[taken]), differing[taken & (signs > 0)])
