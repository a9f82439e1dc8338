"""Weights become integers exactly where they can, and within the stated error elsewhere."""

import decimal
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from trifree.errors import InputError
from trifree.limits import MAX_WEIGHT
from trifree.weights.scaling import Scaled, scale_weights
from trifree.weights.unit import Unit


def scale(values: list | np.ndarray) -> Scaled:
    return scale_weights(values, "line {}".format)


@pytest.mark.parametrize(
    "values",
    [
        [MAX_WEIGHT, -MAX_WEIGHT, 0],
        [np.uint64(MAX_WEIGHT - 1), np.int8(-128), 6],
        np.array([-128, 64], dtype=np.int8),
        np.array([MAX_WEIGHT, 10], dtype=np.uint64),
        np.array([4, 6], dtype=object),
        [],
    ],
)
def test_integers_are_kept_as_they_are(values: list) -> None:
    multiples, unit, unrounded, _ = scale(values)
    assert multiples.dtype == np.int64
    assert (multiples.tolist(), unit, unrounded) == ([int(x) for x in values], Unit(), None)


@pytest.mark.parametrize(
    ("values", "multiples", "step", "kind"),
    [
        ([0.1, 0.2, 0.3], [1, 2, 3], "0.1", float),
        (np.array([0.1, 0.2, 1234.567], dtype=np.float32), [100, 200, 1234567], "0.001", float),
        (np.array([1e12, 3e12], dtype=np.float32), [1, 3], "1e12", float),
        (np.array([0.1, 0], dtype=np.float16), [1, 0], "0.1", float),
        ([np.float32(0.1), 0.2, 1], [1, 2, 10], "0.1", float),
        ([1e-12], [1], "1e-12", float),
        ([1e-12, 1000], [1, 10**15], "1e-12", float),
        ([2e-40, -3e-40, 0.0], [2, -3, 0], "1e-40", float),
        ([2e40, 3e40], [2, 3], "1e40", float),
        ([1e15, 1e15 - 1], [10**15, 10**15 - 1], "1", float),
        ([0.0, -0.0], [0, 0], "1", float),
        ([Decimal("0.25"), 2], [1, 8], "0.25", Decimal),
        ([Decimal(0)], [0], "1", Decimal),
        ([Fraction(2, 3), Decimal("0.4")], [5, 3], "2/15", Fraction),
        ([Fraction(1, 3), 0.5], [2, 3], "1/6", float),
    ],
)
def test_exact_scaling_takes_the_coarsest_step(
    values: list, multiples: list[int], step: str, kind: type
) -> None:
    scaled = scale(values)
    assert (scaled.multiples.tolist(), scaled.unit) == (multiples, Unit(Fraction(step), kind))


def test_short_decimals_of_every_magnitude_are_exact() -> None:
    rng = np.random.default_rng(0)
    for exponent in range(-40, 40):
        for digits in (1, 7, 15):
            texts = [f"{n}e{exponent}" for n in rng.integers(1 - 10**digits, 10**digits, 8)]
            multiples, unit, *_ = scale([float(text) for text in texts])
            assert [n * unit.step for n in multiples.tolist()] == list(map(Fraction, texts))


@pytest.mark.parametrize("magnitude", [1e-320, 1e-12, 1, 1e12, 1e280])
def test_rounding_stays_within_half_a_step(magnitude: float) -> None:
    """Half of the values lie on ties, where float arithmetic picks the wrong side."""
    rng = np.random.default_rng(1)
    ties = (rng.integers(0, 10**12, 200) + 0.5) / 10**12
    values = np.concatenate([rng.uniform(-1, 1, 200), ties]) * magnitude
    multiples, unit, unrounded, _ = scale(values)
    assert (scale(-values).multiples == -multiples).all()
    if magnitude > 1e-300:  # Subnormal floats have so few digits that they can be exact.
        assert unit.rounded
        assert (unrounded == values).all()
        assert 10**11 < np.abs(multiples).max() <= 10**12
        for value, multiple in zip(values.tolist(), multiples.tolist(), strict=True):
            assert abs(Fraction(value) / unit.step - multiple) <= Fraction(1, 2)


@pytest.mark.parametrize(
    "values",
    [[1e-12, 1e12], [Decimal("1e-12"), 10**12], [Fraction(1, n) for n in range(1, 500)]],
)
def test_what_does_not_fit_is_rounded(values: list) -> None:
    multiples, unit, *_ = scale(values)
    assert (unit.rounded, unit.kind) == (True, float)
    assert multiples.tolist() == [round(Fraction(value) / unit.step) for value in values]


def test_a_computed_sum_ties_with_its_decimal() -> None:
    assert len(set(scale([0.1 + 0.2, 0.3]).multiples.tolist())) == 1


@pytest.mark.parametrize("others", [[1], [0.5], [Decimal(1)]])
@pytest.mark.parametrize(
    "bad",
    [
        *(math.nan, math.inf, -1e300, Decimal("sNaN"), Decimal("Infinity"), Fraction(10**400, 3)),
        *(Decimal("1e999999999"), Decimal("1e-999999999"), MAX_WEIGHT + 1, -(2**63), 2**64),
        *(np.uint64(2**64 - 1), True, np.True_, "3", None, 1j, [1], np.timedelta64(1, "ns")),
        *(Decimal("0e999999999"), Decimal("1e-400"), Fraction(1, 10**400)),
        pytest.param(10**5000, id="unprintable"),
    ],
)
def test_a_bad_weight_is_named(others: list, bad: object) -> None:
    with pytest.raises(InputError, match="line 1: the weight"):
        scale([*others, bad, *others])


@pytest.mark.parametrize(
    "values",
    [[2**64 - 1], [-(2**63)], [np.nan], [True], ["1"], [1j], np.array([1], dtype="M8[ns]")],
)
def test_a_bad_array_is_refused(values: list) -> None:
    with pytest.raises(InputError, match="line 0"):
        scale(np.array(values))


def test_a_leading_nan_does_not_hide_a_huge_integer() -> None:
    with pytest.raises(InputError, match="line 0"):
        scale([math.nan, 10**400])


def test_decimals_ignore_the_context() -> None:
    weight = Decimal("1234567890.123456789012345678901234567")
    with decimal.localcontext(prec=3, traps=[decimal.Inexact, decimal.FloatOperation]):
        multiples, unit, *_ = scale([weight, weight.copy_negate()])
        assert multiples.tolist() == [1, -1]
        assert unit.value(2) == Decimal("2469135780.246913578024691357802469134")
