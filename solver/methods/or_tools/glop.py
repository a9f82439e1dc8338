"""One warm-started simplex solve by GLOP.

CLP cannot be interrupted, takes no basis, and replaces the process's Ctrl-C handler as it runs.
"""

from dataclasses import dataclass

import numpy as np
from ortools.math_opt import parameters_pb2, result_pb2, solution_pb2
from ortools.math_opt.model_parameters_pb2 import ModelSolveParametersProto

from ...arrays import FloatArray, IntArray
from ...errors import SolverError
from ...tracking.state import SolveState
from ..common.turns import to_the_end
from ..linear.program import Program
from . import tuning
from .protos import dense, to_proto
from .solver_thread import Job, job_in_turns

BASIC = solution_pb2.BASIS_STATUS_BASIC
AT_LOWER = solution_pb2.BASIS_STATUS_AT_LOWER_BOUND
AT_UPPER = solution_pb2.BASIS_STATUS_AT_UPPER_BOUND
FIXED = solution_pb2.BASIS_STATUS_FIXED_VALUE


@dataclass(frozen=True)
class Basis:
    """The status of each row and column. As many are basic as there are rows."""

    rows: IntArray
    columns: IntArray


@dataclass(frozen=True)
class BasicSolution:
    """A basic solution, with one dual for each row."""

    values: FloatArray
    duals: FloatArray
    basis: Basis


def minimize(
    state: SolveState, program: Program, costs: FloatArray, basis: Basis | None
) -> BasicSolution | None:
    """The optimum, or None if the program is infeasible. It must not be unbounded."""
    scaled, scales = program.scaled()
    model = to_proto(scaled, costs, state.tick)
    state.record_solver("lp")
    # A basis can lead into numerical trouble, and nearly parallel rows make the dual method cycle.
    for start, is_last_resort in ((basis, False), (None, False), (None, True)):
        parameters = _parameters(is_last_resort, tuning.MOST_PIVOTS * sum(program.matrix.shape))
        job = Job(parameters_pb2.SOLVER_TYPE_GLOP, model, parameters, _start_from(start, program))
        result = to_the_end(job_in_turns(state, job))
        state.stats.rounds += 1
        if result.termination.reason == result_pb2.TERMINATION_REASON_OPTIMAL:
            return _optimum(result.solutions[0], program, scales)
        if result.termination.reason in _INFEASIBLE:
            return None
    state.tick()
    reason = result_pb2.TerminationReasonProto.Name(result.termination.reason)
    raise SolverError(f"GLOP ended with {reason} {result.termination.detail}")


_INFEASIBLE = (
    result_pb2.TERMINATION_REASON_INFEASIBLE,
    result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED,
)


def _parameters(is_last_resort: bool, most_pivots: int) -> parameters_pb2.SolveParametersProto:
    parameters = parameters_pb2.SolveParametersProto(iteration_limit=most_pivots)
    glop = parameters.glop
    # With presolve or scaling, the basis would be ignored.
    glop.use_preprocessing = glop.use_scaling = is_last_resort
    glop.use_dual_simplex = not is_last_resort
    # The checker judges the precision.
    glop.change_status_to_imprecise = False
    return parameters


def _start_from(basis: Basis | None, program: Program) -> ModelSolveParametersProto:
    start = ModelSolveParametersProto()
    if basis is not None:
        fixed = program.lower == program.upper
        at_bound = np.where(fixed, FIXED, np.where(basis.columns == AT_UPPER, AT_UPPER, AT_LOWER))
        columns = np.where(basis.columns == BASIC, BASIC, at_bound)
        for vector, statuses in (
            (start.initial_basis.constraint_status, basis.rows),
            (start.initial_basis.variable_status, columns),
        ):
            vector.ids.extend(range(len(statuses)))
            vector.values.extend(statuses.tolist())
    return start


def _optimum(
    solution: solution_pb2.SolutionProto, program: Program, scales: FloatArray
) -> BasicSolution:
    row_count, column_count = program.matrix.shape
    rows = np.array(solution.basis.constraint_status.values[:], dtype=np.int64)
    columns = np.array(solution.basis.variable_status.values[:], dtype=np.int64)
    return BasicSolution(
        dense(solution.primal_solution.variable_values, column_count),
        dense(solution.dual_solution.dual_values, row_count) / scales,
        Basis(np.where(rows == BASIC, BASIC, FIXED), columns),
    )
