"""Put Lagrange multipliers, called penalties, on triangles that overlap a gadget."""

import math
from collections.abc import Generator, Iterator
from fractions import Fraction

import numpy as np

from ....arrays import FloatArray, IntArray, among, no_triangles
from ....search.state import round_up
from .. import tuning
from .gadget_graph import GRAIN
from .outcomes import Infeasible, Optimum, TooRestricted
from .packing import repack
from .relaxation import Relaxation

_Trial = tuple[Relaxation, Optimum]


class Penalties:
    """Tunes the penalties of a relaxation, and repacks its gadgets.

    Attributes:
        best: The relaxation with the best bound so far.
    """

    def __init__(self, relaxation: Relaxation) -> None:
        self.best, self._state = relaxation, relaxation.state
        self._seen = [no_triangles()]  # The triangles that were violated on the way.

    def trials(self, optimum: Optimum) -> Iterator[_Trial]:
        """Do the work, and pause now and then at an optimum that may lead to a better solution."""
        self.best, best_value = yield from self._tune(self.best, optimum)
        for _ in range(tuning.MOST_REPACKINGS):
            if round_up(best_value) >= self._state.best_cost:
                break
            trial = self.best.copy()
            if not repack(self._state, trial.graph, np.vstack(self._seen)):
                break
            self._seen.append(self.best.with_gadgets)
            trial.graph.drop_penalties(trial.graph.penalties >= 0)
            if isinstance(outcome := trial.swap_gadgets(), TooRestricted):
                break
            yield trial, outcome
            trial, value = yield from self._tune(trial, outcome)
            if value <= best_value:
                break
            self.best, best_value = trial, value

    def prove_bound(self) -> Optimum | Infeasible:
        """That of the best relaxation."""
        self.best.graph.drop_penalties(self.best.graph.penalties == 0)
        return self.best.prove_bound()

    def _tune(
        self, relaxation: Relaxation, optimum: Optimum
    ) -> Generator[_Trial, None, tuple[Relaxation, Fraction]]:
        """Returns the best penalties for one packing of gadgets, and their bound on the core."""
        state, graph = self._state, relaxation.graph
        ceiling = graph.problem.graph.weight_ceiling + 1
        gap = state.best_cost - optimum.value if state.best_cost < math.inf else ceiling
        first_step = max(float(gap) / max(len(optimum.violated), 1) / 2, 1.0)
        subgradient = _Subgradient(graph.scale * first_step, graph.scale * 2.0 * ceiling)
        best, best_value = relaxation.copy(), optimum.value
        for step in range(1, tuning.MOST_PENALTY_STEPS + 1):
            triangles, penalties = subgradient.move(optimum)
            gap = min(gap, state.best_cost - best_value)
            if gap < 1 or subgradient.stride < tuning.LEAST_SHARE_OF_GAP * gap * graph.scale:
                break
            graph.set_penalties(triangles, penalties)
            if isinstance(outcome := relaxation.swap_gadgets(), TooRestricted):
                break
            optimum = outcome
            if optimum.value > best_value:
                best, best_value = relaxation.copy(), optimum.value
            if step % tuning.PENALTY_STEPS_PER_REPAIR == 0:
                yield relaxation, optimum
        self._seen.append(subgradient.triangles)
        return best, best_value


class _Subgradient:
    """Subgradient ascent with a step for each penalty, as conflicts hardly affect each other.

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
