"""Turn float weights into integers so that a few huge ones do not coarsen all the others.

An *outlier* is an edge whose cost exceeds the cap in magnitude. Each cost is split in two: a capped
cost, and a remainder that only outliers have. Both are rounded down, so a lower bound for each
adds up to one for the true costs. docs/certificates.md has the formulas.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arrays import FloatArray, IntArray

CAP = 2**48
"""In steps. It leaves room for a remainder within ``MAX_WEIGHT``."""

FLOAT_ERROR = Fraction(CAP, 2**53)
"""In steps: the most that a cost within the cap changes when it becomes a float."""

EXPONENTS = range(-1074 - 48, 1024 - 48)
"""Those of the steps whose cap is a float."""

_REMAINDER_BITS = 40


@dataclass(frozen=True)
class Capping:
    """Costs rounded down to steps of ``2**exponent``, with ``CAP`` for each outlier.

    The step is a power of two, so that dividing by it is exact.

    Attributes:
        sign: Cost is weight times this.
    """

    exponent: int
    sign: int

    @staticmethod
    def above(magnitude: float, sign: int) -> "Capping":
        """The finest capping whose cap is more than four times the magnitude."""
        return Capping(math.frexp(4 * magnitude)[1] - (CAP.bit_length() - 1), sign)

    @property
    def step(self) -> Fraction:
        return Fraction(2) ** self.exponent

    @property
    def cap(self) -> float:
        """The cap in the user's weights."""
        return math.ldexp(CAP, self.exponent)

    def multiples(self, weights: FloatArray) -> IntArray:
        steps = _rounded_down(self.sign * weights, self.exponent)
        return self.sign * np.where(np.abs(weights) > self.cap, CAP, steps).astype(np.int64)


@dataclass(frozen=True)
class Remainder:
    """What a capping leaves of each cost, in steps that suit the most negative cost.

    Attributes:
        largest_gain: No cost is below minus this.
    """

    capping: Capping
    largest_gain: float

    @property
    def step(self) -> Fraction:
        return Fraction(2) ** self._exponent

    @property
    def sign(self) -> int:
        return self.capping.sign

    def multiples(self, weights: FloatArray) -> IntArray:
        sign, cap = self.sign, self.capping.cap
        costs = sign * weights
        steps = _rounded_down(costs, self._exponent) - math.ceil(Fraction(cap) / self.step)
        remainders = np.select([costs > cap, costs < -cap], [np.clip(steps, 0, CAP), steps])
        return sign * remainders.astype(np.int64)

    @property
    def _exponent(self) -> int:
        return math.frexp(self.largest_gain)[1] - _REMAINDER_BITS


def _rounded_down(costs: FloatArray, exponent: int) -> FloatArray:
    with np.errstate(over="ignore", under="ignore"):
        steps = np.floor(np.ldexp(costs, -exponent))
    # A tiny negative cost underflows to -0.
    return np.where(costs < 0, np.minimum(steps, -1), steps)
