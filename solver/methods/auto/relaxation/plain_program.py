"""Find the penalties of a crowd, as the duals of a linear program without parity cuts.

Thousands of penalties pull on each other there, so subgradient steps stall. The program need not
be solved exactly, as any duals give a bound. So a first-order method suits it: Chambolle and Pock's
primal-dual steps, with Halpern's anchor and restarts (Lu and Yang, 2024).
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....arrays import FloatArray, among, find
from ....certificate.duals import Duals
from ....set_rows import SetRows
from ...common.pricing import price
from ...common.tuning import SLIGHT_VIOLATION, WORK_PER_CALL
from ...common.violated_rows import violated_sets, violated_triangles
from .. import tuning
from .gadget_graph import in_grains
from .outcomes import Optimum
from .relaxation import GadgetRelaxation

_LARGEST_DUAL = 2.0**60


def penalise_by_program(relaxation: GadgetRelaxation, optimum: Optimum) -> Iterator[None]:
    """Raise the checked bound in rounds. In the end, penalties replace all gadgets."""
    state, graph, program = relaxation.state, relaxation.graph, _Program(relaxation, optimum)
    values = [float(optimum.estimate)]
    for turn in range(1, 2 * tuning.MOST_STEPS + 1):
        if state.is_settled:
            return
        value, doubt = program.improve()
        values.append(value)
        gap = relaxation.spread if state.best is None else state.best_cost - value
        is_check, open_gain = turn.bit_count() == 1, max(value - values[turn // 2], doubt)
        if is_check or gap < 1:
            relaxation.graph.widen(price(state, program.duals(program.y), relaxation.core)[1])
        if is_check and state.best is None:  # Without a solution, the duals move along a ray.
            relaxation.graph.widen(price(state, program.ray(), relaxation.core)[1])
        if is_check and program.has_its_rows and open_gain < tuning.NEGLIGIBLE_SHARE_OF_GAP * gap:
            break
        # Until it slows down, no other step gains as much.
        is_slow = value - values[-2] < tuning.NOTABLE_SHARE_OF_GAP * gap
        if turn >= tuning.TURNS_PER_CHECK and is_slow:
            yield
    rows, penalties = program.rows, program.y[program.first_set :]
    highest = rows.on_edges(penalties, relaxation.core).max(initial=0) / graph.penalty_ceiling
    penalties = in_grains(penalties * graph.scale / max(highest, 1))
    graph.remove_gadgets(graph.omitted >= 0)
    graph.set_penalties(rows[penalties > 0], penalties[penalties > 0])


class _Program:
    """It has a column for each edge of the core, and rows for the degrees, their sum and the sets.

    Attributes:
        x, y: The point and its duals. A row at its upper limit has a positive dual.
        has_its_rows: Whether the last round has added few.
    """

    def __init__(self, relaxation: GadgetRelaxation, start: Optimum) -> None:
        self._relaxation, self._state, graph = relaxation, relaxation.state, relaxation.graph
        self.first_set = graph.problem.graph.vertex_count + 1
        self._edges, self.x, self.rows = start.edge_ids, np.ones(len(start.edge_ids)), graph.rows
        duals = self._state.duals or relaxation.duals(start.edge_ids)
        sink = float(duals.sink_potential)
        of_degrees = np.append(-duals.potentials.astype(np.float64) - sink, sink) / duals.scale
        self.y = self._last_y = np.append(of_degrees, graph.penalties / graph.scale)
        self.has_its_rows = False
        self._weight = relaxation.spread  # The ratio of the dual steps to the primal ones.

    def improve(self) -> tuple[float, float]:
        """Take in the core's new edges and the violated rows, and go on from the last point.

        Returns the bound on the core, and about how far that is from the program's optimum.
        """
        from scipy import sparse  # It is slow to import, and most runs never need it.

        problem, core = self._state.problem, self._relaxation.core
        self.x, self._edges = np.append(self.x, 0)[find(self._edges, core)], core
        self._separate()
        limits, ends = problem.degrees, SetRows(problem.graph.ends(core).ravel(), 0 * core + 2)
        total = sparse.csr_array(np.full((1, len(core)), 2.0 * limits.fixes_sink_degree))
        blocks = ends.matrix(len(limits.upper)).T, total, self.rows.within(core).matrix(len(core))
        matrix = sparse.vstack(blocks, format="csr")
        degree_sum = 2 * (limits.cardinality or 0) * limits.fixes_sink_degree
        upper = np.concatenate([limits.upper, [degree_sum], problem.limits(self.rows)])
        lower = np.concatenate([limits.lower, [degree_sum], np.full(len(self.rows), -np.inf)])
        self._state.clock.work += 20 * WORK_PER_CALL + matrix.nnz
        return self._iterate(matrix, lower, upper)

    def _separate(self) -> None:
        """Idle rows go, as each row shortens the steps of its edges."""
        problem, tick = self._state.problem, self._state.tick
        point, (of_degrees, penalties) = (self._edges, self.x), np.split(self.y, [self.first_set])
        found = SetRows.of_triangles(violated_triangles(problem, *point, SLIGHT_VIOLATION, tick))
        found += violated_sets(problem, *point, tick)
        slack = problem.limits(self.rows) - self.rows.within(point[0]).matrix(len(self.x)) @ self.x
        kept = self.rows[is_kept := (penalties > 0) | (slack < SLIGHT_VIOLATION)]
        self.rows = kept + (new := found[kept.places_of(found) < 0])
        self.has_its_rows = len(new) <= tuning.NEGLIGIBLE_SHARE_OF_GAP * len(kept)
        self.y = np.concatenate([of_degrees, penalties[is_kept], np.zeros(len(new))])

    def _iterate(self, matrix: Any, lower: FloatArray, upper: FloatArray) -> tuple[float, float]:
        problem, transposed = self._state.problem, matrix.T.tocsr()
        costs = problem.costs(self._edges).astype(np.float64)
        least = among(self._edges, problem.required).astype(np.float64)
        x_steps = 1 / self._weight / transposed.sum(axis=1)
        y_steps = self._weight / np.maximum(matrix.sum(axis=1), 1)
        low, high = y_steps * lower, y_steps * upper
        x, y = first_x, first_y = self.x, self.y
        for step in range(2, tuning.STEPS_PER_ROUND + 2):
            self._state.tick()
            self.x = np.minimum(np.maximum(x - x_steps * (costs + transposed @ y), least), 1)
            x = 2 * self.x - x
            self.y = y + y_steps * (matrix @ x)
            self.y -= np.minimum(np.maximum(self.y, low), high)
            y = 2 * self.y - y
            x, y = x + (first_x - x) / step, y + (first_y - y) / step
        self._last_y = first_y
        moved = ((self.y - first_y) ** 2 / y_steps).sum(), ((self.x - first_x) ** 2 / x_steps).sum()
        if min(moved) > 0:  # Both sides should move equally far.
            self._weight *= np.clip((moved[0] / moved[1]) ** 0.25, 0.5, 2)
        reduced, sums = costs + transposed @ self.y, matrix @ self.x
        sides = np.where(self.y < 0, lower, upper)
        value = np.minimum(reduced, least * reduced).sum() - self.y @ sides
        excess = abs(self.y) @ abs(sums - sums.clip(lower, upper))
        return float(value), float(abs(costs @ self.x - value) + excess)

    def duals(self, y: FloatArray, ray: bool = False) -> Duals:
        """Those for the checker. The sink's potential is the dual of the degrees' sum."""
        scale = self._relaxation.graph.scale
        scaled = np.rint((y * scale).clip(-_LARGEST_DUAL, _LARGEST_DUAL)).astype(np.int64)
        of_degrees, (sink,), penalties = np.split(scaled, [self.first_set - 1, self.first_set])
        duals = Duals(scale=scale, potentials=-of_degrees - sink, sink_potential=int(sink), ray=ray)
        return duals.with_penalties(
            self.rows, penalties, self._state.problem.are_triangles(self.rows)
        )

    def ray(self) -> Duals:
        return self.duals(self.y - self._last_y, ray=True)
