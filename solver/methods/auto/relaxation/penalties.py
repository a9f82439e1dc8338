"""Put Lagrange multipliers, called penalties, on the rows that no gadget enforces."""

import math
from collections.abc import Generator, Iterator
from fractions import Fraction

import numpy as np

from ....arrays import FloatArray, IntArray
from ....set_rows import SetRows
from ....tracking.state import SolveState
from .. import tuning
from .gadget_graph import GadgetGraph, in_grains
from .outcomes import Optimum
from .packing import repack
from .relaxation import GadgetRelaxation


def tune_penalties(relaxation: GadgetRelaxation, optimum: Optimum) -> Iterator[Optimum]:
    """Yields each round's optimum, and in the end sets the penalties that gave the best bound."""
    graph = relaxation.graph
    is_first, gadgets = not graph.is_triangle.any(), (graph.triangles, graph.omitted)
    value = yield from _tune(relaxation, optimum)
    if is_first:
        value = yield from _repack(relaxation, value)
        gap = relaxation.state.best_cost - value
        # The search tree moves no gadget to a penalised triangle, so penalties must be worth that.
        if 1 <= gap < math.inf and value - optimum.estimate < tuning.LEAST_GAIN_OF_PENALTIES * gap:
            graph.set_gadgets(*gadgets)
            graph.drop_penalties(graph.is_triangle)
    graph.drop_penalties(graph.penalties == 0)


def _repack(relaxation: GadgetRelaxation, value: Fraction) -> Generator[Optimum, None, Fraction]:
    """Try fuller families of gadgets, each with its own penalties. Returns the best bound."""
    state, graph = relaxation.state, relaxation.graph
    seen = relaxation.penalised
    while state.best_cost - value >= 1:
        gadgets, penalties = (graph.triangles, graph.omitted), (graph.rows, graph.penalties)
        if not repack(state, graph, seen):
            break
        graph.drop_penalties(graph.is_triangle)
        trial = relaxation.swap_gadgets()
        trial_value = (yield from _tune(relaxation, trial)) if isinstance(trial, Optimum) else value
        if trial_value <= value:
            graph.set_gadgets(*gadgets)
            graph.set_penalties(*penalties)
            break
        value, seen = trial_value, np.vstack([seen, gadgets[0], relaxation.penalised])
    return value


def _tune(relaxation: GadgetRelaxation, optimum: Optimum) -> Generator[Optimum, None, Fraction]:
    """Sets the best penalties for the present gadgets, and returns their bound on the core."""
    state, graph = relaxation.state, relaxation.graph
    penalties, best_value, gap = graph.penalties, optimum.estimate, _gap(state, optimum.estimate)
    subgradient = _Subgradient(graph, max(gap / max(len(optimum.faults), 1) / 2, 1.0))
    for _ in range(tuning.MOST_STEPS):
        trial, gap = subgradient.move(optimum), min(gap, _gap(state, best_value))
        if gap < 1 or subgradient.stride < tuning.NOTABLE_SHARE_OF_GAP * gap * graph.scale:
            break
        graph.set_penalties(*trial)
        if not isinstance(outcome := relaxation.swap_gadgets(), Optimum):
            break
        if (optimum := outcome).estimate > best_value:
            penalties, best_value = trial[1], optimum.estimate
        yield optimum
    rows = subgradient.rows  # It only ever appends to them.
    graph.set_penalties(rows, np.pad(penalties, (0, len(rows) - len(penalties))))
    return best_value


def _gap(state: SolveState, value: Fraction) -> float:
    """Without a solution, the largest weight stands in."""
    if state.best is None:
        return state.problem.graph.weight_ceiling + 1
    return float(state.best_cost - value)


class _Subgradient:
    """Subgradient ascent with a step for each penalty, as conflicts hardly affect each other.

    It starts from the graph's penalties. A step grows while its penalty keeps its direction, and
    shrinks when that turns. ``stride`` is the sum of the last steps, and so about what more steps
    could still gain.
    """

    def __init__(self, graph: GadgetGraph, first_step: float) -> None:
        self.graph, self.first_step = graph, graph.scale * first_step
        self.rows, self.limits = graph.rows, graph.limits
        self.values: FloatArray = graph.penalties.astype(np.float64)
        self.steps: FloatArray = np.where(
            self.values > 0, tuning.RETUNING_STEP * self.values, self.first_step
        )
        self.directions: FloatArray = np.zeros(len(self.values))
        self.stride = math.inf

    def move(self, optimum: Optimum) -> tuple[SetRows, IntArray]:
        """The rows and their next penalties."""
        graph, violated = self.graph, SetRows.of_triangles(optimum.violated)
        if optimum.cycles:
            violated += graph.problem.rows_around(optimum.cycles, graph.core)
        if new := violated[self.rows.places_of(violated) < 0]:
            self.rows += new
            self.limits = np.append(self.limits, graph.problem.limits(new))
        added = (0, len(self.rows) - len(self.values))
        self.values, self.directions = np.pad(self.values, added), np.pad(self.directions, added)
        self.steps = np.pad(self.steps, added, constant_values=self.first_step)

        wanted = np.sign(self.rows.held(optimum.edge_ids) - self.limits)
        wanted[(wanted < 0) & (self.values == 0)] = 0
        turn = wanted * self.directions
        self.steps *= np.select([turn > 0, turn < 0], [tuning.SPEED_UP, tuning.SLOW_DOWN], 1)
        self.directions = np.where(wanted != 0, wanted, self.directions)
        ceiling = graph.scale * graph.penalty_ceiling
        self.values = np.clip(self.values + wanted * self.steps, 0, ceiling)
        self.stride = float(self.steps[wanted != 0].sum())
        return self.rows, in_grains(self.values)
