"""Go between the user's vertex labels and vertex numbers."""

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import count, repeat
from typing import Any

import numpy as np

from ..arrays import IntArray, first_true, no_ids
from ..errors import InputError
from ..python_values import Column, Place, as_column, as_list, is_integer_type, plain, shown

_DENSE_SPAN = 4  # A table over the labels' span beats sorting up to this many slots a mention.


def number_labels(mentions: Column, place: Place) -> tuple[Sequence[Hashable], IntArray]:
    """The distinct labels, and the vertex number of each mention.

    Labels ascend if all are whole numbers, and otherwise keep their order of first appearance.
    The numbers may be the very array of mentions.
    """
    if len(mentions) == 0:
        return range(0), no_ids()
    integers = _as_integers(mentions)
    if integers is not None:
        return _number_integers(integers)
    if isinstance(mentions, np.ndarray) and mentions.dtype.kind == "f":
        mentions = [int(x) if x.is_integer() else x for x in map(float, mentions)]
    mentions = as_list(mentions)
    labels = _distinct(mentions, place)
    if all(type(x) is int or (type(x) is float and x.is_integer()) for x in labels):
        labels.sort()
    return labels, find_vertices(labels, mentions, place)


def find_vertices(labels: Sequence[Hashable], mentions: Column, place: Place) -> IntArray:
    """The vertex number of each mention. A label that is not a vertex is refused."""
    numbers = look_up(labels, mentions, place)
    if (index := first_true(numbers < 0)) is not None:
        raise InputError(f"{place(index)}: the graph has no vertex {shown(mentions[index])}")
    return numbers


def look_up(labels: Sequence[Hashable], mentions: Column, place: Place) -> IntArray:
    """The vertex number of each mention, or -1."""
    if isinstance(labels, range) and labels.step == 1:
        integers = _as_integers(mentions)
        if integers is not None:
            known = (integers >= labels.start) & (integers < labels.stop)
            return np.where(known, integers - labels.start, -1)
    numbers = dict(zip(labels, count()))
    try:
        return np.fromiter(map(numbers.get, as_list(mentions), repeat(-1)), np.int64, len(mentions))
    except TypeError:
        _require_hashable(mentions, place)
        raise


def checked_labels(labels: object, size: int, what: str = "labels") -> Sequence[Hashable]:
    """A copy of the names given for ``size`` vertices, which default to 0, 1, ..."""
    if labels is None:
        return range(size)
    names = as_column(labels, what, "a sequence with a name for each vertex")
    if len(names) != size:
        raise InputError(f"{what} has {len(names)} names for {size} vertices")
    if isinstance(names, range):
        return names
    distinct = _distinct(as_list(names), lambda index: f"{what}[{index}]")
    if len(distinct) < size:
        [(repeated, _)] = Counter(names).most_common(1)
        raise InputError(f"two vertices have the label {shown(repeated)}")
    return distinct


def _distinct(mentions: Sequence[Any], place: Place) -> list[Any]:
    try:
        labels = list(dict.fromkeys(mentions))
    except TypeError:
        _require_hashable(mentions, place)
        raise
    if set(map(type, labels)) <= {str, int, tuple}:
        return labels
    for label in labels:
        if isinstance(label, float | np.floating) and np.isnan(label):
            index = next(i for i, mention in enumerate(mentions) if mention is label)
            raise InputError(f"{place(index)}: NaN cannot be a vertex label")
    return list(map(plain, labels))


def _require_hashable(mentions: Column, place: Place) -> None:
    for index, label in enumerate(mentions):
        try:
            hash(label)
        except TypeError:
            raise InputError(f"{place(index)}: the label {shown(label)} is not hashable") from None


def _as_integers(mentions: Column) -> IntArray | None:
    """The labels as machine integers, if they all are. It may be the array that was passed."""
    if not isinstance(mentions, np.ndarray) or mentions.dtype.kind == "O":
        if all(map(is_integer_type, set(map(type, mentions)))):
            with suppress(OverflowError):
                return np.fromiter(mentions, np.int64, len(mentions))
    elif mentions.dtype.kind == "i":
        return mentions.astype(np.int64, copy=False)
    elif mentions.dtype.kind in "uf" and float(np.abs(mentions).max(initial=0)) < 2**63:
        return integers if ((integers := mentions.astype(np.int64)) == mentions).all() else None
    return None


def _number_integers(mentions: IntArray) -> tuple[Sequence[Hashable], IntArray]:
    low, high = int(mentions.min()), int(mentions.max())
    if high - low > _DENSE_SPAN * len(mentions) or high == np.iinfo(np.int64).max:
        distinct, numbers = np.unique(mentions, return_inverse=True)
        return distinct.tolist(), numbers
    offsets = mentions - low if low else mentions
    present = np.zeros(high - low + 1, dtype=bool)
    present[offsets] = True
    if present.all():
        return range(low, high + 1), offsets
    return (np.flatnonzero(present) + low).tolist(), (np.cumsum(present) - 1)[offsets]
