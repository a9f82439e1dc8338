"""Validate a table of points."""

import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import FloatArray, first_true
from ..columns.names import role_of
from ..columns.reading import Reading
from ..errors import InputError
from ..geometry.metrics import Metric
from ..graphs.labels import checked_labels
from ..limits import MAX_VERTICES, check_count
from ..notes import warn
from ..python_values import Column, as_column, as_list, flatten_rows, is_from, row_length, shown
from .cells import warn_of_purposes

_LARGEST = 1e100  # Squares stay finite.
_EXACT_INTEGERS = 2**53  # A float holds every integer up to this.


def labelled_points(
    xy: Any, labels: Any, metric: Metric
) -> tuple[Sequence[Hashable], FloatArray, FloatArray]:
    """Validate the arguments of ``from_points``, where a Series has become a table.

    Returns:
        The labels, a new array (n, d) of coordinates, and what that lacks of any large integers.
    """
    axes: Sequence[Hashable] = range(sys.maxsize)
    if is_from(xy, "scipy.sparse", "sparray", "spmatrix"):
        raise InputError("xy is sparse, but points need all their coordinates: pass xy.toarray()")
    if isinstance(xy, Mapping):
        xy, labels = list(xy.values()), (list(xy) if labels is None else labels)
    elif is_from(xy, "pandas", "DataFrame"):
        axes, labels = list(xy.columns), xy.index if labels is None else labels
    rows = as_column(xy, "xy", "a row of coordinates for each point")
    check_count(len(rows), MAX_VERTICES, "points")
    names = checked_labels(labels, len(rows))

    def place(row: int, axis: int | None = None) -> str:
        name = shown(names[row])
        return f"point {name}" if axis is None else f"column {shown(axes[axis])}, row {name}"

    points, residues = _coordinates(rows, metric, place)
    if metric.name == "haversine" and (bad := first_true(np.abs(points[:, 0]) > 90)) is not None:
        raise InputError(
            f"{place(bad)} has the latitude {points[bad, 0]}; "
            "haversine takes (latitude, longitude) in degrees"
        )
    if metric.name == "cosine" and (bad := first_true((points == 0).all(axis=1))) is not None:
        raise InputError(f"{place(bad)} is all zeros, so it has no cosine distance")
    return names, points, residues


def in_order_of_axes(frame: Any, metric: Metric) -> tuple[Any, Reading]:
    """A pandas table with the latitude first, if it names one, and how that is read."""
    names = tuple(map(str, frame.columns))
    roles = list(map(role_of, names))
    if metric.radians is not None and sorted(map(str, roles)) == ["lat", "lon"]:
        lat, lon = roles.index("lat"), roles.index("lon")
        return frame.iloc[:, [lat, lon]], Reading("points", names, {"lat": (lat,), "lon": (lon,)})
    if metric.name == "haversine" and roles == ["x", "y"]:
        warn(f"column {shown(names[0])} is read as the latitude; name the columns 'lat' and 'lon'")
    warn_of_purposes(names, "a coordinate")
    return frame, Reading("points", names, {"coordinate": tuple(range(len(names)))})


def _coordinates(
    rows: Column, metric: Metric, place: Callable[..., str]
) -> tuple[FloatArray, FloatArray]:
    if len(rows) and is_from(rows[0], "scipy.sparse", "sparray", "spmatrix"):
        raise InputError(f"{place(0)} is sparse: pass scipy.sparse.vstack(xy).toarray()")
    if len(rows) and metric.dimensions is None and row_length(rows[0]) is None:
        width, cells = 1, rows  # One score for each point.
    else:
        width = metric.dimensions or (row_length(rows[0]) if len(rows) else None) or 2
        cells = flatten_rows(rows, width, place, f"a row of {width} coordinates for {metric.name}")
    numbers = _as_floats(cells)
    if (bad := first_true(~(np.abs(numbers) <= _LARGEST))) is not None:
        fault = (
            f"the coordinate {shown(cells[bad])} is not a finite number within {_LARGEST} of zero"
        )
        if cells[bad] is None or str(cells[bad]) in ("nan", "<NA>"):
            fault = "the value is missing"
        elif isinstance(cells[bad], str):
            fault = f"{shown(cells[bad])} is not a number"
        raise InputError(f"{place(*divmod(bad, width))}: {fault}")
    residues = _residues(cells, numbers)
    most = 0 if metric.radians or metric.wraps else _EXACT_INTEGERS
    if (bad := first_true(np.abs(residues) > most)) is not None:
        raise InputError(
            f"{place(*divmod(bad, width))}: the coordinate {shown(cells[bad])} has too many digits "
            f"for {metric.name}; subtract an offset, or pass floats to have it rounded"
        )
    return numbers.reshape(-1, width), residues.reshape(-1, width)


def _residues(cells: Column, numbers: FloatArray) -> FloatArray:
    """What each integer, such as a timestamp in nanoseconds, has lost as a float."""
    residues = np.zeros_like(numbers)
    for index in np.flatnonzero(np.abs(numbers) >= _EXACT_INTEGERS).tolist():
        if not isinstance(cells[index], float | np.floating):
            residues[index] = int(cells[index]) - int(numbers[index])
    return residues


def _as_floats(cells: Column) -> FloatArray:
    """NaN stands for whatever is no usable number."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        return cells.astype(np.float64)
    values = as_list(cells)
    if set(map(type, values)) == {float}:
        return np.array(values)
    return np.array([_as_float(value) for value in values])


def _as_float(value: object) -> float:
    if not isinstance(value, Decimal | Real | np.bool_):
        return np.nan
    try:
        return float(value)
    except (OverflowError, TypeError, ValueError):
        return np.nan
