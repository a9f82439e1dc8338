"""Print weights for people. Files and fields keep every digit."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from .unit import Number

_EXACT_DIGITS = 15  # A float that prints with no more was most likely typed so.
_SHOWN_DIGITS = 10


def readable(value: Number) -> str:
    """Exact numbers in full, and other floats to ten digits."""
    is_short = isinstance(value, float) and float(f"{value:.{_EXACT_DIGITS}g}") == value
    return str(value) if is_short else shortened(value)


def shortened(value: Number, rounding: str = ROUND_HALF_EVEN) -> str:
    """Any float to ten digits."""
    if not isinstance(value, float):
        return str(value)
    printed = Decimal(str(value))
    digits = max(_SHOWN_DIGITS, printed.adjusted() + 1)  # No zeros stand in for whole digits.
    return str(float(Context(digits, rounding).create_decimal(printed)))


def readable_bound(bound: Number, weight: Number | None, is_upper: bool | None = None) -> str:
    """Rounded outward, so that it stays a bound.

    Which way that is shows from a solution's weight, or ``is_upper``. Else it keeps every digit.
    """
    if bound == weight:
        return str(bound)
    if weight is not None:
        is_upper = bound > weight
    if is_upper is None:
        return str(bound)
    return shortened(bound, ROUND_CEILING if is_upper else ROUND_FLOOR)


def percent(part: Number, whole: Number | None) -> str:
    """A gap as a share of a weight, to two digits or a tenth of a percent."""
    if not (whole and part):
        return readable(part) if part else "0%"
    share = 100 * float(abs(Fraction(part) / Fraction(whole)))
    return f"{share:,.1f}%" if share >= 1 else f"{share:.2g}%"
