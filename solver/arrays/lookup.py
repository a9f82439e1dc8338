"""Look ids up in arrays of ids. NumPy's set routines are several times slower at this."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .basics import BoolArray, IntArray

_SIEVE = 1 << 17


def among(wanted: IntArray, keys: IntArray) -> BoolArray:
    """Whether each wanted id is one of the keys."""
    if not (keys.size and wanted.size):
        return np.zeros(wanted.shape, dtype=bool)
    if not _fit_table(keys, 16 * (wanted.size + keys.size) + _SIEVE):
        return find(keys.ravel(), wanted) >= 0
    table = np.zeros(keys.max() + 3, dtype=bool)
    table[keys + 1] = True
    return table.take(wanted + 1, mode="clip")


def touching(rows: IntArray, keys: IntArray) -> BoolArray:
    """Whether each row holds one of the keys."""
    return np.asarray(among(rows, keys).any(axis=1))


def within(rows: IntArray, keys: IntArray) -> BoolArray:
    """Whether each row holds nothing but keys."""
    return np.asarray(among(rows, keys).all(axis=1))


def find(keys: IntArray, wanted: IntArray) -> IntArray:
    """The index of each wanted id among the keys, or -1."""
    if not (keys.size and wanted.size):
        return np.full(wanted.shape, -1)
    if _fit_table(keys, 4 * (wanted.size + keys.size)):
        table = np.full(keys.max() + 3, -1)
        table[keys + 1] = np.arange(len(keys))
        return table.take(wanted + 1, mode="clip")
    sieve = np.zeros(_SIEVE, dtype=bool)
    sieve[keys & (_SIEVE - 1)] = True
    likely = sieve[wanted & (_SIEVE - 1)]
    order, sought = np.argsort(keys), wanted[likely]
    nearest = order.take(np.searchsorted(keys[order], sought), mode="clip")
    found = np.full(wanted.shape, -1)
    found[likely] = np.where(keys[nearest] == sought, nearest, -1)
    return found


def totals(keys: IntArray, values: NDArray[Any], wanted: IntArray) -> NDArray[Any]:
    """For each wanted id, the sum of the values whose key it is."""
    groups = distinct(keys)
    sums = np.zeros(len(groups) + 1, values.dtype)
    np.add.at(sums, find(groups, keys), values)
    return sums[find(groups, wanted)]


def distinct(*arrays: IntArray) -> IntArray:
    """The sorted ids that occur in any of the arrays."""
    ids = np.sort(np.concatenate([array.ravel() for array in arrays]))
    is_first = np.ones(len(ids), dtype=bool)
    is_first[1:] = ids[1:] != ids[:-1]
    return ids[is_first]


def without(ids: IntArray, unwanted: IntArray) -> IntArray:
    """The ids that are not unwanted, in their order."""
    return ids[~among(ids, unwanted)]


def ranks_within_groups(groups: IntArray) -> IntArray:
    """How many earlier entries have the same group number."""
    order = np.argsort(groups, kind="stable")
    sizes = np.bincount(groups)
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return ranks


def by_first_appearance(ids: IntArray) -> tuple[IntArray, IntArray]:
    """The distinct ids in the order in which they appear, and each id's place among them."""
    if not _fit_table(ids, 4 * len(ids)):
        values, slots = np.unique(ids, return_inverse=True)
        order, places = by_first_appearance(slots)
        return values[order], places
    firsts = np.full(ids.max() + 1, len(ids))
    np.minimum.at(firsts, ids, np.arange(len(ids)))
    values = ids[np.sort(firsts[firsts < len(ids)])]
    firsts[values] = np.arange(len(values))
    return values, firsts[ids]


def groups_by_label(labels: IntArray, count: int) -> list[IntArray]:
    """The positions of each of the labels 0 to ``count`` - 1. Negative labels are in no group."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.searchsorted(labels[order], np.arange(count)))[1:]


def scattered(ids: IntArray) -> IntArray:
    """Sort keys that put ids in an order that looks random, and is the same on every run."""
    return ids * 0x2545F4914F6CDD1D


def _fit_table(keys: IntArray, size: int) -> bool:
    return bool(keys.min() >= 0 and keys.max() < size)
