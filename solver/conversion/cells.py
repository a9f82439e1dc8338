"""Read the cells of a dense table of weights, in which some may stand for no edge."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray
from ..columns.names import purpose_of
from ..errors import InputError
from ..notes import quote, warn
from ..python_values import Place, as_column, flatten_rows, is_from, is_integer_type, row_length
from ..weights.scaling import scale_weights


def as_cells(table: Any, what: str, expected: str) -> tuple[NDArray[Any], BoolArray | None]:
    """A table or a vector as an array, which may be the caller's own, and any mask of it."""
    mask = None
    if is_from(table, "numpy.ma", "MaskedArray"):
        table, mask = table.data, np.ma.getmaskarray(table)
    rows = as_column(table, what, expected)
    if isinstance(rows, np.ndarray) and (rows.ndim > 1 or rows.dtype != object):
        if rows.ndim > 2:
            raise InputError(f"{what} must be {expected}, not of shape {rows.shape}")
        return rows, mask
    width = row_length(rows[0]) if len(rows) else None
    if width is None:
        return np.fromiter(rows, object, len(rows)), mask
    cells = flatten_rows(rows, width, f"row {{}} of {what}".format, f"{width} weights, like row 0")
    return np.fromiter(cells, object, len(cells)).reshape(len(rows), width), mask


def warn_of_purposes(names: Sequence[str], role: str) -> None:
    """Of the columns of a pandas table, name those that seem to be there for something else."""
    for name, purpose in [(x, purpose) for x in names if (purpose := purpose_of(x))][:5]:
        warn(
            f"column {quote(name)} is read as {role}, but looks like {purpose}; drop it or make it "
            "the index, or rename it if it is meant"
        )


def are_gaps(cells: NDArray[Any]) -> BoolArray:
    """Which cells of a flat array are infinite or not available."""
    if cells.dtype.kind == "f":
        return np.asarray(~np.isfinite(cells))
    if cells.dtype != object or all(map(is_integer_type, set(map(type, cells)))):
        return np.zeros(len(cells), dtype=bool)
    return np.fromiter(map(_is_gap, cells), bool, len(cells))


def scale_cells(
    cells: NDArray[Any], gaps: BoolArray, place: Place, must_round: bool = False
) -> dict[str, Any]:
    """The fields of a graph that stores these cells. They are changed, and may be kept."""
    cells[gaps] = 0
    scaled = scale_weights(cells, place, keep=True, must_round=must_round)
    return scaled._asdict() | {"absent": gaps if gaps.any() else None}


def _is_gap(cell: object) -> bool:
    if isinstance(cell, float | np.floating):
        return not math.isfinite(cell)
    if isinstance(cell, Decimal):
        return not cell.is_finite()
    return type(cell).__name__ in ("NAType", "MaskedConstant")
