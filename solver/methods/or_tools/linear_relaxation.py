"""The linear relaxation of a changing model, solved to exact duals whatever the weights.

The simplex method never sees the costs themselves, but the reduced costs under exact
multipliers, in steps that suit the error left. Its duals are corrections to those multipliers.
This is iterative refinement: each ``refine`` gains another several digits.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray, IntArray, find, no_ids
from ...certificate.duals import Duals, Exact
from ...errors import SolverError
from ...side_constraints import LARGEST_COEFFICIENT
from ...tracking.state import SolveState
from ..linear.model import Model
from ..linear.multipliers import reduced_costs, to_duals
from ..linear.program import Program
from ..linear.variables_and_rows import TOLERANCE
from . import glop, tuning
from .objective import perturbation


class LinearRelaxation:
    """Keeps the basis and the multipliers from one solve to the next.

    Attributes:
        values: The value of each column at the last optimum.
        held: The edges that are kept at 0 and at 1 for the time being.
    """

    def __init__(self, state: SolveState, model: Model) -> None:
        self.state, self.model = state, model
        self.held = (no_ids(), no_ids())
        state.tick()
        self._names, self._program = model.names(), model.program()
        row_count, column_count = self._program.matrix.shape
        self.values = np.zeros(column_count)
        has_side = model.formulation.problem.side is not None
        self._scale = tuning.DUAL_SCALE * (LARGEST_COEFFICIENT if has_side else 1)
        self._step = (
            1 + int(np.abs(model.formulation.costs).max(initial=0)) // tuning.LARGEST_SIMPLEX_COST
        )
        self._multipliers: Exact = np.zeros(row_count, dtype=object)
        self._corrections = np.zeros(row_count)
        self._objective, self._stalled_rounds = -math.inf, 0
        self._basis = glop.Basis(
            np.full(row_count, glop.BASIC), np.full(column_count, glop.AT_LOWER)
        )

    def solve(self) -> bool:
        """Solve the model as it now stands. False if it is infeasible."""
        with self.state.clock.phase("model"):
            self.state.tick()
            self._follow_model()
            self.state.tick()
            costs = self._reduced_costs(self._multipliers) / self._step + self._perturbation()
            costs = np.clip(costs, -tuning.LARGEST_SIMPLEX_COST, tuning.LARGEST_SIMPLEX_COST)
        with self.state.clock.phase("lp"):
            optimum = glop.minimize(self.state, self._program, costs, self._basis)
        if optimum is None:
            return False
        self.values, self._corrections, self._basis = optimum.values, optimum.duals, optimum.basis
        self._note_progress(float(costs @ self.values))
        return True

    def duals(self) -> Duals:
        """The duals of the last optimum. The model must not have changed since."""
        return to_duals(self.model, self._corrected(), self._scale, self.state.tick)

    def refine(self) -> float:
        """Take in the last optimum's duals. Returns about how far they are from optimal."""
        self._multipliers = self._corrected()
        self._corrections = np.zeros_like(self._corrections)
        reduced = self._reduced_costs(self._multipliers) + self._perturbation()
        room = np.where(
            reduced > 0, self.values - self._program.lower, self._program.upper - self.values
        )
        error = float(np.abs(reduced[room > TOLERANCE]).sum())
        self._step = 1 + int(error) // tuning.STEPS_PER_ERROR
        self._objective = -math.inf
        return error

    def ray(self) -> Duals:
        """Why the model is infeasible: the duals of the least total violation of its rows."""
        program = self._program
        row_count, column_count = program.matrix.shape
        identity = sparse.diags_array(program.scaled()[1], format="csr")
        elastic = Program(
            SparseMatrix(sparse.hstack([program.matrix, identity, -identity], format="csr")),
            program.sides,
            program.upper_sides,
            np.append(program.lower, np.zeros(2 * row_count)),
            np.append(program.upper, np.full(2 * row_count, np.inf)),
        )
        costs = np.append(np.zeros(column_count), np.ones(2 * row_count))
        columns = np.append(self._basis.columns, np.full(2 * row_count, glop.AT_LOWER))
        with self.state.clock.phase("lp"):
            optimum = glop.minimize(
                self.state, elastic, costs, replace(self._basis, columns=columns)
            )
        if optimum is None:
            raise SolverError("GLOP found no solution to a program that always has one")
        multipliers = _rounded(optimum.duals * float(self._scale))
        return replace(to_duals(self.model, multipliers, self._scale, self.state.tick), ray=True)

    def _note_progress(self, objective: float) -> None:
        rose = objective > self._objective + TOLERANCE * max(abs(objective) * TOLERANCE, 1)
        self._objective = objective
        if self._stalled_rounds < tuning.STALLED_ROUNDS:
            self._stalled_rounds = 0 if rose else self._stalled_rounds + 1

    def _perturbation(self) -> FloatArray | float:
        """Nothing until the bound has stalled; from then on, the perturbation stays."""
        if self._stalled_rounds < tuning.STALLED_ROUNDS:
            return 0.0
        return perturbation(self.model.formulation, len(self._program.lower))

    def _follow_model(self) -> None:
        """A new inequality starts with its surplus in the basis, and a new equation with itself."""
        names, formulation = self.model.names(), self.model.formulation
        rows, columns = map(find, self._names, names)
        is_equation = np.arange(len(rows)) < len(formulation.equations.lower)
        is_surplus = np.arange(len(columns)) >= formulation.width
        self._basis = glop.Basis(
            _carried(self._basis.rows, rows, np.where(is_equation, glop.BASIC, glop.FIXED)),
            _carried(self._basis.columns, columns, np.where(is_surplus, glop.BASIC, glop.AT_LOWER)),
        )
        self._multipliers = _carried(self._multipliers, rows, 0)
        self._names, self._program = names, self.model.program()
        self._program.upper[formulation.places(self.held[0])] = 0
        self._program.lower[formulation.places(self.held[1])] = 1

    def _reduced_costs(self, multipliers: Exact) -> FloatArray:
        exact, _ = reduced_costs(self.model, self._program, multipliers, self._scale)
        return exact.astype(np.float64) / self._scale

    def _corrected(self) -> Exact:
        corrected: Exact = self._multipliers + _rounded(
            self._corrections * float(self._step * self._scale)
        )
        return corrected


def _carried(values: NDArray[Any], sources: IntArray, default: IntArray | int) -> NDArray[Any]:
    return np.where(sources >= 0, np.append(values, 0)[sources], default)


def _rounded(values: FloatArray) -> Exact:
    return np.array([round(value) for value in values.tolist()], dtype=object)
