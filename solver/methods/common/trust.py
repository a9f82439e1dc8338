"""When SCIP's floating-point word is trusted.

Its bound, and its "infeasible", count only where its tolerances cannot hide a unit:

- Every row that it sees has small integers, up to a power of two. The paper's rows do, and side
  rows pass ``short_rows``. The exact check of each candidate enforces their last digits.
- For a bound, the objective stays within ``TRUSTED_OBJECTIVE`` units or ``trusted_step``s.

With ``exact=True`` they never count.
"""

from typing import Any

import numpy as np

from ...arrays import BoolArray, FloatArray, IntArray
from ...problem import Problem
from ...side_constraints import row_sizes

TRUSTED_OBJECTIVE = 10**8
"""The largest objective, in units of cost, of which SCIP's relative tolerance of 1e-9 is still
well under one unit."""

TRUSTED_COEFFICIENT = 2**10
"""Near 10^6, where a unit is SCIP's feasibility tolerance, nearly parallel rows cut off optima."""


def short_rows(matrix: Any, lower: IntArray, is_one: BoolArray) -> tuple[Any, IntArray]:
    """Round the rows ``matrix @ x >= lower`` outward, to few multiples of a power of two.

    What is rounded is the gain of changing each variable from a given whole point. So a row loses
    little near that point, and still cuts it off if it did before.
    """
    rows = np.repeat(np.arange(len(lower)), np.diff(matrix.indptr))
    sizes, short = row_sizes(matrix), matrix.copy()
    units = 1 << np.frexp((sizes - 1) // TRUSTED_COEFFICIENT)[1].astype(np.int64)
    signs = np.where(is_one[matrix.indices], -1, 1)
    short.data = matrix.data + signs * (-signs * matrix.data % units[rows])
    lacking = lower - matrix @ is_one
    return short, short @ is_one + lacking + -lacking % units


def scip_is_trusted(problem: Problem, edge_ids: IntArray, largest_coefficient: float = 0) -> bool:
    """Whether no point within the degrees, on these edges, exceeds ``TRUSTED_OBJECTIVE``.

    Nor may a cost, or the ``largest_coefficient`` of an objective that stands for the costs.
    """
    sizes = np.abs(problem.costs(edge_ids)).astype(np.float64)
    largest = np.zeros(problem.graph.vertex_count)
    np.maximum.at(largest, problem.graph.ends(edge_ids).ravel(), np.repeat(sizes, 2))
    reach = min(sizes.sum(), largest @ problem.degrees.upper / 2)
    return bool(max(reach, sizes.max(initial=0), largest_coefficient) <= TRUSTED_OBJECTIVE)


def trusted_step(coefficients: FloatArray) -> int:
    """The units of cost in which an objective stays within ``TRUSTED_OBJECTIVE``.

    SCIP's bound is then good to one such step. That serves where no exact search would end.
    """
    return 1 + int(np.abs(coefficients).sum()) // TRUSTED_OBJECTIVE
