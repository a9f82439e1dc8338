"""Step 6: put Lagrange multipliers, called penalties, on triangles that overlap a gadget."""

import math
from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, IntArray, among, no_triangles
from ...results.state import SolveState, round_up
from . import tuning
from .bound import check_duals, prove_bound
from .crowding import is_crowded
from .gadget_graph import GRAIN, GadgetGraph
from .local_search import LocalSearch
from .outcomes import Infeasible, Optimum, TooRestricted
from .packing import repack
from .repair import repair
from .swaps import swap_gadgets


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


def penalise(
    state: SolveState, graph: GadgetGraph, optimum: Optimum
) -> tuple[GadgetGraph, Optimum | Infeasible]:
    """Tune penalties, and repack the gadgets. Returns the best graph found, with its bound."""
    repair(state, graph, optimum)
    seen = [no_triangles()]
    with state.clock.phase("penalties"):
        best, best_value = _tune(state, graph, optimum, seen)
        for _ in range(tuning.MOST_REPACKINGS):
            if round_up(best_value) >= state.best_cost:
                break
            trial = best.copy()
            if not repack(state, trial, np.vstack(seen)):
                break
            seen.append(best.triangles)
            trial.drop_penalties(trial.penalties >= 0)
            if isinstance(outcome := swap_gadgets(state, trial), TooRestricted):
                break
            repair(state, trial, outcome[0])
            trial, value = _tune(state, trial, outcome[0], seen)
            if value <= best_value:
                break
            best, best_value = trial, value
    best.drop_penalties(best.penalties == 0)
    proved = prove_bound(state, best)
    if isinstance(proved, Optimum) and not state.is_settled:
        LocalSearch(state, best.core, proved.edge_ids).anneal_differences()
    return best, proved


def _tune(
    state: SolveState, graph: GadgetGraph, optimum: Optimum, seen: list[IntArray]
) -> tuple[GadgetGraph, Fraction]:
    """The best penalties for one packing of gadgets, and their bound on the core.

    The triangles that were violated on the way are appended to ``seen``.
    """
    ceiling = graph.problem.graph.weight_ceiling + 1
    gap = state.best_cost - optimum.value if state.best_cost < math.inf else ceiling
    first_step = max(float(gap) / max(len(optimum.violated), 1) / 2, 1.0)
    subgradient = _Subgradient(graph.scale * first_step, graph.scale * 2.0 * ceiling)
    best, best_value = graph.copy(), optimum.value
    for step in range(1, tuning.MOST_PENALTY_STEPS + 1):
        triangles, penalties = subgradient.move(optimum)
        gap = min(gap, state.best_cost - best_value)
        if gap < 1 or subgradient.stride < tuning.LEAST_SHARE_OF_GAP * gap * graph.scale:
            break
        graph.set_penalties(triangles, penalties)
        if isinstance(outcome := swap_gadgets(state, graph), TooRestricted):
            break
        optimum, duals = outcome
        if optimum.value > best_value:
            best, best_value = graph.copy(), optimum.value
        if step % tuning.PENALTY_STEPS_PER_REPAIR == 0:
            repair(state, graph, optimum)
            if is_crowded(graph, optimum):  # Then the steps are slow, and the run may be stopped.
                graph.widen(check_duals(state, graph, duals)[1])
    seen.append(subgradient.triangles)
    return best, best_value
