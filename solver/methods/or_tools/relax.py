"""Solve a linear relaxation whose y variables are settled beforehand."""

import math

from trifree.separation.cuts import Cut

from ...arrays import FloatArray, IntArray
from ...problem import Problem
from ...results.state import SolveState
from ..formulation.model import Model
from .cutting_planes import CuttingPlanes
from .linear_relaxation import LinearRelaxation


def solve_relaxation(
    problem: Problem, edges: IntArray, y_triangles: IntArray, with_cuts: bool
) -> tuple[FloatArray | None, list[Cut]]:
    """The optimal x and y on all usable ``edges``, or None, and the cuts that it took.

    Without y variables, parity cuts are Edmonds' blossom inequalities.
    """
    if problem.constraints.is_factor and problem.constraints.sink_degree:
        return None, []  # The degrees contradict the cardinality, for which the model has no row.
    state, model = SolveState(problem), Model(problem, edges, y_triangles, adds_y=False)
    relaxation = LinearRelaxation(state, model)
    CuttingPlanes(relaxation).tighten(math.inf if with_cuts else 0)
    if state.checked_bound == math.inf:
        return None, model.cuts
    values = relaxation.values if state.best is None else model.formulation.point(state.best)
    return values[: model.formulation.y_stop], model.cuts
