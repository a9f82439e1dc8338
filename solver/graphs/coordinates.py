"""Validate a table of points."""

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import FloatArray, first_true
from ..errors import InputError
from ..limits import MAX_VERTICES, check_count
from .inputs import Column, Place, as_column, as_list, flatten_rows, is_from, row_length, shown
from .labels import checked_labels
from .metrics import Metric

_LARGEST = 1e100  # Squares stay finite.
_EXACT_INTEGERS = 2**53  # A float holds every integer up to this.


def labelled_points(
    xy: Any, labels: Any, metric: Metric
) -> tuple[Sequence[Hashable], FloatArray, FloatArray | None]:
    """Validate the arguments of ``from_points``.

    Returns:
        The labels, a new array (n, d) of coordinates, and what that lacks of any large integers.
    """
    if isinstance(xy, Mapping):
        xy, labels = list(xy.values()), (list(xy) if labels is None else labels)
    elif labels is None and is_from(xy, "pandas", "DataFrame"):
        labels = xy.index
    rows = as_column(xy, "xy", "a row of coordinates for each point")
    check_count(len(rows), MAX_VERTICES, "points")
    names = checked_labels(labels, len(rows))
    points, residues = _coordinates(rows, metric, lambda index: f"point {shown(names[index])}")
    if metric.name == "haversine" and (bad := first_true(np.abs(points[:, 0]) > 90)) is not None:
        raise InputError(
            f"point {shown(names[bad])} has the latitude {points[bad, 0]}; "
            "haversine takes (latitude, longitude) in degrees"
        )
    if (
        metric.name == "cosine"
        and (bad := first_true(np.count_nonzero(points, axis=1) == 0)) is not None
    ):
        raise InputError(f"point {shown(names[bad])} is all zeros, so it has no cosine distance")
    if metric.name == "mahalanobis" and residues is not None:
        points = points - points[0] + residues  # Only differences count, and these are small.
    return names, points, None if metric.transform else residues


def _coordinates(
    rows: Column, metric: Metric, place: Place
) -> tuple[FloatArray, FloatArray | None]:
    width = metric.dimensions or (row_length(rows[0]) if len(rows) else None) or 2
    cells = flatten_rows(rows, width, place, f"a row of {width} coordinates for {metric.name}")
    numbers = _as_floats(cells)
    if (bad := first_true(~(np.abs(numbers) <= _LARGEST))) is not None:
        raise InputError(
            f"{place(bad // width)}: the coordinate {shown(cells[bad])} is not a finite number "
            f"within {_LARGEST} of zero"
        )
    residues = _residues(cells, numbers)
    most = 0 if metric.radians or metric.wraps else _EXACT_INTEGERS
    if (bad := first_true(np.abs(residues) > most)) is not None:
        raise InputError(
            f"{place(bad // width)}: the coordinate {shown(cells[bad])} has too many digits for "
            f"{metric.name}; subtract an offset, or pass floats to have it rounded"
        )
    return numbers.reshape(-1, width), residues.reshape(-1, width) if residues.any() else None


def _residues(cells: Column, numbers: FloatArray) -> FloatArray:
    """What each integer, such as a timestamp in nanoseconds, has lost as a float."""
    residues = np.zeros_like(numbers)
    for index in np.flatnonzero(np.abs(numbers) >= _EXACT_INTEGERS).tolist():
        if not isinstance(cells[index], float | np.floating):
            residues[index] = int(cells[index]) - int(numbers[index])
    return residues


def _as_floats(cells: Column) -> FloatArray:
    """NaN stands for whatever is no usable number."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
        return cells.astype(np.float64)
    values = as_list(cells)
    if set(map(type, values)) == {float}:
        return np.array(values)
    return np.array([_as_float(value) for value in values])


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Decimal | Real):
        return np.nan
    try:
        return float(value)
    except (OverflowError, TypeError, ValueError):
        return np.nan
