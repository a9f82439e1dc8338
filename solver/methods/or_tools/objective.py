"""The objective that a solver is given, and what SCIP's bounds then say about cost."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...arrays import FloatArray
from ...certificate.duals import Duals
from ..common.trust import TRUSTED_OBJECTIVE, scip_is_trusted, trusted_step
from ..linear.model import Model
from ..linear.multipliers import from_duals, reduced_costs
from ..linear.program import Program
from ..linear.variables_and_rows import CoreFormulation

TOTAL_PERTURBATION = 0.1
"""All perturbations together come to less than this part of a unit of cost."""

CLOSED_GAP = 0.6
"""SCIP may stop at this gap: with twice the perturbation and ``_SAFETY``, it is under a unit."""

_SAFETY = 0.15  # Taken off SCIP's bound, for its floating-point error.
_LARGEST_SCALED_COST = 10**7  # Untrusted costs are scaled to this, to keep SCIP's LPs stable.


@dataclass(frozen=True)
class Objective:
    """No solution costs less than ``step * (coefficients @ values) + offset``, if it is trusted."""

    coefficients: FloatArray
    offset: Fraction
    trusted: bool
    step: int = 1

    @staticmethod
    def of(formulation: CoreFormulation, coefficients: FloatArray, offset: Fraction) -> "Objective":
        largest = np.abs(coefficients).max(initial=0)
        if scip_is_trusted(formulation.problem, formulation.edges, largest):
            return Objective(coefficients, offset, trusted=True)
        return Objective(coefficients / max(largest / _LARGEST_SCALED_COST, 1), offset, False)

    def least_cost(self, bound: float) -> int | float:
        """What SCIP's bound proves. Whether there is a solution does not depend on the weights."""
        if math.isinf(bound):
            return bound
        safe = Fraction(bound - _SAFETY * max(abs(bound) / TRUSTED_OBJECTIVE, 1))
        return math.ceil(self.step * safe + self.offset) if self.trusted else -math.inf


def objective_of(
    model: Model, program: Program, duals: Duals | None, incumbent: FloatArray | None
) -> Objective:
    """Given duals and a solution, the reduced costs, with which SCIP starts near the optimum.

    With side constraints SCIP has to branch, and prunes best if it sees that the costs are whole.
    Costs too large for that are reduced in any case, and get a step at which SCIP is trusted.
    """
    formulation, has_side = model.formulation, model.formulation.problem.side is not None
    coefficients, offset = np.zeros(len(program.lower)), Fraction(0)
    coefficients[: len(formulation.edges)] = formulation.costs
    if has_side and scip_is_trusted(formulation.problem, formulation.edges):
        return Objective(coefficients, offset, trusted=True)
    if duals is not None and (incumbent is not None or has_side):
        coefficients, offset = _reduced(model, program, duals)
    if has_side and incumbent is not None:
        # Among near ties only the last digits matter: any dearer choice loses, whatever it costs.
        gap = coefficients @ incumbent - np.minimum(coefficients, 0).sum() + 2
        clipped = np.minimum(coefficients, gap * model.surplus_units().max(initial=1))
        coefficients = clipped if trusted_step(clipped) == 1 else coefficients
    step = trusted_step(coefficients) if has_side else 1
    coefficients = coefficients / step + perturbation(formulation, len(coefficients))
    offset -= step * Fraction(TOTAL_PERTURBATION)
    if has_side:
        return Objective(coefficients, offset, trusted=True, step=step)
    return Objective.of(formulation, coefficients, offset)


def _reduced(model: Model, program: Program, duals: Duals) -> tuple[FloatArray, Fraction]:
    """The reduced costs of the columns that are not fixed, and what they lack of the cost."""
    exact, constant = reduced_costs(model, program, from_duals(model, duals), duals.scale)
    is_fixed = program.lower == program.upper
    constant += exact[is_fixed & (program.lower == 1)].sum()
    exact[is_fixed] = 0
    return exact.astype(np.float64) / duals.scale, Fraction(constant, duals.scale)


def perturbation(formulation: CoreFormulation, column_count: int) -> FloatArray:
    """Tiny irregular changes to the cost of each column, from a hash of the edge ids.

    Among many equally good points, each round of cuts finds another fractional one. With perturbed
    costs there is one best point.
    """
    mixed = formulation.edges.astype(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(factor)
    shares = np.zeros(column_count)
    shares[: len(mixed)] = mixed / 2.0**64
    return shares * TOTAL_PERTURBATION / (len(mixed) + 1)
