"""How the integers that the solver works in relate to the user's weights."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

Number = int | float | Decimal | Fraction


@dataclass(frozen=True)
class Unit:
    """Every weight is held as an integer multiple of ``step``.

    Attributes:
        step: What one unit is worth.
        kind: The type in which weights go back to the user.
        rounded: Whether weights had to be rounded, each by at most half a step.
    """

    step: Fraction = Fraction(1)
    kind: type[Number] = int
    rounded: bool = False

    def value(self, multiple: int | Fraction) -> Number:
        """A multiple of the step, in the user's terms."""
        exact = multiple * self.step
        if self.kind is Decimal:
            return Decimal(exact.numerator) / Decimal(exact.denominator)
        if self.kind is float:
            return float(exact)
        return int(exact) if self.kind is int else exact
