"""Put Lagrange multipliers, called penalties, on triangles that overlap a gadget."""

import math
from collections.abc import Iterator

import numpy as np

from ....arrays import FloatArray, IntArray, among
from .. import tuning
from .gadget_graph import GRAIN, GadgetGraph
from .outcomes import Optimum, TooRestricted
from .relaxation import Relaxation


def tune_penalties(relaxation: Relaxation, optimum: Optimum) -> Iterator[Optimum]:
    """Yields each round's optimum, and in the end sets the penalties that gave the best bound."""
    state, graph = relaxation.state, relaxation.graph
    ceiling = graph.problem.graph.weight_ceiling + 1
    gap = state.best_cost - optimum.value if state.best_cost < math.inf else ceiling
    subgradient = _Subgradient(graph, max(float(gap) / max(len(optimum.violated), 1) / 2, 1.0))
    triangles, penalties, is_first = graph.penalised, graph.penalties, not len(graph.penalised)
    first_value = best_value = optimum.value
    for _ in range(tuning.MOST_PENALTY_STEPS):
        trial = subgradient.move(optimum)
        gap = min(gap, state.best_cost - best_value)
        if gap < 1 or subgradient.stride < tuning.LEAST_SHARE_OF_GAP * gap * graph.scale:
            break
        graph.set_penalties(*trial)
        if isinstance(outcome := relaxation.swap_gadgets(), TooRestricted):
            break
        if (optimum := outcome).value > best_value:
            triangles, penalties, best_value = graph.penalised, graph.penalties, optimum.value
        yield optimum
    # The search tree moves no gadget to a penalised triangle, so penalties have to be worth that.
    are_futile = is_first and best_value - first_value < tuning.LEAST_GAIN_OF_PENALTIES * gap
    kept = (penalties > 0) & (gap < 1 or not are_futile)
    graph.set_penalties(triangles[kept], penalties[kept])


class _Subgradient:
    """Subgradient ascent with a step for each penalty, as conflicts hardly affect each other.

    It starts from the graph's penalties. A step grows while its penalty keeps its direction, and
    shrinks when that turns. ``stride`` is the sum of the last steps, and so about what more steps
    could still gain.
    """

    def __init__(self, graph: GadgetGraph, first_step: float) -> None:
        self.first_step = graph.scale * first_step
        self.ceiling = graph.scale * 2.0 * (graph.problem.graph.weight_ceiling + 1)
        self.rows = dict.fromkeys(map(tuple, graph.penalised.tolist()))
        self.values: FloatArray = graph.penalties.astype(np.float64)
        self.steps: FloatArray = tuning.RETUNING_STEP * self.values
        self.directions: FloatArray = np.zeros(len(self.values))
        self.stride = math.inf

    @property
    def triangles(self) -> IntArray:
        return np.array(list(self.rows), dtype=np.int64).reshape(-1, 3)

    def move(self, optimum: Optimum) -> tuple[IntArray, IntArray]:
        """The triangles and their next penalties."""
        self.rows |= dict.fromkeys(map(tuple, optimum.violated.tolist()))
        added = (0, len(self.rows) - len(self.values))
        self.values, self.directions = np.pad(self.values, added), np.pad(self.directions, added)
        self.steps = np.pad(self.steps, added, constant_values=self.first_step)

        triangles = self.triangles
        wanted = np.sign(among(triangles, optimum.edge_ids).sum(axis=1) - 2)
        wanted[(wanted < 0) & (self.values == 0)] = 0
        turn = wanted * self.directions
        self.steps *= np.select([turn > 0, turn < 0], [tuning.SPEED_UP, tuning.SLOW_DOWN], 1)
        self.directions = np.where(wanted != 0, wanted, self.directions)
        self.values = np.clip(self.values + wanted * self.steps, 0, self.ceiling)
        self.stride = float(self.steps[wanted != 0].sum())
        return triangles, GRAIN * np.rint(self.values / GRAIN).astype(np.int64)
