"""Step 3: run the engine, and add gadgets to the triangles that its solution completes."""

from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, no_triangles
from ...errors import InputError
from ...results.state import SolveState
from . import tuning
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .outcomes import Optimum, TooRestricted


def add_gadgets(state: SolveState, graph: GadgetGraph) -> Optimum | TooRestricted:
    """Solve and add gadgets, until each triangle that is still violated overlaps a gadget."""
    while isinstance(optimum := run_engine(state, graph), Optimum):
        if not give_gadgets(graph, optimum.violated):
            break
    return optimum


def run_engine(state: SolveState, graph: GadgetGraph) -> Optimum | TooRestricted:
    """Solve the gadget graph as it stands. A triangle-free optimum is offered to the state."""
    state.stats.rounds += 1
    state.stats.gadgets = max(state.stats.gadgets, len(graph.triangles))
    with state.clock.phase("blossom"):
        state.tick()
        while (ending := _run_until_pause(graph)) == "paused":
            state.tick()
    if ending == "infeasible":
        return TooRestricted()
    solution = graph.chosen_edges()
    violated = _violated_triangles(state, solution)
    if not len(violated):
        state.offer(solution)
    beyond_two = among(graph.penalised, solution).sum(axis=1) - 2
    penalty = Fraction(sum((graph.penalties * beyond_two).tolist()), graph.scale)
    return Optimum(solution, violated, state.problem.cost(solution) + penalty)


def _run_until_pause(graph: GadgetGraph) -> str:
    try:
        return graph.engine.run(tuning.WORK_PER_TICK)
    except OverflowError as error:
        raise InputError(f"the weights are too large for so many vertices: {error}") from error


def _violated_triangles(state: SolveState, solution: IntArray) -> IntArray:
    """A dense solution can hold far more triangles than edges; then only some are returned."""
    violated = no_triangles()
    for block in state.problem.forbidden_blocks(solution):
        state.tick()
        violated = np.vstack([violated, block])
        if len(violated) > len(solution):
            break
    return violated
