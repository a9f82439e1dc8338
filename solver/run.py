"""Run one method on a validated problem, to its end or until it is stopped."""

import math
import weakref
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from .arrays import IntArray, no_triangles
from .certificate.bound import trivial_duals
from .certificate.checker import matching_fault
from .certificate.replay import replay
from .errors import CertificateError, RelayedError, SolverError, relaying
from .infeasibility.explanation import explain_infeasibility
from .infeasibility.obstacles import find_obstacle, odd_component
from .methods.auto import offer_quickly, solve_auto
from .methods.common.rescaling import coarseness, finer_attempts
from .methods.or_tools import require_or_tools
from .notes import warn
from .problem import Problem
from .results.proofs import Cause
from .results.result import Interrupted, Result
from .results.stats import Progress, Stats
from .tracking.clock import Clock, OutOfTime
from .tracking.proof_tree import ProofPolicy
from .tracking.report import hint_for, progress_of, result_of
from .tracking.state import Attempt, SolveState


def run(
    problem: Problem,
    method: str,
    exact: bool,
    clock: Clock,
    listener: Callable[[Progress], object] | None,
    show_hint: Callable[[str], None] | None = None,
) -> tuple[Result, list[Attempt]]:
    """The result, and the attempts that it comes from. It has a hint only if that was not shown."""
    stats, policy, shown = Stats(seconds=clock.seconds), ProofPolicy(exact), list[str]()

    def start(problem: Problem) -> SolveState:
        def notify(changed: bool) -> None:
            if changed:
                stats.history.append(progress_of(state))
                clock.reserve_for_result(0 if state.best is None else len(state.best))
            if listener is not None:
                relaying(listener)(progress_of(state))
            if show_hint is not None and not shown and (hint := hint_for(state)):
                shown.append(hint)
                show_hint(hint)

        # A cycle through the state would hold its graph and duals long after the run.
        state = weakref.proxy(own := SolveState(problem, clock, stats, notify, policy))
        return own

    attempts = [Attempt(first := start(problem))]
    infeasibility = stop = None
    try:
        with clock.phase("setup"):
            if problem.wants_most_edges:
                counting = first.for_subproblem(problem.counting(maximize=True))
                attempts = [Attempt(first, counting=counting)]
                infeasibility = _count(first, counting)
                if counting.best is not None:
                    first = start(problem.with_cardinality(len(counting.best)))
                    first.offer(counting.best)
                    attempts = [Attempt(first, counting=counting)]
            infeasibility = infeasibility or _settle(first, method)
            for attempt in finer_attempts(first, start, solve_auto):
                attempts.append(replace(attempt, counting=attempts[0].counting))
                _settle(attempt.state, method)
    except OutOfTime as reason:
        stop = str(reason) or f"the time limit of {clock.limit:g} s was reached"
    except KeyboardInterrupt:
        hint = None if shown else hint_for(first)
        raise Interrupted(result_of(attempts, stop="the run was interrupted", hint=hint)) from None
    except RelayedError as relayed:
        raise relayed.error from relayed.error.__cause__
    with clock.phase("result"):
        result = result_of(attempts, infeasibility, stop, None if shown else hint_for(first))
        problem, best = attempts[-1].state.problem, attempts[-1].state.best
        if stop is None and best is not None and (doubt := coarseness(problem, best)):
            warn(doubt)
        return result, attempts


def optimum(state: SolveState, method: str) -> IntArray | None:
    """An optimal solution, or None if there is none. No result is made, and no cause is sought."""
    if find_obstacle(state.problem) is None:
        _apply(state, method)
        for attempt in finer_attempts(state, state.for_subproblem, solve_auto):
            _apply(state := attempt.state, method)
        if not state.is_settled:
            raise SolverError(f"method {method!r} ended without a proof")
    if state.best is not None and not state.problem.rounding_is_negligible(state.best):
        raise SolverError("huge weights that offset each other leave the order of solutions open")
    return state.best


def most_edges(problem: Problem, solution: IntArray | None = None) -> int | None:
    """The greatest cardinality of a problem, of which a solution may be known; None without any."""
    counting = SolveState(problem.counting(maximize=True))
    if solution is not None:
        counting.offer(solution)
    _settle(counting, "auto")
    return None if counting.best is None else len(counting.best)


def _count(state: SolveState, counting: SolveState) -> Cause | None:
    """Settle the problem of the most edges. If the run ends there, the state gets the findings."""
    try:
        # Equal weights are all ties, on which cutting planes stall.
        infeasibility = _settle(counting, "auto")
    except (OutOfTime, KeyboardInterrupt):
        if counting.best is not None:
            state.offer(counting.best)
        _prove_first_bound(state)
        raise
    if counting.best is None:
        if counting.duals is not None and counting.duals.ray:
            state.prove(counting.duals)
        elif counting.tree is not None and counting.certified:
            state.adopt(counting.tree)  # Its leaves are rays, which hold for any weights.
        state.trust(math.inf, str(counting.trusted_solver))
    return infeasibility


def _settle(state: SolveState, method: str) -> Cause | None:
    """Solve to optimality, or prove infeasibility and return its cause."""
    problem = state.problem
    try:
        if (obstacle := find_obstacle(problem)) is None:
            _offer_first_solution(state)
            _apply(state, method)
            obstacle = odd_component(problem) if state.best is None else None
        if obstacle is not None:
            state.prove(obstacle.ray)
            return obstacle
    except OutOfTime:
        if state.duals is None:
            _prove_first_bound(state)
        raise
    if not state.is_settled:
        raise SolverError(f"method {method!r} ended without a proof")
    _replay_tree(state)
    if state.best is not None:
        return None
    _prove_without_triangles(state)
    return explain_infeasibility(state)


def _replay_tree(state: SolveState) -> None:
    """Check that the steps, which have passed one by one, fit together. A time limit ends that."""
    if state.tree is None or (proof := state.proof()) is None:
        return
    try:
        with state.clock.phase("check"), suppress(OutOfTime):
            replay(state.problem, proof, state.proved_bound, state.tick)
    except CertificateError as error:
        raise SolverError(f"a method gave an invalid proof: {error}") from error


def _prove_without_triangles(state: SolveState) -> None:
    """Replace a proof of infeasibility by one that needs only the degrees, if there is one."""
    duals = state.duals
    if duals and duals.ray and not (duals.uses_triangles or duals.side_multipliers.any()):
        return
    problem = state.problem.with_only(no_triangles())
    relaxed = state.for_subproblem(
        replace(problem, graph=problem.graph.unweighted(), maximize=False)
    )
    with suppress(OutOfTime):
        solve_auto(relaxed)
        if relaxed.duals is not None and relaxed.duals.ray:
            state.prove(relaxed.duals)


def _apply(state: SolveState, method: str) -> None:
    # OR-Tools is slow to import, and most runs never need it.
    if method != "auto":
        require_or_tools(f"method {method!r}")
        from .methods.lp import solve_lp
        from .methods.mip import solve_mip

        # Their first solution can take long. One that only a stopped run sees leaves their search
        # as it is.
        spare = SolveState(state.problem, state.clock)
        try:
            if state.problem.side is None:
                offer_quickly(spare)
            (solve_mip if method == "mip" else solve_lp)(state)
        except (OutOfTime, KeyboardInterrupt):
            if spare.best is not None:
                state.offer(spare.best)
            raise
    # Where weights are too large for floating point to settle, the exact engine finishes.
    if not state.is_settled:
        solve_auto(state)


def _prove_first_bound(state: SolveState) -> None:
    state.clock.grace *= 2
    with suppress(OutOfTime):
        state.prove(trivial_duals(state.problem))


def _offer_first_solution(state: SolveState) -> None:
    """One that costs next to nothing, so that a stopped run has one to return."""
    problem, graph = state.problem, state.problem.graph
    if problem.degrees.allows_subsets and not len(problem.required):
        state.offer(problem.required)  # No edges at all, which needs no check of its own.
        return
    candidates = [problem.required]
    if problem.degrees.is_factor and graph.vertex_count > 3 and len(tour := graph.quick_tour()):
        candidates += [tour, tour[::2]]
    for edge_ids in candidates:
        if matching_fault(problem, edge_ids) is None:
            state.offer(edge_ids)
