"""SCIP on the plain 0/1 model, with a row for each vertex and for each forbidden triangle.

Where triangles overlap everywhere, y variables fit on few of them. SCIP's own zero-half cuts
combine any rows, and there they close the gap sooner than parity cuts do.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, IntArray, among, no_triangles
from ...certificate.checker import solution_fault
from ...problem import Problem
from ...results.state import SolveState
from ..formulation.core_formulation import CoreFormulation
from ..formulation.program import Program
from . import scip
from .objective import Objective


def solve_plain_model(
    state: SolveState, edges: IntArray, triangles: IntArray, meanwhile: Callable[[], None]
) -> None:
    """Settle the problem, given all its usable edges and triangles. SCIP must be trusted with it.

    ``meanwhile`` is called after each of SCIP's linear programs, and may find solutions too.
    """
    problem = state.problem
    objective = Objective(problem.costs(edges).astype(np.float64), offset=Fraction(0), trusted=True)

    def offer(values: FloatArray) -> None:
        # SCIP also shows candidates that its own rows reject.
        if solution_fault(problem, chosen := edges[values > 0.5]) is None:
            state.offer(chosen)

    def watch(point: scip.CallbackPoint) -> scip.Reply:
        state.trust(min(objective.least_cost(point.bound), state.best_cost), "mip")
        if point.is_candidate:
            offer(point.values)
        else:
            meanwhile()
        return scip.Reply(stop=state.is_settled)

    hint = None if state.best is None else among(edges, state.best).astype(np.float64)
    with state.clock.phase("mip"):
        program = _program(problem, edges, triangles)
        values, bound = scip.minimize(
            state, program, objective.coefficients, len(edges), hint, watch, zero_half_cuts=True
        )
    if values is not None:
        offer(values)
    state.trust(objective.least_cost(bound), "mip")


def _program(problem: Problem, edges: IntArray, triangles: IntArray) -> Program:
    formulation = CoreFormulation(problem, edges, no_triangles())
    matrix, lower, upper = formulation.ranged_rows(triangles)
    least, most = map(formulation.x, formulation.bounds)
    return Program(matrix, upper, least, most, ranges=upper - lower)
