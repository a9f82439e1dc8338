"""How the integers that the solver works in relate to the user's weights."""

import sys
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from .capping import FLOAT_ERROR, Capping, Remainder

Number = int | float | Decimal | Fraction

_LARGEST_FLOAT = Fraction(sys.float_info.max)


@dataclass(frozen=True)
class Unit:
    """Every weight is held as an integer multiple of ``step``.

    Attributes:
        step: What one unit is worth.
        kind: The type in which weights go back to the user.
        rounded: Whether weights had to be rounded: each by at most half a step, unless by a rule.
        rule: What gave the multiples, if costs were capped and rounded down.
        lifted: How many of those costs have reached their step only in becoming floats.
    """

    step: Fraction = Fraction(1)
    kind: type[Number] = int
    rounded: bool = False
    rule: Capping | Remainder | None = None
    lifted: int = 0

    @staticmethod
    def of(rule: Capping | Remainder, lifted: int = 0) -> "Unit":
        return Unit(rule.step, float, rounded=True, rule=rule, lifted=lifted)

    def overstatement(self, edge_count: int) -> int | Fraction:
        """The most steps by which the costs of so many edges exceed their true ones."""
        if self.rule is not None:
            return min(edge_count, self.lifted) * FLOAT_ERROR
        return Fraction(edge_count, 2) if self.rounded else 0

    def value(self, multiple: int | Fraction) -> Number:
        """A multiple of the step, in the user's terms."""
        if self.kind is int and type(multiple) is int and self.step == 1:
            return multiple
        exact = multiple * self.step
        if self.kind is Decimal:
            return _as_decimal(exact)
        if self.kind is float:
            return float(min(max(exact, -_LARGEST_FLOAT), _LARGEST_FLOAT))
        return int(exact) if self.kind is int else exact


def _as_decimal(exact: Fraction) -> Decimal:
    """Exact if the expansion ends, whatever the caller's decimal context."""
    digits = max(28, exact.numerator.bit_length() + exact.denominator.bit_length())
    context = Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])
    return context.divide(Decimal(exact.numerator), Decimal(exact.denominator))
