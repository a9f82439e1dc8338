"""Lagrange multipliers for the violated triangles that overlap a gadget."""

import math
from fractions import Fraction

import numpy as np

from trifree.methods.auto.gadget_loop import Point, swap_gadgets
from trifree.methods.auto.packing import repack
from trifree.methods.auto.relaxation import GRAIN, Relaxation
from trifree.methods.auto.repair import dive
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import FloatArray, IntArray, no_triangles
from trifree.reductions.lookup import among

_PACKINGS = 4
_PATIENCE = 2
_MOST_STEPS = 64
_STEPS_PER_DIVE = 8
_WORTHWHILE_SHARE = 0.02
_SPEED_UP, _SLOW_DOWN = 1.3, 0.5


class _Ascent:
    """Each penalty has a step of its own, as conflicts hardly affect each other.

    The step grows while the penalty keeps its direction, and shrinks when it turns. ``stride`` is
    the sum of the last steps, and so about what more steps could still gain.
    """

    def __init__(self, first_step: float, ceiling: float) -> None:
        self.first_step, self.ceiling = first_step, ceiling
        self.rows: dict[tuple[int, ...], None] = {}
        self.values: FloatArray = np.empty(0)
        self.steps: FloatArray = np.empty(0)
        self.directions: FloatArray = np.empty(0)
        self.stride = math.inf

    @property
    def triangles(self) -> IntArray:
        return np.array(list(self.rows), dtype=np.int64).reshape(-1, 3)

    def move(self, point: Point) -> tuple[IntArray, IntArray]:
        """The triangles and their next penalties."""
        self.rows |= dict.fromkeys(map(tuple, point.violated.tolist()))
        added = (0, len(self.rows) - len(self.values))
        self.values, self.directions = np.pad(self.values, added), np.pad(self.directions, added)
        self.steps = np.pad(self.steps, added, constant_values=self.first_step)

        triangles = self.triangles
        wanted = np.sign(among(triangles, point.solution).sum(axis=1) - 2)
        wanted[(wanted < 0) & (self.values == 0)] = 0
        turn = wanted * self.directions
        self.steps *= np.select([turn > 0, turn < 0], [_SPEED_UP, _SLOW_DOWN], 1)
        self.directions = np.where(wanted != 0, wanted, self.directions)
        self.values = np.clip(self.values + wanted * self.steps, 0, self.ceiling)
        self.stride = float(self.steps[wanted != 0].sum())
        return triangles, GRAIN * np.rint(self.values / GRAIN).astype(np.int64)


def tighten(search: Search, relaxation: Relaxation, point: Point) -> Relaxation:
    """The relaxation whose penalties and family of units gave the best bound on its core."""
    seen = [no_triangles()]
    with search.clock.phase("penalties"):
        best, best_value = _tune(search, relaxation, point, seen)
        for _ in range(_PACKINGS):
            if round_up(best_value) >= search.best_cost:
                break
            trial = best.copy()
            if not repack(search, trial, np.vstack(seen)):
                break
            seen.append(best.units)
            trial.drop_penalties(trial.penalties >= 0)
            if (outcome := swap_gadgets(search, trial, _PATIENCE)) is None:
                break
            dive(search, trial, outcome[0])
            trial, value = _tune(search, trial, outcome[0], seen)
            if value <= best_value:
                break
            best, best_value = trial, value
    best.drop_penalties(best.penalties == 0)
    return best


def _tune(
    search: Search, relaxation: Relaxation, point: Point, seen: list[IntArray]
) -> tuple[Relaxation, Fraction]:
    """The best penalties for one family of units. The triangles met go into ``seen``."""
    ceiling = relaxation.problem.graph.weight_ceiling + 1
    gap = search.best_cost - point.value if search.best_cost < math.inf else ceiling
    first_step = max(float(gap) / max(len(point.violated), 1) / 2, 1.0)
    ascent = _Ascent(relaxation.scale * first_step, relaxation.scale * 2.0 * ceiling)
    best, best_value = relaxation.copy(), point.value
    for step in range(1, _MOST_STEPS + 1):
        triangles, penalties = ascent.move(point)
        gap = min(gap, search.best_cost - best_value)
        if gap < 1 or ascent.stride < _WORTHWHILE_SHARE * gap * relaxation.scale:
            break
        relaxation.set_penalties(triangles, penalties)
        if (outcome := swap_gadgets(search, relaxation, _PATIENCE)) is None:
            break
        point = outcome[0]
        if point.value > best_value:
            best, best_value = relaxation.copy(), point.value
        if step % _STEPS_PER_DIVE == 0:
            dive(search, relaxation, point)
    seen.append(ascent.triangles)
    return best, best_value
