"""The paper's algorithm (section 5), with the simplex method in place of the ellipsoid method."""

import math
from itertools import count

import numpy as np

from trifree.methods.or_tools.formulation import TOLERANCE
from trifree.methods.or_tools.relaxation import Relaxation
from trifree.methods.or_tools.trail import Trail
from trifree.methods.pricing import price
from trifree.reductions.arrays import BoolArray, FloatArray, IntArray, no_ids
from trifree.reductions.components import component_labels

_ROUNDS_PER_PROOF = 16
_HARMLESS_ERROR = 1e-3
_MOST_REFINEMENTS = 12


class CuttingPlanes:
    """Adds violated rows and priced edges to a relaxation, and reports to its search."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self._search, self._model = relaxation.search, relaxation.model
        self._cut_rounds = math.inf
        self._trail = Trail(self._model.formulation)

    def solve(self) -> None:
        """Leave the search certified, unless forbidden triangles overlap.

        A triangle gets its y variables when a point first violates it. That may be while ties
        are broken, and then the bound has to be raised again.
        """
        while self.tighten() and not self._search.certified:
            unit_count = len(self._model.formulation.units)
            self._break_ties()
            if self._search.certified or len(self._model.formulation.units) == unit_count:
                return

    def tighten(self, cut_rounds: float = math.inf) -> bool:
        """Prove the relaxation's exact optimum over all edges. False if there is no more to do.

        Parity cuts are sought in the first ``cut_rounds`` rounds, triangles in all.
        """
        self._cut_rounds = cut_rounds
        for _ in range(_MOST_REFINEMENTS):
            if not self._converge():
                return False
            if self._relaxation.refocus() < _HARMLESS_ERROR:
                break
        return True

    def _converge(self) -> bool:
        search, relaxation = self._search, self._relaxation
        for rounds in count():
            feasible = relaxation.solve()
            # Proofs along the way widen a core early, and leave a bound for a time limit.
            proof_is_due = rounds % _ROUNDS_PER_PROOF == 0 or rounds.bit_count() == 1
            if feasible and not proof_is_due and self._separate():
                continue
            duals = relaxation.duals() if feasible else relaxation.ray()
            _, new_edges = price(search, duals, self._model.formulation.edges)
            if search.certified or not (feasible or len(new_edges)):
                return False
            new_rows = feasible and proof_is_due and self._separate()
            if len(new_edges):
                self._model.add_edges(new_edges)
            elif not new_rows:
                break
        return True

    def _separate(self) -> bool:
        """Add the rows that the last optimum violates. With none, offer it if it is whole."""
        search, formulation, values = self._search, self._model.formulation, self._relaxation.values
        if self._trail.formulation is not formulation:
            self._trail = Trail(formulation)
        with search.clock.phase("separation"):
            triangles = formulation.violated_triangles(values, search.tick)
            cuts = self._trail.violated_cuts(values, search.tick) if self._cut_rounds > 0 else []
        self._cut_rounds -= 1
        if not (len(triangles) or cuts):
            if not _fractional(formulation.x(values)).any():
                search.offer(formulation.edges[formulation.x(values) > 0.5])
            return False
        with search.clock.phase("model"):
            self._relaxation.drop_idle_cuts()
            self._model.add_triangles(triangles)
            search.tick()
            self._model.add_cuts(cuts)
        search.stats.cuts += len(cuts)
        return True

    def _break_ties(self) -> None:
        """Hold edges at 0 or 1 until the optimum is whole, never taking one back.

        With edge-disjoint triangles, an optimum that violates no cut is a mixture of optimal
        solutions (the theorem of section 2). Any fractional edge is in one of them, and a choice
        in one component of the fractional edges leaves the other components free.
        """
        relaxation, formulation = self._relaxation, self._model.formulation
        edges, feasible = formulation.edges, True
        while feasible and _fractional(x := formulation.x(relaxation.values)).any():
            chosen = np.union1d(np.flatnonzero(x >= 1 - TOLERANCE), _fullest(formulation.ends, x))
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
