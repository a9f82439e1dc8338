"""SCIP over x and y, with a callback that separates parity cuts and triangles."""

import zlib
from collections import Counter

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import FloatArray, among
from ...certificate.duals import Duals
from ...results.state import SolveState
from ..formulation.model import Model
from . import scip, tuning
from .objective import objective_of


class BranchAndCut:
    """Solves a model that holds all edges of the state's problem.

    Args:
        duals: Those whose triangles and cuts the model was made from, if any.

    Attributes:
        root_cuts: The parity cuts that were added before the first branching.
    """

    def __init__(self, state: SolveState, model: Model, duals: Duals | None) -> None:
        self.root_cuts: list[Cut] = []
        self._state, self._formulation = state, model.formulation
        self._times_violated: Counter[int] = Counter()
        self._program = model.program()
        self._hint = None if state.best is None else model.point(state.best)
        self._objective = objective_of(model, self._program, duals, self._hint)

    def solve(self) -> None:
        # Whole x leave y no choice, so only x is declared integral.
        integer_count = len(self._formulation.edges)
        costs = self._objective.coefficients
        with self._state.clock.phase("mip"):
            values, bound = scip.minimize(
                self._state, self._program, costs, integer_count, self._hint, self._callback
            )
        if values is not None:
            self._offer(values)
        self._trust(bound)

    def _callback(self, node: scip.CallbackPoint) -> scip.Reply:
        state, formulation, reply = self._state, self._formulation, scip.Reply()
        self._trust(node.bound)
        with state.clock.phase("separation"):
            # SCIP accepts a candidate that gets no reply, so a triangle is sent every time.
            triangles = formulation.violated_triangles(node.values, state.tick)
            if len(triangles):
                reply.lazy_constraints.append(formulation.triangle_rows(triangles))
            # A whole point with the right degrees violates no parity cut.
            if not node.is_candidate:
                self._add_parity_cuts(node, reply)
        if node.is_candidate and not len(triangles):
            self._offer(node.values)
        return reply

    def _add_parity_cuts(self, node: scip.CallbackPoint, reply: scip.Reply) -> None:
        fresh: list[Cut] = []
        recurring: list[Cut] = []
        for cut in self._formulation.violated_cuts(node.values, self._state.tick):
            key = zlib.crc32(cut.f1.tobytes(), zlib.crc32(cut.vertices.tobytes()))
            if node.is_root and key not in self._times_violated:
                self.root_cuts.append(cut)
            (fresh if self._times_violated[key] < tuning.TIMES_AS_CUT else recurring).append(cut)
            self._times_violated[key] += 1
            self._state.stats.cuts += 1
        if fresh:
            reply.cuts.append(self._formulation.cut_rows(fresh))
        if recurring:
            reply.lazy_constraints.append(self._formulation.cut_rows(recurring))

    def _offer(self, values: FloatArray) -> None:
        """SCIP also shows candidates that its own rows reject."""
        formulation, problem = self._formulation, self._state.problem
        chosen = formulation.edges[formulation.x(values) > 0.5]
        fits = problem.constraints.are_met_by(problem.degrees_in(chosen))
        whole = np.allclose(formulation.x(values), np.rint(formulation.x(values)), atol=1e-4)
        if whole and fits and among(problem.required, chosen).all():
            self._state.offer(chosen)

    def _trust(self, bound: float) -> None:
        self._state.trust(self._objective.least_cost(bound), "mip")
