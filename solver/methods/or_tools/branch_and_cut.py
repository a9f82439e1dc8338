"""SCIP on the paper's model, with a callback that separates its rows; and on the plain model."""

from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, no_triangles
from ...certificate.duals import Duals
from ...set_rows import SetRows
from ...tracking.state import SolveState
from ..common.turns import Turns
from ..linear.model import Model
from ..linear.program import Program
from ..linear.variables_and_rows import CoreFormulation, LinearRows
from . import scip, tuning
from .objective import Objective, objective_of


class TooManyTies(Exception):
    """More solutions are within SCIP's error of the best than the settings allow for."""


class BranchAndCut:
    """Solves a model that holds all edges of the state's problem.

    Args:
        duals: Those whose triangles and sets the model was made from, if any.
    """

    def __init__(
        self, state: SolveState, model: Model, duals: Duals | None, settings: scip.Settings
    ) -> None:
        self._state, self._formulation = state, model.formulation
        self._program = model.program()
        self._hint = None if state.best is None else model.point(state.best)
        self._objective = objective_of(model, self._program, duals, self._hint)
        self._pause = self._skipped = 0
        self._settings, self._ties = settings, set[bytes]()

    def solve(self) -> Turns:
        given = self._formulation, self._program, self._objective, self._hint
        return scip.solve(self._state, *given, self._callback, self._settings)

    def _callback(self, node: scip.CallbackPoint) -> scip.Reply:
        state, formulation, reply = self._state, self._formulation, scip.Reply()
        with state.clock.phase("separation"):
            # SCIP accepts a candidate that gets no reply, so a cycle is sent every time.
            if len((cycles := formulation.forbidden_cycles(node.values, state.tick)).lower):
                reply.lazy_constraints.append(cycles)
            if len(rows := formulation.violated_side_rows(node.values)):
                short = formulation.side_rows(rows, near=formulation.chosen(node.values))
                values = node.values[: formulation.width]
                kind = reply.lazy_constraints if node.is_candidate else reply.cuts
                kind.append(short.violated_by(values))
            if node.is_candidate:  # A whole point with the right degrees violates no parity cut.
                reply.lazy_constraints += formulation.covers(node.values) + self._tie(node)
                return reply
            if sets := formulation.violated_sets(node.values, state.tick):
                reply.cuts.append(formulation.set_rows(sets))
            self._ration_parity_cuts(node, reply)
        return reply

    def _tie(self, node: scip.CallbackPoint) -> list[LinearRows]:
        formulation, state = self._formulation, self._state
        chosen, error = formulation.chosen(node.values), 2 * self._objective.step
        if not self._settings.most_ties or state.problem.cost(chosen) > state.best_cost + error:
            return []
        self._ties.add(chosen.tobytes())
        if len(self._ties) > self._settings.most_ties:
            raise TooManyTies
        return [formulation.some_flip(formulation.edges, chosen)]

    def _ration_parity_cuts(self, node: scip.CallbackPoint, reply: scip.Reply) -> None:
        """With side rows many fractional points violate none, so a vain search doubles a pause."""
        if self._skipped < self._pause:
            self._skipped += 1
            return
        formulation = self._formulation
        if cuts := formulation.violated_cuts(node.values, self._state.tick):
            self._state.stats.cuts += len(cuts)
            reply.cuts.append(formulation.cut_rows(cuts))
        is_vain = not cuts and formulation.problem.side is not None
        self._skipped, self._pause = 0, is_vain * min(2 * self._pause + 1, tuning.LONGEST_PAUSE)


def solve_plain_model(state: SolveState, edges: IntArray, rows: SetRows, own_cuts: bool) -> Turns:
    """Solve the 0/1 model, given all usable edges, and rows that include all triangles.

    Where triangles overlap everywhere, y variables fit on few of them. SCIP's own zero-half cuts
    combine any rows, and there they close the gap sooner than parity cuts do.
    """
    with state.clock.phase("model"):
        formulation = CoreFormulation(state.problem, edges, no_triangles())
        matrix, lower, upper = formulation.ranged_rows(rows)
        least, most = map(formulation.x, formulation.bounds)
        program = Program(matrix, lower, upper, least, most)
    objective = Objective.of(formulation, formulation.costs.astype(np.float64), Fraction(0))
    hint = None if state.best is None else among(edges, state.best).astype(np.float64)
    settings = scip.Settings(own_cuts, zero_half_cuts=True)

    def forbid_short_cycles(point: scip.CallbackPoint) -> scip.Reply:
        if not (cycles := formulation.violated_cycles(point.values)):
            return scip.Reply()
        return scip.Reply([LinearRows(*formulation.without_slacks(formulation.set_rows(cycles)))])

    yield from scip.solve(
        state, formulation, program, objective, hint, forbid_short_cycles, settings
    )
