"""Find the step of which weights are integer multiples, or one to round them to."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import FloatArray, IntArray
from ..limits import MAX_WEIGHT
from ..python_values import Column

Ratio = tuple[int, int]
"""A numerator and a positive denominator in lowest terms."""

_BLOCK = 1 << 16
_ROUNDED_DIGITS = 12
_SHORT_DIGITS = 15  # A double tells all decimals of this length apart.
_EXACT_POWER = 22  # The greatest power of ten that a double holds exactly.


class Doubles:
    """Floats of any width, seen in double precision a block at a time, so that memory stays low.

    Narrow floats that all print short become what they print as: 0.1 stays 0.1.
    """

    def __init__(self, values: NDArray[Any]) -> None:
        self._values = values
        self._parts = [slice(start, start + _BLOCK) for start in range(0, len(values), _BLOCK)]
        is_narrow = values.dtype.itemsize < 8
        self._as_printed = is_narrow and all(
            _as_printed(values[p]) is not None for p in self._parts
        )
        self.largest = float(np.abs(self._convert(np.array([values.min(), values.max()]))).max())

    def __len__(self) -> int:
        return len(self._values)

    def blocks(self) -> Iterator[tuple[slice, FloatArray]]:
        return ((part, self._convert(self._values[part])) for part in self._parts)

    def compact(self) -> NDArray[Any]:
        """All values, in their own type if that holds just the same numbers."""
        is_same = not self._as_printed and self._values.dtype.itemsize <= 8
        return self._values if is_same else self._convert(self._values)

    def _convert(self, values: NDArray[Any]) -> FloatArray:
        if self._as_printed and (decimals := _as_printed(values)) is not None:
            return decimals
        with np.errstate(over="ignore"):
            return values.astype(np.float64, copy=False)


def rounding_step(largest: float) -> Fraction:
    """The least power of ten that puts ``largest`` within 10^12 steps."""
    return Fraction(10) ** (math.ceil(math.log10(largest or math.ulp(0))) - _ROUNDED_DIGITS)


def round_to_step(values: FloatArray, step: Fraction, originals: Column) -> IntArray:
    """The multiples nearest to ``originals``, given as floats too, for up to 10^12 steps."""
    # The reciprocal of a tiny step overflows, so its power of two is applied apart.
    shift = step.denominator.bit_length() - step.numerator.bit_length()
    scaled = np.ldexp(values, shift)
    scaled /= float(step * Fraction(2) ** shift)
    multiples: IntArray = np.rint(scaled, out=np.empty(len(scaled), np.int64), casting="unsafe")
    for index in near_ties(scaled):
        multiples[index] = round(Fraction(originals[index]) / step)
    return multiples


def near_ties(steps: FloatArray) -> list[int]:
    """Where float error, at up to 10^12 steps, could make a value round to the wrong side."""
    errors = np.rint(steps)
    errors -= steps
    return list(np.flatnonzero(np.abs(errors, out=errors) > 0.499).tolist())


def nearest_within_half_a_step(value: float, multiple: int, step: Fraction) -> float:
    """The float closest to ``value`` that lies within half a step of the multiple."""
    low, high = (multiple - Fraction(1, 2)) * step, (multiple + Fraction(1, 2)) * step
    if value < low:
        return math.nextafter(float(low), math.inf) if float(low) < low else float(low)
    if value > high:
        return math.nextafter(float(high), -math.inf) if float(high) > high else float(high)
    return value


def common_step(ratios: Iterable[Ratio | None], largest: float) -> Fraction | None:
    """The greatest common divisor, or None as soon as it is clearly too fine for ``largest``."""
    finest = Fraction(largest) / (2 * MAX_WEIGHT)
    top, bottom = 0, 1
    for ratio in ratios:
        if ratio is None:
            return None
        if top == 0 or ratio[0] % top or bottom % ratio[1]:
            top, bottom = math.gcd(top, ratio[0]), math.lcm(bottom, ratio[1])
            if top and Fraction(top, bottom) < finest:
                return None
    return Fraction(top or 1, bottom)


def exact_multiples(ratios: list[Ratio | None], largest: float) -> tuple[IntArray, Fraction] | None:
    """The ratios as multiples of their greatest common divisor, if those are within the limit."""
    step = common_step(ratios, largest)
    if step is None:
        return None
    top, bottom = step.as_integer_ratio()
    multiples = np.array(
        [ratio[0] // top * (bottom // ratio[1]) for ratio in ratios if ratio], dtype=np.int64
    )
    return (multiples, step) if np.abs(multiples).max(initial=0) <= MAX_WEIGHT else None


def short_ratio(value: float) -> Ratio | None:
    """The decimal that a float prints as, if that has at most 15 digits."""
    text = f"{value:.{_SHORT_DIGITS}g}"
    return Decimal(text).as_integer_ratio() if float(text) == value else None


def decimal_multiples(doubles: Doubles) -> tuple[IntArray, Fraction] | None:
    """Floats as multiples of the coarsest step, if they are short decimals that fit."""
    places = _SHORT_DIGITS - math.ceil(math.log10(doubles.largest or 1))
    power = 10 ** min(max(places, 0), _EXACT_POWER)
    multiples, divisor = np.empty(len(doubles), np.int64), 0
    for part, block in doubles.blocks():
        scaled = np.rint(block * float(power))
        misfits = (scaled / float(power) != block) | (np.abs(scaled) > MAX_WEIGHT)
        if misfits.any():
            return _extreme_multiples(doubles, block[misfits])
        multiples[part] = scaled
        divisor = math.gcd(divisor, int(np.gcd.reduce(multiples[part])))
    multiples //= divisor or power
    return multiples, Fraction(divisor or power, power)


def _extreme_multiples(doubles: Doubles, misfits: FloatArray) -> tuple[IntArray, Fraction] | None:
    """Nearly always the first misfit shows that there are none. Extreme magnitudes go further."""
    if common_step(map(short_ratio, misfits), doubles.largest) is None:
        return None
    distinct, positions = np.unique(doubles.compact().astype(np.float64), return_inverse=True)
    found = exact_multiples(list(map(short_ratio, distinct)), doubles.largest)
    return None if found is None else (found[0][positions], found[1])


def _as_printed(values: NDArray[Any]) -> FloatArray | None:
    """Narrow floats as the doubles that they print as, if they all print short."""
    with np.errstate(all="ignore"):
        decimals = doubles = values.astype(np.float64)
        short = doubles == np.rint(doubles)
        safe_digits = np.finfo(values.dtype).precision
        for digits in (safe_digits + 1, safe_digits):
            candidates = _keep_digits(doubles, digits)
            matches = candidates.astype(values.dtype) == values
            decimals = np.where(matches, candidates, decimals)
            short |= matches
    return decimals if short.all() else None


def _keep_digits(values: FloatArray, digits: int) -> FloatArray:
    places = digits - 1 - np.floor(np.log10(np.abs(values)))
    # Negative powers of ten are inexact, so divide by positive ones.
    up, down = 10 ** np.maximum(places, 0), 10 ** np.maximum(-places, 0)
    kept: FloatArray = np.rint(values * up / down) * down / up
    return kept
