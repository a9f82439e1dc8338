"""The user's own linear constraints on the edges, which the literature calls side constraints.

Solutions are checked against their exact numbers. Bounds rest on *rows* of short integers, one for
each limit, which every solution satisfies too. docs/certificates.md defines them.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import BoolArray, IntArray, among, find, first_true
from .arrays.loops import largest_magnitude
from .errors import InputError

LARGEST_COEFFICIENT = 2**27  # Of a row. It leaves the engine's 64 bits room for a multiplier.


@dataclass(frozen=True, eq=False)
class SideConstraints:
    """In each, the ``multiples`` of the chosen edges sum to between the limits.

    Attributes:
        lengths: How many of the ``edge_ids`` and ``multiples`` each has, one after the other. Its
            edges are sorted and distinct, and no multiple is 0.
        steps: The fraction that is each one's unit.
        limits: The lower and the upper one, as fractions of steps; infinite where there is none.
    """

    names: list[str]
    lengths: IntArray
    edge_ids: IntArray
    multiples: NDArray[Any]
    steps: NDArray[Any]
    limits: NDArray[Any]

    @staticmethod
    def joined(blocks: Sequence["SideConstraints"]) -> "SideConstraints":
        def join(field: str, shape: Any = 0, kind: type = np.int64) -> NDArray[Any]:
            return np.concatenate([np.empty(shape, kind), *(vars(x)[field] for x in blocks)])

        names = [name for block in blocks for name in block.names]
        sums = join("lengths"), join("edge_ids"), join("multiples")
        return SideConstraints(names, *sums, join("steps"), join("limits", (0, 2)))

    @cached_property
    def starts(self) -> IntArray:
        return np.append(0, np.cumsum(self.lengths))

    @cached_property
    def is_limited(self) -> BoolArray:
        return np.array([type(x) is not float for x in self.limits.flat], np.bool_).reshape(-1, 2)

    def name_of(self, row: int) -> str:
        """Each finite limit has a row."""
        return str(self.names[self._one_sided[0][row]])

    def remedies(self, row: int, edge_ids: IntArray) -> IntArray:
        owner, sign, _ = (values[row] for values in self._one_sided)
        entries = slice(*self.starts[owner : owner + 2])
        own, helps = self.edge_ids[entries], (self.multiples[entries] > 0) == (sign > 0)
        return own.compress(among(own, edge_ids) != helps)

    def broken_by(self, edge_ids: IntArray) -> BoolArray:
        """For each row, whether an edge set breaks its exact limit."""
        owners, signs, lower = self._one_sided
        totals = _by_row(np.add, self._summable * among(self.edge_ids, edge_ids), self.starts)
        return np.asarray(signs * totals[owners] < lower, bool)

    def rows(self, edge_count: int, tighten: bool) -> tuple[Any, IntArray, bool]:
        """The matrix and the lower limits of their rows, and whether any had to be rounded."""
        from scipy.sparse import csr_array  # Loading it takes longer than solving most problems.

        owners, signs, lower = self._one_sided
        entries = np.arange(len(self.edge_ids))
        matrix = csr_array((entries, self.edge_ids, self.starts), (len(self.names), edge_count))
        matrix = matrix[owners]
        starts, row_of = matrix.indptr, np.repeat(np.arange(len(owners)), self.lengths[owners])
        values = signs[row_of] * self._summable[matrix.data]
        divisors = np.maximum(_by_row(np.gcd, np.abs(values), starts), 1)
        values, finer = values // divisors[row_of], 1 if tighten else LARGEST_COEFFICIENT
        if not tighten:  # So fine that rounding changes no LP.
            values, lower = finer * values.astype(object), self._lower_times(finer)
        least = _by_row(np.add, np.minimum(values, 0), starts)
        most = _by_row(np.add, np.maximum(values, 0), starts)
        lower = np.clip(-(-lower // divisors), least, most + finer).astype(values.dtype)
        if tighten:  # An edge that decides the row by itself still does so with less.
            values = np.clip(values, (lower - most - 1)[row_of], (lower - least)[row_of])
        sizes = _by_row(np.maximum, np.abs(values), starts).tolist()
        bits = [(max(size - 1, 0) // LARGEST_COEFFICIENT).bit_length() for size in sizes]
        shifts = np.array(bits, values.dtype)
        matrix.data = (-(-values >> shifts[row_of])).astype(np.int64)
        return matrix, (-(-lower >> shifts)).astype(np.int64), any(bits)

    @cached_property
    def _one_sided(self) -> tuple[IntArray, IntArray, NDArray[Any]]:
        """For each finite limit: its constraint, and the sign and lower limit of a ``>=``."""
        owners, is_upper = np.nonzero(self.is_limited)
        return owners, 1 - 2 * is_upper, self._lower_times(1)

    def _lower_times(self, factor: int) -> NDArray[Any]:
        signs = (factor - 2 * factor * np.nonzero(self.is_limited)[1]).tolist()
        limits = zip(signs, self.limits[self.is_limited], strict=True)
        return np.array([-(-sign * x.numerator // x.denominator) for sign, x in limits], object)

    @cached_property
    def _summable(self) -> NDArray[Any]:
        """The multiples, as Python's integers if a sum could overflow."""
        reach = largest_magnitude(self.multiples) * largest_magnitude(self.lengths)
        return self.multiples.astype(np.int64 if reach < 2**61 else object)


def _by_row(operation: np.ufunc, values: NDArray[Any], starts: Any) -> NDArray[Any]:
    """0 for an empty row."""
    return np.where(np.diff(starts) > 0, operation.reduceat(np.append(values, 0), starts[:-1]), 0)


Lazy = Callable[[IntArray], Iterable[tuple[SideConstraints, Any]]]
"""The user's callback, from edge ids to each constraint that it returns, read and as given."""


class SideRows:
    """The rows ``matrix @ x >= lower`` of a run. ``lazy`` adds to them, and nothing is removed.

    Args:
        tighten: Whether the rows may use that x is whole, and so differ from the user's in an LP.

    Attributes:
        constraints: The stated ones, and then those that ``lazy`` has added.
        added: The latter as they were given, by a key that equal ones share.
        sizes: The largest magnitude in each row, or 1.
    """

    def __init__(
        self,
        edge_count: int,
        stated: SideConstraints,
        lazy: Lazy | None = None,
        *,
        tighten: bool = True,
    ) -> None:
        self.constraints, self.lazy = stated, lazy
        self.matrix, self.lower, self._is_rounded = stated.rows(edge_count, tighten)
        self.sizes, self.stated_rows = _sizes(self.matrix), len(self.lower)
        self.added: dict[object, Any] = {}
        self._asked: set[bytes] = set()
        self._passed: list[IntArray] = []

    def surplus(self, edge_ids: IntArray) -> IntArray:
        """By how much an edge set exceeds each row's limit."""
        chosen = np.bincount(edge_ids, minlength=self.matrix.shape[1])
        return np.asarray(self.matrix @ chosen - self.lower)

    def rebates(self, multipliers: NDArray[Any]) -> NDArray[Any]:
        """What multipliers on the first rows take off each edge's cost, in their own type."""
        if multipliers.dtype != object:
            return np.asarray(
                np.pad(multipliers, (0, len(self.lower) - len(multipliers))) @ self.matrix
            )
        rows = np.flatnonzero(multipliers)
        entries, rebates = self.matrix[rows].tocoo(), np.zeros(self.matrix.shape[1], object)
        np.add.at(rebates, entries.col, multipliers[rows][entries.row] * entries.data)
        return rebates

    def names(self, rows: Iterable[int]) -> list[str]:
        """Those of the rows' constraints."""
        return list(dict.fromkeys(map(self.constraints.name_of, rows)))

    def violated_by(self, edge_ids: IntArray) -> BoolArray:
        """For each row, whether an edge set breaks the exact limit that it stands for."""
        if self._is_rounded:
            return self.constraints.broken_by(edge_ids)
        return self.surplus(edge_ids) < 0

    def remedies(self, row: int, edge_ids: IntArray) -> IntArray:
        """The edges of which one must be added or dropped, if an edge set violates the row."""
        return self.constraints.remedies(row, edge_ids)

    def passes(self, edge_ids: IntArray) -> bool:
        """Whether an edge set within the degrees and triangles is a solution.

        ``lazy`` sees it once, unless it breaks a stated constraint, and may reveal new rows.
        """
        violated, edge_ids = self.violated_by(edge_ids), np.sort(edge_ids)
        if self.lazy is None or violated[: self.stated_rows].any():
            return not violated.any()
        if (digest := blake2b(edge_ids.tobytes()).digest()) in self._asked:
            return not violated.any()
        broken = {_key(x[0]): x for x in self.lazy(edge_ids) if x[0].broken_by(edge_ids).any()}
        self._asked.add(digest)
        if not (broken or violated.any()):
            self._passed.append(edge_ids)
            return True
        if new := {key: found for key, found in broken.items() if key not in self.added}:
            self._add(SideConstraints.joined([read for read, _ in new.values()]))
            self.added |= {key: given for key, (_, given) in new.items()}
        return False

    def _add(self, new: SideConstraints) -> None:
        from scipy.sparse import vstack

        for solution in self._passed:
            if (row := first_true(new.broken_by(solution))) is not None:
                name = new.name_of(row)
                raise InputError(f"{name} rules out a solution that lazy has let pass before")
        matrix, lower, is_rounded = new.rows(self.matrix.shape[1], tighten=True)
        self.constraints = SideConstraints.joined([self.constraints, new])
        self.matrix, self.lower = vstack([self.matrix, matrix], "csr"), np.append(self.lower, lower)
        self.sizes = np.append(self.sizes, _sizes(matrix))
        self._is_rounded |= is_rounded


def _sizes(matrix: Any) -> IntArray:
    return _by_row(np.maximum, np.abs(matrix.data), matrix.indptr).clip(1)


class PartRows(SideRows):
    """The rows of a part that has these edges of the whole, and leaves those ``outside`` chosen."""

    def __init__(self, whole: SideRows, edge_ids: IntArray, outside: IntArray) -> None:
        self._whole, self._edge_ids, self._outside = whole, edge_ids, outside
        self.stated_rows, self.lazy = whole.stated_rows, whole.lazy
        self._follow()

    def violated_by(self, edge_ids: IntArray) -> BoolArray:
        return self._whole.violated_by(self._in_whole(edge_ids))[: len(self.lower)]

    def remedies(self, row: int, edge_ids: IntArray) -> IntArray:
        places = find(self._edge_ids, self._whole.remedies(row, self._in_whole(edge_ids)))
        return places[places >= 0]

    def passes(self, edge_ids: IntArray) -> bool:
        passes = self._whole.passes(self._in_whole(edge_ids))
        if len(self.lower) < len(self._whole.lower):
            self._follow()
        return passes

    def _in_whole(self, edge_ids: IntArray) -> IntArray:
        return np.concatenate([self._outside, self._edge_ids[edge_ids]])

    def _follow(self) -> None:
        whole = self._whole
        self.matrix, self.sizes = whole.matrix[:, self._edge_ids], whole.sizes
        self.constraints = whole.constraints
        self.lower = -whole.surplus(self._outside)


def _key(one: SideConstraints) -> object:
    return one.edge_ids.tobytes(), tuple(one.multiples.tolist()), tuple(one.limits.flat)
