"""When SCIP's floating-point bound is trusted. Importing this does not load OR-Tools."""

import numpy as np

from ...arrays import FloatArray, IntArray
from ...problem import Problem

TRUSTED_OBJECTIVE = 10**8
"""The largest objective, in units of cost, of which SCIP's relative tolerance of 1e-9 is still
well under one unit."""


def scip_is_trusted(problem: Problem, edge_ids: IntArray, largest_coefficient: float = 0) -> bool:
    """Whether no point within the degrees, on these edges, exceeds ``TRUSTED_OBJECTIVE``.

    Nor may a cost, or the ``largest_coefficient`` of an objective that stands for the costs.
    """
    sizes = np.abs(problem.costs(edge_ids)).astype(np.float64)
    largest = np.zeros(problem.graph.vertex_count)
    np.maximum.at(largest, problem.graph.ends(edge_ids).ravel(), np.repeat(sizes, 2))
    reach = min(sizes.sum(), largest @ problem.constraints.upper / 2)
    return bool(max(reach, sizes.max(initial=0), largest_coefficient) <= TRUSTED_OBJECTIVE)


def trusted_step(coefficients: FloatArray) -> int:
    """The units of cost in which an objective stays within ``TRUSTED_OBJECTIVE``.

    SCIP's bound is then good to one such step. That serves where no exact search would end.
    """
    return 1 + int(np.abs(coefficients).sum()) // TRUSTED_OBJECTIVE
