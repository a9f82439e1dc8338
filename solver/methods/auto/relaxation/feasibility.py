"""When the core and the gadgets allow no solution, find out whether the problem has one.

That takes auxiliary problems which always have a solution: raising the degrees that are too low,
and then the most edges or the fewest. Either their optima name the edges and patterns to allow, or
one falls short, and its proof becomes a ray.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ....arrays import BoolArray, IntArray, among, distinct, without
from ....certificate.duals import CutFamily, Duals
from ....degree_limits import DegreeLimits
from ....infeasibility.obstacles import odd_component
from ....problem import Problem
from ....tracking.state import SolveState
from .gadget_choice import allow_solutions
from .gadget_graph import GadgetGraph
from .outcomes import Infeasible

Solver = Callable[[SolveState, IntArray], None]
"""Settles a state's problem, starting from a core."""

_Auxiliary = Callable[[Problem, IntArray], tuple[SolveState, IntArray]]


def make_feasible(state: SolveState, graph: GadgetGraph, solver: Solver) -> Infeasible | None:
    """Change the core and the gadgets so that they allow a solution, unless none can exist."""
    if graph.problem is not state.problem:
        state = state.for_subproblem(graph.problem)
    elif state.best is not None:
        allow_solutions(graph, state.best)
        return None
    elif obstacle := odd_component(state.problem):
        state.prove(obstacle.ray)
        return Infeasible(obstacle.ray)

    def solve(auxiliary: Problem, start: IntArray) -> tuple[SolveState, IntArray]:
        solved = state.for_subproblem(auxiliary.with_only(graph.triangles))
        solved.offer(start)
        solver(solved, distinct(graph.core, start))
        assert solved.best is not None
        return solved, solved.best

    with state.clock.phase("feasibility"):
        first = _meet_degrees(state, solve)
        second = None if first is None else _pass_cardinality(state, solve, first)
    if first is None or second is None:
        return Infeasible(state.duals if state.checked_bound == math.inf else None)
    # The sizes of the solutions that a gadget graph allows form an interval.
    allow_solutions(graph, first, second)
    return None


def _meet_degrees(state: SolveState, solve: _Auxiliary) -> IntArray | None:
    """Any number of edges within the degree limits, which complete no triangle with a gadget.

    Each round raises the degrees of the vertices that are short, and lets no vertex fall back.
    It first stops them at their least degrees. If that helps none, it lets them go on to b: then
    one of them gets enough, or their sum proves that there is no solution.
    """
    problem, limits = state.problem, state.problem.degrees
    edge_ids, stuck = problem.required, False
    while (short := (degrees := problem.degrees_in(edge_ids)) < limits.lower).any():
        upper = limits.upper if stuck else np.where(short, limits.lower, limits.upper)
        raising = replace(
            problem,
            graph=problem.graph.weighted_by_ends(short.astype(np.int8)),
            degrees=DegreeLimits(np.minimum(limits.lower, degrees), upper, False),
            maximize=True,
        )
        solved, edge_ids = solve(raising, edge_ids)
        raised = problem.degrees_in(edge_ids)[short].sum()
        if raised < limits.lower[short].sum() and (upper == limits.upper).all():
            _refute(state, solved, partial(_degree_ray, problem, short))
            return None
        stuck = raised == degrees[short].sum()
    return edge_ids


def _pass_cardinality(state: SolveState, solve: _Auxiliary, start: IntArray) -> IntArray | None:
    """Another such edge set, whose size reaches the cardinality from that of ``start``."""
    cardinality = state.problem.degrees.cardinality
    if cardinality is None or len(start) == cardinality:
        return start
    counting = state.problem.counting(maximize=len(start) < cardinality)
    solved, edge_ids = solve(counting, start)
    if counting.sign * (len(edge_ids) - cardinality) > 0:
        _refute(state, solved, partial(_cardinality_ray, counting.sign))
        return None
    return edge_ids


def _refute(state: SolveState, solved: SolveState, as_ray: Callable[[Duals], Duals]) -> None:
    if solved.duals is not None:
        state.prove(as_ray(solved.duals))
    state.trust(math.inf, solved.trusted_solver or "branching")


def _degree_ray(problem: Problem, short: BoolArray, duals: Duals) -> Duals:
    """With costs of 0, a unit more on the short vertices' potentials replaces their weights.

    A cut that counts a short vertex from the degree that it had is met by the degree that it needs,
    so it is dropped.
    """
    families = tuple(_without_sink_edges(cuts, short, problem) for cuts in duals.families)
    potentials = duals.potentials + duals.scale * short.astype(np.int64)
    return replace(duals, potentials=potentials, families=families, ray=True)


def _without_sink_edges(cuts: CutFamily, short: BoolArray, problem: Problem) -> CutFamily:
    """The cuts in which the short vertices' sink edges have bits of 0, with those edges unnamed."""
    sink_edges = problem.graph.edge_count + np.arange(len(short))
    bits = cuts.sums_within((short & among(sink_edges, cuts.reference)).astype(np.int64))
    flipped_cuts, flipped = cuts.flips[among(cuts.flips[:, 1], sink_edges[short])].T
    np.add.at(bits, flipped_cuts, np.where(among(flipped, cuts.reference), -1, 1))
    unnamed = sink_edges[short | problem.degrees.is_factor]
    flips = cuts.flips[~among(cuts.flips[:, 1], unnamed)]
    return replace(cuts, reference=without(cuts.reference, unnamed), flips=flips).only(bits == 0)


def _cardinality_ray(sign: int, duals: Duals) -> Duals:
    """With costs of 0, half a unit on each potential replaces them, and the sink's offsets it."""
    return replace(
        duals,
        potentials=2 * duals.potentials - sign * duals.scale,
        sink_potential=sign * duals.scale,
        families=tuple(replace(cuts, multipliers=2 * cuts.multipliers) for cuts in duals.families),
        shares=2 * duals.shares,
        set_multipliers=2 * duals.set_multipliers,
        ray=True,
    )
