"""SCIP on the plain 0/1 model, with a row for each vertex and for each forbidden triangle.

Where triangles overlap everywhere, y variables fit on few of them. SCIP's own zero-half cuts
combine any rows, and there they close the gap sooner than parity cuts do.
"""

from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, no_triangles
from ...set_rows import SetRows
from ...tracking.state import SolveState
from ..common.turns import Turns
from ..linear.program import Program
from ..linear.variables_and_rows import CoreFormulation, LinearRows
from . import scip
from .objective import Objective


def solve_plain_model(state: SolveState, edges: IntArray, rows: SetRows, own_cuts: bool) -> Turns:
    """Solve the problem, given all its usable edges, and rows that include all its triangles."""
    with state.clock.phase("model"):
        formulation = CoreFormulation(state.problem, edges, no_triangles())
        matrix, lower, upper = formulation.ranged_rows(rows)
        least, most = map(formulation.x, formulation.bounds)
        program = Program(matrix, lower, upper, least, most)
    objective = Objective.of(formulation, formulation.costs.astype(np.float64), Fraction(0))
    hint = None if state.best is None else among(edges, state.best).astype(np.float64)
    settings = scip.Settings(own_cuts, zero_half_cuts=True)

    def forbid_short_cycles(point: scip.CallbackPoint) -> scip.Reply:
        if not (cycles := formulation.violated_cycles(point.values)):
            return scip.Reply()
        return scip.Reply([LinearRows(*formulation.without_slacks(formulation.set_rows(cycles)))])

    yield from scip.solve(
        state, formulation, program, objective, hint, forbid_short_cycles, settings
    )
