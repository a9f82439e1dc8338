"""Read loosely typed Python arguments strictly."""

import math
import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import IntArray
from .errors import InputError

Column = Sequence[Any] | NDArray[Any]
"""Values that have not been checked yet."""

Place = Callable[[int], str]
"""Names the place of a column's i-th value, for a message."""

HUGE = 2**62
"""Above every degree and every edge id."""

_SHOWN_LENGTH = 60


def is_from(value: object, library: str, *class_names: str) -> bool:
    """``isinstance`` that imports nothing: whoever holds such a value has loaded its library."""
    return any(isinstance(value, getattr(sys.modules.get(library), n, ())) for n in class_names)


def is_integer_type(kind: type) -> bool:
    return issubclass(kind, int | np.integer) and not issubclass(kind, bool | np.timedelta64)


def is_number_type(kind: type) -> bool:
    return kind is not bool and issubclass(kind, Number)


def plain(value: Any) -> Any:
    """The Python counterpart of a NumPy number or string; anything else as it is."""
    if isinstance(value, np.generic) and value.dtype.kind in "biufSU":
        return value.item()
    return value


def shown(value: object) -> str:
    """A value as a message quotes it: never long."""
    try:
        text = repr(plain(value))
    except ValueError:  # Python does not print integers of thousands of digits.
        return "<a huge number>"
    return text if len(text) <= _SHOWN_LENGTH else text[: _SHOWN_LENGTH - 3] + "..."


def as_list(values: Column) -> Sequence[Any]:
    """The values as Python objects. Dates stay NumPy's, which would turn some into integers."""
    if not isinstance(values, np.ndarray):
        return values
    return list(values) if values.dtype.kind in "mM" else list(values.tolist())


def as_column(values: Any, what: str, expected: str) -> Column:
    """Any iterable as a list or a plain array, which may be the caller's own."""
    if is_from(values, "pandas", "DataFrame"):
        # A common type for unlike columns would be float, which rounds large integers.
        values = values.to_numpy(dtype=object if values.dtypes.nunique() > 1 else None)
    elif is_from(values, "pandas", "Series"):
        values = values.to_numpy()
    if is_from(values, "numpy.ma", "MaskedArray") and np.ma.is_masked(values):
        raise InputError(f"{what} has masked entries")
    if isinstance(values, np.ndarray):
        if values.ndim > 0:
            return np.asarray(values)
    elif isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping):
        return values if isinstance(values, list | range) else list(values)
    raise InputError(f"{what} must be {expected}, not {shown(values)}")


def flatten_rows(rows: Column, width: int, place: Place, expected: str) -> Column:
    """The cells of rows that must all have the given width, row after row."""
    if isinstance(rows, np.ndarray) and rows.shape[1:] == (width,):
        return rows.ravel()
    rows = as_list(rows)
    if not (set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {width}):
        for index, row in enumerate(rows):
            if row_length(row) != width:
                raise InputError(f"{place(index)} must be {expected}, not {shown(row)}")
    return list(chain.from_iterable(rows))


def row_length(row: object) -> int | None:
    """The number of cells, or None for what is no row."""
    if isinstance(row, np.ndarray):
        return len(row) if row.ndim == 1 else None
    if isinstance(row, Collection) and not isinstance(row, str | bytes | Mapping):
        return len(row)
    return None


def whole_numbers(values: Column, place: Place) -> IntArray:
    """A new array of counts or ids, cut down to ``HUGE``."""
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iuf":
        if ((values >= 0) & (values < np.float64(HUGE)) & (values == np.floor(values))).all():
            return values.astype(np.int64)
    elif set(map(type, values)) == {int} and min(values) >= 0 and max(values) < HUGE:
        return np.array(values, dtype=np.int64)
    numbers = [_whole_number(plain(value)) for value in as_list(values)]
    if None in numbers:
        index = numbers.index(None)
        raise InputError(
            f"{place(index)} must be a whole number, 0 or more, not {shown(values[index])}"
        )
    return np.array(numbers, dtype=np.int64)


def _whole_number(value: object) -> int | None:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal | Fraction):
        return None
    if isinstance(value, Decimal) and not value.is_finite():
        return None
    if isinstance(value, float) and not math.isfinite(value):
        return None
    number = min(value, HUGE)
    return int(number) if number >= 0 and number == int(number) else None


def json_value(value: object) -> Any:
    """Tuples become lists, exact numbers floats, and whatever else JSON lacks becomes text."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple | list | np.ndarray):
        return [json_value(item) for item in value]
    if isinstance(value, dict):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, np.generic):
        return json_value(value.item())
    return float(value) if isinstance(value, Decimal | Fraction) else str(value)
