"""When the core and the gadgets allow no solution, find out whether the problem has one.

A b-factor is a b-matching with half as many edges as the degrees sum to. So a maximum b-matching
either is a b-factor, and names the edges and patterns to allow, or its proof shows that there is
none.
"""

from dataclasses import replace

import numpy as np

from ...certificate.duals import Duals
from ...results.state import SolveState
from ..common.obstacles import odd_component
from .gadget_choice import allow_solution
from .gadget_graph import GadgetGraph


def make_feasible(state: SolveState, graph: GadgetGraph) -> bool:
    """Change the core and the gadgets so that they allow a solution. False if none can exist."""
    problem = graph.problem
    if not problem.constraints.is_factor:
        witness = problem.required
    elif state.best is not None and problem is state.problem:
        witness = state.best
    elif problem is state.problem and (obstacle := odd_component(problem)):
        state.prove(obstacle.ray)
        return False
    else:
        largest = _maximum_matching(state, graph)
        assert largest.best is not None
        witness = largest.best
        if problem.constraints.violated_by(problem.degrees_in(witness)).any():
            if problem is state.problem and largest.duals is not None:
                state.prove(_as_ray(largest.duals))
                state.trust(np.inf, str(largest.trusted_solver))
            return False
    allow_solution(graph, witness)
    return True


def _maximum_matching(state: SolveState, graph: GadgetGraph) -> SolveState:
    """The most edges within b that keep the fixed edges and complete no triangle with a gadget."""
    from .steps import solve_auto  # It is one of the callers.

    counting = replace(
        graph.problem,
        graph=graph.problem.graph.unweighted(negated=graph.banned),
        constraints=graph.problem.constraints.as_matching(),
        triangles=graph.triangles,
        maximize=True,
    )
    largest = state.for_subproblem(counting)
    with state.clock.phase("feasibility"):
        largest.offer(counting.required)
        solve_auto(largest, graph.core)
    return largest


def _as_ray(duals: Duals) -> Duals:
    """The same bound with costs of 0: half a unit more on each potential replaces costs of -1."""
    families = tuple(replace(cuts, multipliers=2 * cuts.multipliers) for cuts in duals.families)
    potentials = 2 * duals.potentials + duals.scale
    return replace(
        duals, potentials=potentials, families=families, shares=2 * duals.shares, ray=True
    )
