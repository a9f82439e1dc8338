"""The objective that a solver is given, and what SCIP's bounds then say about cost."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, IntArray, among, no_ids
from ...certificate.duals import Duals
from ..linear.model import Model
from ..linear.multipliers import from_duals, reduced_costs
from ..linear.program import Program
from ..linear.variables_and_rows import CoreFormulation
from .trust import scip_is_trusted

TOTAL_PERTURBATION = 0.1
"""All perturbations together come to less than this part of a unit of cost."""

CLOSED_GAP = 0.6
"""SCIP may stop at this gap: with twice the perturbation and ``_SAFETY``, it is under a unit."""

_SAFETY = 0.15  # Taken off SCIP's bound, for its floating-point error.
_LARGEST_SCALED_COST = 10**7  # Untrusted costs are scaled to this, to keep SCIP's LPs stable.


@dataclass(frozen=True)
class Objective:
    """No solution costs less than ``coefficients @ values + offset``, if it is ``trusted``."""

    coefficients: FloatArray
    offset: Fraction
    trusted: bool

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
        return math.ceil(Fraction(bound - _SAFETY) + self.offset) if self.trusted else -math.inf


def objective_of(
    model: Model, program: Program, duals: Duals | None, incumbent: FloatArray | None
) -> Objective:
    """Given duals and a solution, the reduced costs, with which SCIP starts near the optimum."""
    formulation = model.formulation
    known = no_ids() if incumbent is None else formulation.edges[formulation.x(incumbent) == 1]
    if duals is None or incumbent is None:
        coefficients, offset = np.zeros(len(program.lower)), Fraction(0)
        coefficients[: len(formulation.edges)] = formulation.costs
    else:
        exact = reduced_costs(model, program, from_duals(model, duals), duals.scale)
        coefficients = exact.astype(np.float64) / duals.scale
        at_incumbent = Fraction(int(exact @ incumbent.astype(np.int64).astype(object)), duals.scale)
        offset = formulation.problem.cost(known) - at_incumbent
    coefficients += perturbation(formulation, known, len(coefficients))
    offset -= Fraction(TOTAL_PERTURBATION)
    return Objective.of(formulation, coefficients, offset)


def perturbation(formulation: CoreFormulation, favoured: IntArray, column_count: int) -> FloatArray:
    """Tiny irregular changes to the cost of each column, from a hash of the edge ids.

    Among many equally good points, each round of cuts finds another fractional one. With perturbed
    costs there is one best point. They favour a known solution, so that a start from it stays warm.
    """
    mixed = formulation.edges.astype(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(factor)
    shares = np.zeros(column_count)
    shares[: len(mixed)] = np.where(among(formulation.edges, favoured), -1, 1) * (mixed / 2.0**64)
    return shares * TOTAL_PERTURBATION / (len(mixed) + 1)
