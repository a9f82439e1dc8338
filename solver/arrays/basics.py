"""The array types, and empty arrays of them."""

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.int64]
FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]


def no_ids() -> IntArray:
    """An empty list of vertices or edges."""
    return np.empty(0, dtype=np.int64)


def no_triangles() -> IntArray:
    """An empty table of triangles."""
    return np.empty((0, 3), dtype=np.int64)


def first_true(flags: BoolArray) -> int | None:
    """The flat position of the first flag that is set."""
    return int(flags.argmax()) if np.count_nonzero(flags) else None
