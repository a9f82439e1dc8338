"""One solve by SCIP, with a callback that adds rows."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from ortools.math_opt import callback_pb2, parameters_pb2, result_pb2
from ortools.math_opt.model_parameters_pb2 import ModelSolveParametersProto

from ...arrays import FloatArray
from ...certificate.checker import matching_fault
from ...errors import SolverError
from ...tracking.state import SolveState
from ..common.turns import Turns
from ..linear.program import Program, scaled_rows
from ..linear.variables_and_rows import CoreFormulation, LinearRows
from . import tuning
from .objective import CLOSED_GAP, Objective
from .protos import dense, to_proto
from .quiet import hide_false_alarms
from .solver_thread import Job, job_in_turns

_SCIP_INFINITY = 1e20


@dataclass(frozen=True)
class CallbackPoint:
    """What SCIP shows its callback.

    Attributes:
        values: The value of each column.
        is_candidate: Whether SCIP takes the point for a solution unless a lazy row objects.
        bound: SCIP's lower bound on the whole program.
    """

    values: FloatArray
    is_candidate: bool
    bound: float


@dataclass
class Reply:
    """SCIP keeps a lazy constraint for good, and a cut for as long as it finds it useful."""

    lazy_constraints: list[LinearRows] = field(default_factory=list)
    cuts: list[LinearRows] = field(default_factory=list)


@dataclass(frozen=True)
class Settings:
    """How SCIP is to work. No one way suits all problems.

    Attributes:
        own_cuts: Whether it uses its own cuts, which make a node far slower. They bring its
            heuristics.
        is_alone: Whether nothing else looks for solutions. Side rows then need its heuristics.
        zero_half_cuts: Whether it uses those cuts in any case.
        most_ties: So many solutions within its error of the best are cut off once they are known.
            Its bound for the others then clears the best one's cost. With more it gives up.
    """

    own_cuts: bool = False
    is_alone: bool = True
    zero_half_cuts: bool = False
    most_ties: int = 0


def solve(
    state: SolveState,
    formulation: CoreFormulation,
    program: Program,
    objective: Objective,
    hint: FloatArray | None,
    callback: Callable[[CallbackPoint], Reply],
    settings: Settings,
) -> Turns:
    """Solve a model of the state's problem, and report SCIP's solutions and bounds to the state."""
    costs, cuts_off_best = objective.coefficients, settings.most_ties > 0
    nodes_before, pivots, size = state.stats.nodes, 0, program.matrix.nnz

    def trust(bound: float) -> None:
        ceiling = state.best_cost if cuts_off_best else math.inf
        state.trust(min(objective.least_cost(bound), ceiling), "mip")

    def offer(values: FloatArray) -> None:
        # SCIP also shows candidates that its own rows reject.
        chosen = formulation.chosen(values)
        if matching_fault(state.problem, chosen) is None:
            state.offer(chosen)

    def on_event(data: callback_pb2.CallbackDataProto) -> callback_pb2.CallbackResultProto:
        nonlocal pivots
        new, pivots = data.mip_stats.simplex_iterations - pivots, data.mip_stats.simplex_iterations
        passes = 1 + max(new, 0) / tuning.PIVOTS_PER_PASS
        state.clock.work += int(passes * size) << settings.own_cuts
        state.stats.nodes = nodes_before + data.mip_stats.explored_nodes
        point = _node(data, len(costs))
        trust(point.bound)
        if point.is_candidate:
            offer(point.values)
        if cuts_off_best and state.is_settled:
            return callback_pb2.CallbackResultProto(terminate=True)
        return _reply_proto(callback(point))

    with state.clock.phase("mip"):
        hide_false_alarms()
        # Whole x leave y no choice, so only x is declared integral.
        model = to_proto(program.scaled()[0], costs, state.tick, len(formulation.edges))
        start = _start(hint)
        parameters = _parameters(settings, state.problem.side is not None)
        job = Job(parameters_pb2.SOLVER_TYPE_GSCIP, model, parameters, start, _events(), on_event)
        state.record_solver("mip")
        result = yield from job_in_turns(state, job)
        state.stats.nodes = nodes_before + result.solve_stats.node_count
    termination = result.termination
    if termination.reason == result_pb2.TERMINATION_REASON_INFEASIBLE:
        trust(math.inf)
    elif termination.reason == result_pb2.TERMINATION_REASON_OPTIMAL:
        offer(dense(result.solutions[0].primal_solution.variable_values, len(costs)))
        trust(termination.objective_bounds.dual_bound)
    elif not state.is_settled:
        state.tick()
        reason = result_pb2.TerminationReasonProto.Name(termination.reason)
        raise SolverError(f"SCIP ended with {reason} {termination.detail}")


def _parameters(settings: Settings, has_side_rows: bool) -> parameters_pb2.SolveParametersProto:
    parameters = parameters_pb2.SolveParametersProto(
        relative_gap_tolerance=0, absolute_gap_tolerance=CLOSED_GAP, solution_pool_size=1
    )
    scip = parameters.gscip
    scip.bool_params["misc/catchctrlc"] = False
    # A symmetry of the rows that SCIP sees need not be one of the lazy rows.
    scip.int_params["misc/usesymmetry"] = 0
    # Parity cuts do better without these. Turning separation off also turns off the callback.
    scip.presolve = scip.heuristics = scip.separating = scip.OFF
    scip.int_params["constraints/GScipSolverConstraintHandler/sepafreq"] = 1
    # Blossoms nest, so the bound can stand still for many rounds and then rise again.
    scip.int_params["separating/maxstallroundsroot"] = -1
    if has_side_rows:
        # Presolving shrinks a kernel a lot, but must not reason as if it knew all rows.
        scip.presolve = scip.DEFAULT_META_PARAM_VALUE
        scip.heuristics = scip.DEFAULT_META_PARAM_VALUE if settings.is_alone else scip.OFF
        scip.bool_params["misc/allowstrongdualreds"] = False
        scip.bool_params["misc/allowweakdualreds"] = False
        # On a side row with its surplus, this adds constraints without end.
        scip.bool_params["constraints/linear/rangedrowpropagation"] = False
    if settings.own_cuts:
        scip.heuristics = scip.separating = scip.DEFAULT_META_PARAM_VALUE
        scip.int_params["separating/maxstallroundsroot"] = 10
    elif has_side_rows:
        scip.int_params["branching/pscost/priority"] = 10**6  # No strong branching.
    if settings.zero_half_cuts:
        scip.int_params["separating/zerohalf/freq"] = 1
        scip.int_params["separating/zerohalf/maxroundsroot"] = -1
    return parameters


def _events() -> callback_pb2.CallbackRegistrationProto:
    events = callback_pb2.CallbackRegistrationProto(add_cuts=True, add_lazy_constraints=True)
    events.request_registration.append(callback_pb2.CALLBACK_EVENT_MIP_NODE)
    events.request_registration.append(callback_pb2.CALLBACK_EVENT_MIP_SOLUTION)
    events.mip_node_filter.skip_zero_values = events.mip_solution_filter.skip_zero_values = True
    return events


def _start(hint: FloatArray | None) -> ModelSolveParametersProto:
    start = ModelSolveParametersProto()
    if hint is not None:
        values = start.solution_hints.add().variable_values
        values.ids.extend(range(len(hint)))
        values.values.extend(hint.tolist())
    return start


def _node(data: callback_pb2.CallbackDataProto, column_count: int) -> CallbackPoint:
    values = dense(data.primal_solution_vector, column_count)
    is_candidate = data.event == callback_pb2.CALLBACK_EVENT_MIP_SOLUTION
    # Candidates also come before SCIP has a bound, and then it reads as 0.
    known = not is_candidate and abs(data.mip_stats.dual_bound) < _SCIP_INFINITY
    bound = data.mip_stats.dual_bound if known else -math.inf
    return CallbackPoint(values, is_candidate, bound)


def _reply_proto(reply: Reply) -> callback_pb2.CallbackResultProto:
    proto = callback_pb2.CallbackResultProto()
    for blocks, is_lazy in ((reply.lazy_constraints, True), (reply.cuts, False)):
        for rows in blocks:
            matrix, scales = scaled_rows(rows.matrix.sorted_indices())
            for row, lower in enumerate((rows.lower / scales).tolist()):
                entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
                added = proto.cuts.add(lower_bound=lower, upper_bound=np.inf, is_lazy=is_lazy)
                added.linear_expression.ids.extend(matrix.indices[entries].tolist())
                added.linear_expression.values.extend(matrix.data[entries].tolist())
    return proto
