"""Turn the user's weights into the integers that the solver works in."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, first_true, largest_magnitude
from ..errors import InputError
from ..limits import MAX_WEIGHT
from ..python_values import Column, Place, as_list, is_integer_type, shown
from . import step_size
from .unit import Number, Unit

_LARGEST = 1e290  # Any total of such weights is still a finite float.
_SMALLEST = 1e-290  # Decimals and fractions must be full-precision floats, to be rounded.
_LONGEST_DECIMAL = 1000  # In digits or places; far longer ones take minutes to convert.
_FLOAT_DIGITS = 17  # No float prints with more.
_NOISY_LAST_BITS = 16  # In units of the last place. For float32 that is more than the next.
_FLOAT_NOISE = 1e-11  # Relative. One value, computed in two ways, differs by far less.

_NOT_A_NUMBER = "is not a number"
_NOT_FINITE = "is not finite"
_BEYOND_INTEGERS = f"is too large: integer weights are limited to {MAX_WEIGHT:,} in magnitude"
_BEYOND_FLOATS = f"is too large: weights are limited to {_LARGEST} in magnitude"


class Scaled(NamedTuple):
    """Weights as multiples of a unit, and as floats too if the unit rounds them."""

    multiples: NDArray[Any]
    unit: Unit
    unrounded: NDArray[Any] | None = None
    float_errors: NDArray[np.int8] | None = None


def nearly_equal(one: NDArray[Any], other: NDArray[Any], largest: float = 0) -> BoolArray:
    """Whether numbers are equal but for float noise. Whole numbers have none.

    Cancellation leaves noise around 0 too, in proportion to the ``largest`` number of their table.
    That may be an outlier, so it counts only up to 1.
    """
    if one.dtype.kind != "f":
        return np.asarray(one == other)
    precision = np.finfo(one.dtype)
    noise = max(_FLOAT_NOISE, _NOISY_LAST_BITS * float(precision.eps))
    with np.errstate(over="ignore", invalid="ignore"):
        size = np.maximum(np.abs(one), np.abs(other))
        close = np.abs(one - other) <= noise * np.maximum(size, min(largest, 1))
        whole = (one % 1 == 0) & (other % 1 == 0) & (size <= 1 / precision.eps)
    return np.asarray((one == other) | (close & ~whole))


def scale_weights(
    values: Column, place: Place, *, keep: bool = False, must_round: bool = False
) -> Scaled:
    """Hold weights as integers, exactly wherever that is possible.

    Integers are exact up to ``MAX_WEIGHT`` and refused beyond it. Decimals, fractions and floats
    that print with at most 15 digits (7 for float32) become multiples of their greatest common
    divisor, if none then exceeds ``MAX_WEIGHT``. Otherwise all are rounded, each by at most half a
    step, to the least power of ten that puts the largest within 10^12 steps; results are floats.

    A mix of types goes back as the first of float, Fraction, Decimal and int that it holds.

    Args:
        values: A flat list or array.
        place: Names the i-th value in a message, such as "edge 3" or "line 5".
        keep: Whether the result may hold the array itself, in its own type, to save memory.
        must_round: Whether floats are known to be inexact, however short they print.

    Raises:
        InputError: For NaN, infinity, a bool, anything else that is no real number, or a
            magnitude beyond the limits.
    """
    if len(values) == 0:
        return Scaled(np.empty(0, dtype=np.int64), Unit())
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        _check_integers(values, place)
        return Scaled(values if keep else values.astype(np.int64), Unit())
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        return _scale_floats(values if keep else values.copy(), place, must_round)
    return _scale_objects(as_list(values), place, must_round)


def _refusal(value: object, place: str, fault: str) -> InputError:
    return InputError(f"{place}: the weight {shown(value)} {fault}")


def _check_integers(values: NDArray[Any], place: Place) -> None:
    if largest_magnitude(values) > MAX_WEIGHT:
        index = int(np.argmax((values > MAX_WEIGHT) | (values < -MAX_WEIGHT)))
        raise _refusal(values[index], place(index), _BEYOND_INTEGERS)


def _scale_floats(values: NDArray[Any], place: Place, must_round: bool) -> Scaled:
    doubles = step_size.Doubles(values)
    if not doubles.largest <= _LARGEST:
        index = int(np.argmin(np.isfinite(values) & (np.abs(values) <= np.float64(_LARGEST))))
        fault = _BEYOND_FLOATS if np.isfinite(values[index]) else _NOT_FINITE
        raise _refusal(values[index], place(index), fault)
    exact = None if must_round else step_size.decimal_multiples(doubles)
    return _rounded(doubles) if exact is None else Scaled(exact[0], Unit(exact[1], float))


def _rounded(doubles: step_size.Doubles, originals: Sequence[Number] | None = None) -> Scaled:
    step, multiples = step_size.rounding_step(doubles.largest), np.empty(len(doubles), np.int64)
    for part, block in doubles.blocks():
        exact = block if originals is None else originals[part]
        multiples[part] = step_size.round_to_step(block, step, exact)
    floats, errors = doubles.compact(), None
    if originals is not None:
        excess = (
            Fraction(x) - Fraction(y) for x, y in zip(floats.tolist(), originals, strict=True)
        )
        errors = np.array([(error > 0) - (error < 0) for error in excess], np.int8)
    return Scaled(multiples, Unit(step, float, rounded=True), floats, errors)


def _scale_objects(values: Sequence[Any], place: Place, must_round: bool) -> Scaled:
    types = set(map(type, values))
    if all(map(is_integer_type, types)):
        _check_integers(integers := _integer_array(values), place)
        return Scaled(integers, Unit())
    if types <= {float, np.float64} or types == {np.float32}:
        return _scale_floats(np.array(values), place, must_round)
    if types == {int, float} and all(abs(end) <= MAX_WEIGHT for end in (min(values), max(values))):
        return _scale_floats(np.array(values, dtype=np.float64), place, must_round)
    faults = list(map(_fault, values))
    if (index := first_true(np.array([fault is not None for fault in faults]))) is not None:
        raise _refusal(values[index], place(index), str(faults[index]))
    return _scale_mixed(list(map(_python_number, values)))


def _integer_array(values: Sequence[Any]) -> NDArray[Any]:
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(list(map(int, values)), dtype=object)


def _fault(value: Any) -> str | None:
    """What is wrong with one weight, if anything."""
    if isinstance(value, Decimal):
        return _decimal_fault(value)
    if is_integer_type(type(value)):
        return _BEYOND_INTEGERS if abs(int(value)) > MAX_WEIGHT else None
    if isinstance(value, Fraction):
        return _magnitude_fault(value)
    if not isinstance(value, float | np.floating):
        return _NOT_A_NUMBER
    if not math.isfinite(value):
        return _NOT_FINITE
    return _BEYOND_FLOATS if abs(float(value)) > _LARGEST else None


def _decimal_fault(value: Decimal) -> str | None:
    if not value.is_finite():
        return _NOT_FINITE
    if max(len(str(value)), abs(value.adjusted())) > _LONGEST_DECIMAL:
        return f"has more than {_LONGEST_DECIMAL} digits"
    return _magnitude_fault(value)


def _magnitude_fault(value: Decimal | Fraction) -> str | None:
    try:
        magnitude = abs(float(value))
    except OverflowError:
        return _BEYOND_FLOATS
    if magnitude < _SMALLEST and value != 0:
        return f"is too small: it must be 0, or at least {_SMALLEST} in magnitude"
    return _BEYOND_FLOATS if magnitude > _LARGEST else None


def _python_number(value: Any) -> Number:
    if isinstance(value, Decimal | Fraction):
        return value
    if isinstance(value, float | np.floating):
        return float(str(value) if type(value) in (np.float32, np.float16) else value)
    return int(value)


def _scale_mixed(numbers: list[Number]) -> Scaled:
    floats = np.array(list(map(float, numbers)))
    ratios = [
        step_size.short_ratio(number) if isinstance(number, float) else number.as_integer_ratio()
        for number in numbers
    ]
    exact = step_size.exact_multiples(ratios, float(np.abs(floats).max()))
    if exact is None:
        return _rounded(step_size.Doubles(floats), numbers)
    types = set(map(type, numbers))
    kinds: list[type[Number]] = [float, Fraction, Decimal]
    kind = next(kind for kind in kinds if any(issubclass(found, kind) for found in types))
    return Scaled(exact[0], Unit(exact[1], kind))


def exact_number(value: Any, place: Callable[[], str], noun: str) -> Fraction:
    """Any finite real number. A float is the decimal that it prints as."""
    if not is_integer_type(type(value)) and (fault := _fault(value)):
        raise InputError(f"{place()}: the {noun} {shown(value)} {fault}")
    number = _python_number(value)
    return Fraction(Decimal(repr(number)) if isinstance(number, float) else number)


def exact_multiples_of(values: Column, place: Place) -> tuple[NDArray[Any], Fraction]:
    """Numbers as coprime multiples of a step, however long that makes them."""
    with suppress(InputError):
        if not (scaled := scale_weights(values, place)).unit.rounded:
            divisor = int(np.gcd.reduce(scaled.multiples)) or 1
            return scaled.multiples // divisor, scaled.unit.step * divisor
    if isinstance(values, list) and set(map(type, values)) == {float}:
        values = np.array(values)
    if isinstance(values, np.ndarray) and values.dtype == np.float64 and np.isfinite(values).all():
        # The same as below, several times as fast.
        places = max(_FLOAT_DIGITS - Decimal(np.abs(values[values != 0]).min()).adjusted(), 0)
        bottom, context = 10**places, Context(_FLOAT_DIGITS, Emin=-9999, Emax=9999)
        multiples = [int(context.scaleb(Decimal(repr(x)), places)) for x in values.tolist()]
    else:
        numbers = [exact_number(x, partial(place, i), "coefficient") for i, x in enumerate(values)]
        bottom = math.lcm(*{number.denominator for number in numbers})
        multiples = [number.numerator * (bottom // number.denominator) for number in numbers]
    divisor = math.gcd(*multiples) or 1
    return np.array(multiples, dtype=object) // divisor, Fraction(divisor, bottom)
