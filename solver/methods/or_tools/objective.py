"""The objective that SCIP is given, and what its bounds then say about cost."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...arrays import FloatArray, no_ids
from ...certificate.duals import Duals
from ..formulation.model import Model
from ..formulation.multipliers import from_duals, reduced_costs
from ..formulation.program import Program
from .perturbation import TOTAL_PERTURBATION, perturbation
from .trust import TRUSTED_OBJECTIVE, scip_is_trusted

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
        at_incumbent = Fraction(exact @ incumbent.astype(np.int64).astype(object), duals.scale)
        offset = formulation.problem.cost(known) - at_incumbent
    coefficients += perturbation(formulation, known, len(coefficients))
    offset -= Fraction(TOTAL_PERTURBATION)
    largest = np.abs(coefficients).max(initial=0)
    if largest <= TRUSTED_OBJECTIVE and scip_is_trusted(formulation.problem, formulation.edges):
        return Objective(coefficients, offset, trusted=True)
    return Objective(coefficients / max(largest / _LARGEST_SCALED_COST, 1), offset, trusted=False)
