"""The paper's algorithm (section 5), with the simplex method in place of the ellipsoid method."""

import math
from collections import deque
from itertools import compress, count

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import BoolArray, FloatArray, IntArray, no_ids
from ...arrays.lookup import component_labels, distinct, without
from ...problem import Problem
from ...tracking.state import SolveState
from ..common.pricing import price
from ..linear.model import Model
from ..linear.variables_and_rows import LEAST_VIOLATION, TOLERANCE
from . import tuning
from .linear_relaxation import LinearRelaxation


class CuttingPlanes:
    """Adds violated rows and priced edges to a relaxation, and reports to its state."""

    def __init__(self, relaxation: LinearRelaxation, with_dense_sets: bool = True) -> None:
        self._relaxation, self._with_dense_sets = relaxation, with_dense_sets
        self._state, self._model = relaxation.state, relaxation.model
        self._cut_rounds = math.inf
        self._recent: deque[FloatArray] = deque(maxlen=tuning.RECENT_POINTS)
        self._formulation, self._rounds = self._model.formulation, 0

    def solve(self) -> None:
        """Certify the answer, unless forbidden triangles overlap.

        A triangle gets its y variables when a point first violates it. That may be while ties
        are broken, and then the bound has to be raised again.
        """
        while self.tighten() and not self._state.certified:
            y_triangle_count = len(self._model.formulation.y_triangles)
            self._break_ties()
            has_more = len(self._model.formulation.y_triangles) > y_triangle_count
            if self._state.certified or not has_more:
                return

    def tighten(self, cut_rounds: float = math.inf) -> bool:
        """Prove the relaxation's exact optimum over all edges. False if that ends the work.

        Parity cuts are sought in the first ``cut_rounds`` rounds, triangles in all.
        """
        self._cut_rounds = cut_rounds
        for _ in range(tuning.MOST_REFINEMENTS):
            if not self._converge():
                return False
            if self._relaxation.refine() < tuning.HARMLESS_ERROR:
                break
        return True

    def _converge(self) -> bool:
        state, relaxation = self._state, self._relaxation
        for rounds in count():
            feasible = relaxation.solve()
            proof_is_due = rounds % tuning.ROUNDS_PER_PROOF == 0 or rounds.bit_count() == 1
            if feasible and not proof_is_due and self._separate():
                continue
            duals = relaxation.duals() if feasible else relaxation.ray()
            _, new_edges = price(state, duals, self._model.formulation.edges)
            if state.certified or not (feasible or len(new_edges)):
                return False
            new_rows = feasible and proof_is_due and self._separate()
            if len(new_edges):
                self._model.add_edges(new_edges)
            elif not new_rows:
                break
        return True

    def _separate(self) -> bool:
        """Add the rows that the last optimum violates. A whole one is offered."""
        state, formulation, values = self._state, self._model.formulation, self._relaxation.values
        with state.clock.phase("separation"):
            triangles = formulation.violated_triangles(values, state.tick)
            if self._with_dense_sets:
                sets = formulation.violated_sets(values, state.tick)
            else:
                sets = formulation.violated_cycles(values)
            cuts = self._violated_cuts(values[: formulation.width]) if self._cut_rounds > 0 else []
        self._cut_rounds -= 1
        if not (len(triangles) or sets or cuts or _fractional(formulation.x(values)).any()):
            state.offer(formulation.chosen(values))  # ``lazy`` may add rows.
        side_rows = without(formulation.violated_side_rows(values), self._model.side_rows)
        if not (len(triangles) or sets or cuts or len(side_rows)):
            return False
        with state.clock.phase("model"):
            self._model.add_triangles(triangles)
            self._model.sets += sets
            self._model.side_rows = np.append(self._model.side_rows, side_rows)
            state.tick()
            self._model.add_cuts(cuts)
        state.stats.cuts += len(cuts)
        return True

    def _violated_cuts(self, point: FloatArray) -> list[Cut]:
        """Distinct cuts that the point violates; none only if there are none.

        Cutting off an odd cycle often just moves it to neighbouring vertices, round after round.
        The mean of recent points shows the larger set in which it moves, whose cut stops it.
        """
        formulation, tick = self._model.formulation, self._state.tick
        if formulation is not self._formulation:
            self._recent.clear()
        self._recent.append(point)
        self._formulation, self._rounds = formulation, self._rounds + 1
        cuts = formulation.violated_cuts(point, tick)
        if cuts and len(self._recent) > 1 and self._rounds % tuning.ROUNDS_PER_MEAN == 0:
            wider = formulation.violated_cuts(np.mean(self._recent, axis=0), tick)
            rows = formulation.cut_rows(wider)
            cuts += compress(wider, rows.matrix @ point < rows.lower - LEAST_VIOLATION)
        return list({(cut.vertices.tobytes(), cut.f1.tobytes()): cut for cut in cuts}.values())

    def _break_ties(self) -> None:
        """Hold edges at 0 or 1 until the optimum is whole, never taking one back.

        With edge-disjoint triangles, an optimum that violates no cut is a mixture of optimal
        solutions (the theorem of section 2). Any fractional edge is in one of them, and a choice
        in one component of the fractional edges leaves the other components free, unless a
        cardinality ties them together.
        """
        relaxation, formulation = self._relaxation, self._model.formulation
        edges, feasible = formulation.edges, True
        tied = formulation.problem.degrees.fixes_sink_degree
        while feasible and _fractional(x := formulation.x(relaxation.values)).any():
            fullest = _fullest(formulation.ends, x)[: 1 if tied else None]
            chosen = distinct(np.flatnonzero(x >= 1 - TOLERANCE), fullest)
            relaxation.held = (edges[x <= TOLERANCE], edges[chosen])
            while (feasible := relaxation.solve()) and self._separate():
                pass
        relaxation.held = (no_ids(), no_ids())


def _fullest(ends: IntArray, x: FloatArray) -> IntArray:
    """The fullest edge in each component of the fractional edges."""
    edges = np.flatnonzero(_fractional(x))
    edges = edges[np.argsort(-x[edges], kind="stable")]
    labels = component_labels(int(ends.max()) + 1, ends[edges])[ends[edges, 0]]
    return edges[np.unique(labels, return_index=True)[1]]


def _fractional(x: FloatArray) -> BoolArray:
    return (x > TOLERANCE) & (x < 1 - TOLERANCE)


def solve_relaxation(
    problem: Problem, edges: IntArray, y_triangles: IntArray, with_cuts: bool
) -> tuple[FloatArray | None, list[Cut]]:
    """The optimal x and y on all usable ``edges``, or None, and the cuts that it took.

    Without y variables, parity cuts are Edmonds' blossom inequalities.
    """
    if problem.degrees.is_factor and problem.degrees.sink_degree:
        return None, []  # The degrees contradict the cardinality, for which the model has no row.
    state, model = SolveState(problem), Model(problem, edges, y_triangles, adds_y=False)
    relaxation = LinearRelaxation(state, model)
    planes = CuttingPlanes(relaxation, with_dense_sets=False)
    if not planes.tighten(math.inf if with_cuts else 0) and state.best is None:
        return None, model.cuts
    values = relaxation.values if state.best is None else model.formulation.point(state.best)
    return values[: model.formulation.y_stop], model.cuts
