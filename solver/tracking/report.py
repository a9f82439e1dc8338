"""Turn the state of a run into what the user sees: progress reports and the result."""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from ..arrays import IntArray, no_ids
from ..certificate.bound import trivial_duals
from ..certificate.certificate import Certificate
from ..certificate.documents import ACCEPTED
from ..results.proofs import Cause, Obstacle, named_triangles
from ..results.result import Result, Status
from ..results.stats import Progress
from ..weights.unit import Number
from .state import Attempt, SolveState

_PROOFS = {
    None: ACCEPTED,
    "mip": "the proof is the MIP solver's, within its floating-point tolerances",
    "branching": "the proof is by exact branching, but too large or intricate for a certificate",
}
_UNCOUNTED = (
    "the number of edges is not proved to be the greatest, so the optimum's weight may be worse"
)
_SLOW_SECONDS = 3.0
_ADVICE = (
    "forbidden triangles that overlap make this slow where b is 3 or more; if triangles may stay,"
    " triangles=None (--triangles none) is the polynomial problem"
)


def hint_for(state: SolveState) -> str | None:
    """Tell someone who waits for a crowd of triangles that an easy problem lies next to it."""
    if state.clock.elapsed < _SLOW_SECONDS:
        return None
    has_met = state.stats.gadgets or (state.duals is not None and state.duals.uses_triangles)
    return _ADVICE if has_met and state.problem.may_crowd else None


def progress_of(state: SolveState) -> Progress:
    problem = state.problem
    bound = problem.weight_bound(int(least)) if math.isfinite(least := state.bound) else None
    best = None
    if state.best is not None:
        best = problem.graph.unit.value(problem.sign * int(state.best_cost))
    is_uncounted = problem.wants_most_edges and problem.degrees.cardinality is None
    gap = None if is_uncounted else _gap(state)
    return Progress(state.clock.current, bound, best, gap, state.clock.elapsed)


def result_of(
    attempts: Sequence[Attempt],
    infeasibility: Cause | None = None,
    stop: str | None = None,
    hint: str | None = None,
) -> Result:
    """The result of the attempt that leaves the least gap.

    Args:
        infeasibility: Why there is no solution, if there is none.
        stop: Why the run ended early, if it did.
        hint: Advice that the user has not seen yet.
    """
    attempt = attempts[0] if len(attempts) == 1 else min(reversed(attempts), key=_true_gap)
    state = attempt.state
    graph, side, status = state.problem.graph, state.problem.side, _status(attempt)
    settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
    certified = settled and all(part.certified for part in attempt.states)
    provable = _provable(attempt, attempts[0])
    edge_ids = no_ids() if state.best is None else state.best
    weight, bound = _weight_and_bound(state)
    gap = _gap(state)
    if graph.unit.rounded and weight is not None and bound is not None:
        gap = abs(float(weight) - float(bound))
    reason = _proof(attempt) if settled else (stop or _too_coarse(state))
    if weight is not None and attempt.counting is not None and not attempt.counting.is_settled:
        gap, reason = None, f"{reason}; {_UNCOUNTED}"
    obstacle = None
    if status is Status.INFEASIBLE:
        cause = infeasibility or Cause("no edge set meets the constraints", Obstacle())
        reason = cause.sentence if certified else f"{cause.sentence}; {reason}"
        obstacle = cause.obstacle
    certificate = _certificate(provable, state.best, certified)
    proved_bound = None
    if certificate is not None and certificate.bound is not None:
        proved_bound = provable.state.problem.weight_bound(int(provable.state.proved_bound))
    return Result(
        status=status,
        weight=weight,
        bound=bound,
        gap=gap,
        edge_ids=tuple(edge_ids.tolist()),
        edges=graph.named_edges(edge_ids),
        stats=state.stats,
        certificate=certificate,
        certified=certified,
        reason=reason,
        triangles=_triangles(provable.state),
        proved_bound=proved_bound,
        trusted_solver=_trusted_solver(attempt),
        hint=hint,
        obstacle=obstacle,
        lazy_constraints=() if side is None else tuple(side.added.values()),
        girth=state.problem.stated_girth,
        _graph=attempts[0].state.problem.graph,
        _problem=provable.state.problem.without_callback(),
    )


def _provable(attempt: Attempt, first: Attempt) -> Attempt:
    """The best attempt whose duals rest on nothing that a certificate would leave out."""
    if attempt.counting is not None and not attempt.counting.certified:
        if first.state.problem.degrees.cardinality is None:
            return Attempt(first.state)
        state = SolveState(first.state.problem.with_cardinality(None))
        state.prove(trivial_duals(state.problem))
        return Attempt(state)
    return attempt if attempt.remainder is None or attempt.remainder.certified else first


def _weight_and_bound(state: SolveState) -> tuple[Number | None, Number | None]:
    problem = state.problem
    weight = None if state.best is None else problem.graph.total(state.best)
    return weight, None if state.bound == math.inf else problem.weight_bound(_least_cost(state))


def _true_gap(attempt: Attempt) -> float:
    weight, bound = _weight_and_bound(attempt.state)
    return math.inf if weight is None or bound is None else abs(float(weight) - float(bound))


def _least_cost(state: SolveState) -> int:
    """The bound; before there is one, what the heaviest weight allows."""
    if (bound := state.bound) > -math.inf:
        return int(bound)
    problem = state.problem
    if problem.largest_gain == 0:
        return 0
    return -problem.graph.weight_ceiling * problem.degrees.most_edges


def _gap(state: SolveState) -> Number | None:
    problem, unit = state.problem, state.problem.graph.unit
    if state.best is None:
        return None
    rounding = unit.overstatement(problem.degrees.most_edges)
    return unit.value(int(state.best_cost) - _least_cost(state) + rounding)


def _status(attempt: Attempt) -> Status:
    state = attempt.state
    if state.best is None:
        return Status.INFEASIBLE if state.is_settled else Status.UNKNOWN
    proved = all(
        part.is_settled for part in attempt.states
    ) and state.problem.rounding_is_negligible(state.best)
    return Status.OPTIMAL if proved else Status.FEASIBLE


def _trusted_solver(attempt: Attempt) -> str | None:
    """Whose word the bound rests on, if on any. Floating point is the weaker of the two."""
    trusted = {x.trusted_solver for x in attempt.states if x.bound + x.leeway > x.proved_bound}
    return next((solver for solver in ("mip", "branching") if solver in trusted), None)


def _proof(attempt: Attempt) -> str:
    """What a status of optimal or infeasible rests on."""
    state = attempt.state
    proof = _PROOFS[_trusted_solver(attempt)]
    problem, unit = state.problem, state.problem.graph.unit
    if state.best is None:
        return proof
    if unit.rounded:
        proof += f", for weights rounded to multiples of {float(unit.step):g}"
    if state.leeway:
        resolution = float(state.leeway * unit.step)
        proof += f", and only to within {resolution:.2g}, which is SCIP's resolution"
    is_empty = len(state.best) == len(problem.required) and problem.degrees.most_edges
    is_unconstrained = problem.degrees.allows_subsets and problem.side is None
    if is_empty and is_unconstrained and problem.largest_gain == 0:
        proof += (
            f"; no {'further ' if len(state.best) else ''}edge is chosen, as none would "
            f"{'raise' if problem.maximize else 'lower'} the weight and degrees may stay below b: "
            'factor=True (--factor) makes them equal b, and cardinality="max" (--cardinality max) '
            "asks for the most edges"
        )
    return proof


def _too_coarse(state: SolveState) -> str:
    return (
        "huge weights that offset each other force a rounding to multiples of "
        f"{float(state.problem.graph.unit.step):g}, too coarse to prove the solution optimal"
    )


def _certificate(
    attempt: Attempt, solution: IntArray | None, certified: bool
) -> Certificate | None:
    state = attempt.state
    problem, proof = state.problem, state.proof()
    if proof is None:
        return None
    infeasible = state.proved_bound == math.inf
    return Certificate(
        claim="infeasible" if infeasible else "optimal" if certified else "bound",
        vertex_count=problem.graph.vertex_count,
        edge_count=problem.graph.edge_count,
        factor=problem.degrees.is_factor,
        maximize=problem.maximize,
        step=str(problem.graph.unit.step),
        solution=solution,
        weight=None if solution is None else problem.sign * problem.cost(solution),
        bound=None if infeasible else problem.sign * int(state.proved_bound),
        duals=proof.duals,
        steps=proof.steps,
        capped=problem.graph.unit.rule is not None,
        min_degree=problem.degrees.has_ranges,
        forbidden_edges=problem.excludes_any,
        cardinality=problem.stated_cardinality,
        constraint_count=0 if problem.side is None else len(problem.side.constraints.names),
        girth=problem.girth,
        counting=None if attempt.counting is None or infeasible else attempt.counting.proof(),
        remainder=None if attempt.remainder is None else attempt.remainder.proof(),
    )


def _triangles(state: SolveState) -> tuple[tuple[Hashable, ...], ...]:
    graph, triangles = state.problem.graph, state.proof_tree().triangles
    if state.tree is not None:
        triangles = np.unique(np.sort(triangles, axis=1), axis=0)
    return named_triangles(graph, triangles)
