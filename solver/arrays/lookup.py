"""Look ids up in arrays of ids, and group them. NumPy's set routines are several times slower."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .basics import BoolArray, IntArray
from .loops import among, find


def touching(rows: IntArray, keys: IntArray) -> BoolArray:
    """Whether each row holds one of the keys."""
    return np.asarray(among(rows, keys).any(axis=1))


def within(rows: IntArray, keys: IntArray) -> BoolArray:
    """Whether each row holds nothing but keys."""
    return np.asarray(among(rows, keys).all(axis=1))


def totals(keys: IntArray, values: NDArray[Any], wanted: IntArray) -> NDArray[Any]:
    """For each wanted id, the sum of the values whose key it is."""
    if not keys.size:
        return np.zeros(wanted.shape, values.dtype)
    sums = np.zeros(len(keys) + 1, values.dtype)
    np.add.at(sums, find(keys, keys), values)
    return sums[find(keys, wanted)]


def distinct(*arrays: IntArray) -> IntArray:
    """The sorted ids that occur in any of the arrays."""
    ids = np.concatenate(arrays, axis=None)
    if len(ids) < 2:
        return ids
    ids.sort()
    is_first = np.empty(len(ids), dtype=bool)
    is_first[0], is_first[1:] = True, ids[1:] != ids[:-1]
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
    if ids.min() < 0 or ids.max() >= 4 * len(ids):  # Too far apart for a table.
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


def component_labels(vertex_count: int, ends: IntArray) -> IntArray:
    """The number of each vertex's component. Components are in the order of their lowest vertex."""
    # Imported late, as that takes longer than solving most problems.
    from scipy.sparse import coo_array, csgraph

    shape = vertex_count, vertex_count
    adjacency = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape)
    return csgraph.connected_components(adjacency, directed=False)[1].astype(np.int64)
