"""Lagrange multipliers for the violated triangles that overlap a gadget."""

import math

import numpy as np

from trifree.methods.auto.gadget_loop import Point, swap_gadgets
from trifree.methods.auto.relaxation import GRAIN, Relaxation
from trifree.methods.auto.repair import dive
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import FloatArray, IntArray
from trifree.reductions.lookup import among

_STEPS = 24
_STEPS_PER_DIVE = 6
_SPEED_UP, _SLOW_DOWN = 1.3, 0.5


class _Ascent:
    """Each penalty has a step of its own, as conflicts hardly affect each other.

    The step grows while the penalty keeps its direction, and shrinks when it turns.
    """

    def __init__(self, first_step: float, ceiling: float) -> None:
        self.first_step, self.ceiling = first_step, ceiling
        self.rows: dict[tuple[int, ...], None] = {}
        self.values: FloatArray = np.empty(0)
        self.steps: FloatArray = np.empty(0)
        self.directions: FloatArray = np.empty(0)

    def move(self, point: Point) -> tuple[IntArray, IntArray]:
        """The triangles and their next penalties."""
        self.rows |= dict.fromkeys(map(tuple, point.violated.tolist()))
        added = (0, len(self.rows) - len(self.values))
        self.values, self.directions = np.pad(self.values, added), np.pad(self.directions, added)
        self.steps = np.pad(self.steps, added, constant_values=self.first_step)

        triangles = np.array(list(self.rows), dtype=np.int64).reshape(-1, 3)
        wanted = np.sign(among(triangles, point.solution).sum(axis=1) - 2)
        wanted[(wanted < 0) & (self.values == 0)] = 0
        turn = wanted * self.directions
        self.steps *= np.select([turn > 0, turn < 0], [_SPEED_UP, _SLOW_DOWN], 1)
        self.directions = np.where(wanted != 0, wanted, self.directions)
        self.values = np.clip(self.values + wanted * self.steps, 0, self.ceiling)
        return triangles, GRAIN * np.rint(self.values / GRAIN).astype(np.int64)


def tune_penalties(search: Search, relaxation: Relaxation, point: Point) -> Relaxation:
    """The relaxation under the penalties that gave the best bound on its core."""
    weight_ceiling = relaxation.problem.graph.weight_ceiling
    gap = search.best_cost - point.value if search.best_cost < math.inf else weight_ceiling
    first_step = max(float(gap) / len(point.violated) / 2, 0.25)
    ascent = _Ascent(relaxation.scale * first_step, relaxation.scale * 4.0 * (weight_ceiling + 1))
    best, best_value = relaxation.copy(), point.value
    with search.clock.phase("penalties"):
        for step in range(1, _STEPS + 1):
            relaxation.set_penalties(*ascent.move(point))
            outcome = swap_gadgets(search, relaxation, patience=2)
            if outcome is None:
                break
            point = outcome[0]
            if point.value > best_value:
                best, best_value = relaxation.copy(), point.value
            if round_up(best_value) >= search.best_cost:
                break
            if step % _STEPS_PER_DIVE == 0:
                dive(search, relaxation, point)
    best.drop_penalties(best.penalties == 0)
    return best
