"""SCIP over x and y, with a callback that separates parity cuts, triangles and larger sets."""

import zlib
from collections import Counter

from trifree.separation.cuts import Cut

from ...certificate.duals import Duals
from ...tracking.state import SolveState
from ..common.turns import Turns
from ..linear.model import Model
from ..linear.variables_and_rows import LinearRows
from . import scip, tuning
from .objective import objective_of


class TooManyTies(Exception):
    """More solutions are within SCIP's error of the best than the settings allow for."""


class BranchAndCut:
    """Solves a model that holds all edges of the state's problem.

    Args:
        duals: Those whose triangles and cuts the model was made from, if any.

    Attributes:
        root_cuts: The parity cuts that were added before the first branching.
    """

    def __init__(
        self,
        state: SolveState,
        model: Model,
        duals: Duals | None,
        settings: scip.Settings,
    ) -> None:
        self.root_cuts: list[Cut] = []
        self._state, self._formulation = state, model.formulation
        self._times_violated: Counter[int] = Counter()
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
        is_vain = (
            not self._add_parity_cuts(node, reply) and self._formulation.problem.side is not None
        )
        self._skipped, self._pause = 0, is_vain * min(2 * self._pause + 1, tuning.LONGEST_PAUSE)

    def _add_parity_cuts(self, node: scip.CallbackPoint, reply: scip.Reply) -> bool:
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
        return bool(fresh or recurring)
