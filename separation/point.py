"""The pattern weights y that go with edge values x, and the checks on both."""

import numpy as np
from numpy.typing import ArrayLike

from trifree.arrays import FloatArray, IntArray, first_true
from trifree.reductions.checks import checked_numbers, checked_triples
from trifree.reductions.patterns import PATTERN_EDGES

LEEWAY = 1e-4
"""How far a point may stray from a constraint that it has to meet."""


def y_from_x(x: ArrayLike, triangles: ArrayLike) -> FloatArray:
    """Pattern weights (k, 7) that add up to 1 and to x (the first lemma of section 3).

    Args:
        x: A value from 0 to 1 for each edge, at most 2 in all on each triangle.
        triangles: Edge-disjoint triangles, as rows of three edge ids.

    Returns:
        At ``[t, j]``, the weight of the pattern that holds ``triangles[t][i]`` when bit ``i``
        of ``j`` is set. Other weights may fit the same x.

    Example:
        >>> y_from_x([1, 1, 0], [(0, 1, 2)]).tolist()
        [[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]]
    """
    values = checked_x(x)
    rows = checked_triples(triangles, len(values))
    if (row := first_true(values[rows].sum(axis=1) > 2 + LEEWAY)) is not None:
        raise ValueError(f"x adds up to more than 2 on the triangle {rows[row].tolist()}")
    sides = values[rows]
    # An edge is alone by as much as it exceeds the other two; all else is paired up.
    alone = np.maximum(2 * sides - sides.sum(axis=1, keepdims=True), 0)
    paired = sides - alone
    y = np.zeros((len(sides), 7))
    y[:, [1, 2, 4]] = alone
    y[:, [6, 5, 3]] = paired.sum(axis=1, keepdims=True) / 2 - paired
    y[:, 0] = 1 - y.sum(axis=1)
    return np.maximum(y, 0)


def checked_x(x: ArrayLike, edge_count: int | None = None) -> FloatArray:
    values = checked_numbers(x, "x")
    if values.ndim != 1 or edge_count not in (None, len(values)):
        raise ValueError(f"x must hold one value for each edge, not be of shape {values.shape}")
    if (edge := first_true((values < -LEEWAY) | (values > 1 + LEEWAY))) is not None:
        raise ValueError(f"x is {values[edge]} at edge {edge}, outside 0 to 1")
    return values


def checked_y(y: ArrayLike, x: FloatArray, triangles: IntArray) -> FloatArray:
    weights = checked_numbers(y, "y")
    if weights.size == triangles.size == 0:
        return weights.reshape(0, 7)
    if weights.shape != (len(triangles), 7):
        raise ValueError(f"y must be of shape {(len(triangles), 7)}, not {weights.shape}")
    errors = np.column_stack(
        [weights @ PATTERN_EDGES - x[triangles], weights.sum(axis=1) - 1, np.minimum(weights, 0)]
    )
    if (row := first_true(np.abs(errors).max(axis=1) > LEEWAY)) is not None:
        raise ValueError(f"y[{row}] must be at least 0 and add up to 1, and to x on each edge")
    return weights
