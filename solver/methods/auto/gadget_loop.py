"""Step 3: run the engine, and add gadgets to the triangles that its solution completes."""

from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, no_triangles
from ...arrays.loops import exact_sum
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
    value = graph.scale * state.problem.cost(solution)
    if len(graph.penalties):
        value += exact_sum(graph.penalties * (among(graph.penalised, solution).sum(axis=1) - 2))
    return Optimum(solution, violated, Fraction(value, graph.scale))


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
        violated = np.concatenate([violated, block])
        if len(violated) > len(solution):
            break
    return violated
