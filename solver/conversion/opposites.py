"""Pair the rows that list one edge in both directions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, IntArray, among
from ..graphs.copies import pair_numbers
from ..limits import MAX_WEIGHT
from ..weights.scaling import nearly_equal, scale_weights


def are_opposed(ends: IntArray) -> BoolArray:
    """Which rows have a row that runs the other way. This is quicker than pairing them."""
    keys = pair_numbers(ends, ends.max(initial=0) + 1)
    keys <<= 1
    keys += ends[:, 0] > ends[:, 1]
    ordered = np.sort(keys)
    backward = ordered[1:][ordered[1:] ^ ordered[:-1] == 1]
    return among(keys, np.append(backward, backward - 1))


def combine_opposites(
    ends: IntArray, weights: NDArray[Any], rule: str
) -> tuple[IntArray, NDArray[Any]]:
    """Make one edge of all rows of a pair that is listed both ways, by a rule of ``mirrored``.

    Returns:
        For each row, the first row of its edge, or -1 if it is dropped; and that row's new weight.
    """
    owners, opposed = np.arange(len(ends)), are_opposed(ends)
    pairs = pair_numbers(ends[opposed], ends.max(initial=0) + 1)
    _, firsts, groups = np.unique(pairs, return_index=True, return_inverse=True)
    owners[opposed] = owners[opposed][firsts[groups]]
    if rule in ("min", "max"):
        combined = weights.copy()
        (np.minimum if rule == "min" else np.maximum).at(combined, owners, weights)
        return owners, combined
    # Whole multiples are added, so that the mean of 0.1 and 0.2 is just 0.15.
    scaled = scale_weights(weights, "entry {}".format)
    is_short = not scaled.unit.rounded and scaled.unit.step.denominator <= MAX_WEIGHT
    terms, step = (scaled.multiples, scaled.unit.step) if is_short else (weights, 1)
    totals, counts = (np.bincount(owners, x)[owners] for x in (terms, np.ones(len(ends))))
    means = totals * float(step.numerator) / (counts * float(step.denominator))
    if rule == "mutual":
        owners[~opposed & (ends[:, 0] != ends[:, 1])] = -1
    are_whole = (means % 1 == 0).all() and (np.abs(means) <= MAX_WEIGHT).all()
    return owners, means.astype(np.int64) if are_whole else means


def opposite_rows(ends: IntArray, weights: NDArray[Any] | None = None) -> IntArray:
    """Each row's own partner in the other direction, or -1. Given weights, theirs must be equal."""
    groups, backward = pair_numbers(ends, ends.max(initial=0) + 1), ends[:, 0] > ends[:, 1]
    if weights is not None:
        order = np.lexsort((weights, groups))
        same = (np.diff(groups[order]) == 0) & nearly_equal(weights[order][1:], weights[order][:-1])
        groups[order] = np.cumsum(np.append(False, ~same))[: len(ends)]
    keys = 2 * groups + backward
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    # The k-th backward row of a group faces its k-th forward row, if there is one.
    places = np.flatnonzero(keys & 1)
    facing = places - np.searchsorted(keys, keys[places]) + np.searchsorted(keys, keys[places] - 1)
    matched = keys[facing] == keys[places] - 1
    one, other = order[places[matched]], order[facing[matched]]
    partners = np.full(len(ends), -1)
    partners[one], partners[other] = other, one
    return partners
