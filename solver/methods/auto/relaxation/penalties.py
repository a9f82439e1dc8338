"""Put Lagrange multipliers, called penalties, on the rows that no gadget enforces."""

import math
from collections.abc import Callable, Generator, Iterator
from fractions import Fraction

import numpy as np

from ....arrays import FloatArray, IntArray, among
from ....set_rows import SetRows
from ....tracking.state import SolveState
from ...common.turns import to_the_end
from .. import tuning
from .gadget_graph import in_grains
from .outcomes import Optimum, TooRestricted
from .packing import repack
from .relaxation import Choices, GadgetRelaxation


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


def retune_penalties(
    relaxation: GadgetRelaxation, optimum: Optimum, choices: Choices
) -> Optimum | TooRestricted:
    """After a branch, adjust the penalties at the ends of the edges that it chose.

    The best penalty leaves two optima tied, so without this a branch just leads to the other.
    """
    graph, ends = relaxation.graph, relaxation.problem.graph.ends
    if not (choices and (graph.rows or optimum.cycles)):
        return optimum
    typical = np.median(graph.penalties) / graph.scale if graph.rows else relaxation.spread
    subgradient = _Subgradient(relaxation, float(typical) / 2 + 1 / graph.scale)
    at_edge = among(ends(graph.rows.edges), ends(np.array(choices)[:, 0])).any(axis=1)
    steps = np.maximum(2 * subgradient.steps, subgradient.first_step / 2)
    subgradient.steps = np.where(among(np.arange(len(steps)), graph.rows.owners[at_edge]), steps, 0)
    to_the_end(subgradient.ascend(optimum, relaxation.add_gadgets, tuning.STEPS_PER_BRANCH))
    return relaxation.add_gadgets()


def _repack(relaxation: GadgetRelaxation, value: Fraction) -> Generator[Optimum, None, Fraction]:
    """Try fuller families of gadgets, each with its own penalties. Returns the best bound."""
    state, graph, seen = relaxation.state, relaxation.graph, relaxation.penalised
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
    share = _gap(relaxation.state, optimum.estimate) / max(len(optimum.faults), 1)
    subgradient = _Subgradient(relaxation, max(share / 2, 1.0))
    return subgradient.ascend(optimum, relaxation.swap_gadgets, tuning.MOST_STEPS)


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

    def __init__(self, relaxation: GadgetRelaxation, first_step: float) -> None:
        graph = relaxation.graph
        self.state, self.graph, self.first_step = relaxation.state, graph, graph.scale * first_step
        self.rows, self.limits = graph.rows, graph.limits
        self.values: FloatArray = graph.penalties.astype(np.float64)
        self.steps: FloatArray = np.where(
            self.values > 0, tuning.RETUNING_STEP * self.values, self.first_step
        )
        self.directions: FloatArray = np.zeros(len(self.values))
        self.stride = math.inf

    def ascend(
        self, optimum: Optimum, solve: Callable[[], Optimum | TooRestricted], most_steps: int
    ) -> Generator[Optimum, None, Fraction]:
        graph, gap = self.graph, math.inf
        penalties, best_value = graph.penalties, optimum.estimate
        for _ in range(most_steps):
            trial, gap = self._move(optimum), min(gap, _gap(self.state, best_value))
            if gap < 1 or self.stride < tuning.NOTABLE_SHARE_OF_GAP * gap * graph.scale:
                break
            graph.set_penalties(*trial)
            if isinstance(outcome := solve(), TooRestricted):
                break
            if (optimum := outcome).estimate > best_value:
                penalties, best_value = trial[1], optimum.estimate
            yield optimum
        graph.set_penalties(self.rows, np.pad(penalties, (0, len(self.rows) - len(penalties))))
        return best_value

    def _move(self, optimum: Optimum) -> tuple[SetRows, IntArray]:
        """The rows, to which it only ever appends, and their next penalties."""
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
