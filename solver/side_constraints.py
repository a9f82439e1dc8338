"""The user's own linear constraints on the edges, which the literature calls side constraints.

Solutions are checked against their exact numbers. Bounds rest on *rows* of short integers, one for
each limit, which every solution satisfies too. docs/certificates.md defines them.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import BoolArray, IntArray, among, find, no_ids
from .arrays.loops import exact_sum, largest_magnitude
from .errors import InputError

LARGEST_COEFFICIENT = 2**27  # Of a row. It leaves the engine's 64 bits room for a multiplier.


@dataclass(frozen=True, eq=False)
class SideConstraint:
    """The ``multiples`` of the chosen edges sum to between the limits, all in units of ``step``.

    Attributes:
        edge_ids: Sorted and distinct. Their multiples are coprime, and none is 0.
        lower, upper: Infinite where there is no limit.
        given: The ``Constraint`` that it was read from; without terms, unless it is from ``lazy``.
    """

    name: str
    edge_ids: IntArray
    multiples: NDArray[Any]
    step: Fraction
    lower: Fraction | float
    upper: Fraction | float
    given: Any

    def total(self, edge_ids: IntArray) -> int:
        return exact_sum(self.multiples[among(self.edge_ids, edge_ids)])

    def is_met_by(self, edge_ids: IntArray) -> bool:
        return self.lower <= self.total(edge_ids) <= self.upper


class _Row:
    """One limit of a constraint, as ``coefficients @ x >= lower``. It is loose if it is rounded."""

    def __init__(
        self, constraint: SideConstraint, sign: int, limit: Fraction | float, tighten: bool
    ) -> None:
        self.constraint, self.sign, self.limit = constraint, sign, limit
        finer = 1 if tighten else LARGEST_COEFFICIENT  # So fine that rounding changes no LP.
        values = (
            sign * constraint.multiples
            if tighten
            else sign * finer * constraint.multiples.astype(object)
        )
        least, most = exact_sum(values[values < 0]), exact_sum(values[values > 0])
        lower = min(max(math.ceil(sign * finer * limit), least), most + finer)
        if tighten:  # An edge that decides the row by itself still does so with less.
            largest = largest_magnitude(values)
            values = np.clip(values, max(lower - most - 1, -largest), min(lower - least, largest))
        shift = (max(largest_magnitude(values) - 1, 0) // LARGEST_COEFFICIENT).bit_length()
        self.coefficients: IntArray = (-(-values >> shift)).astype(np.int64)
        self.lower, self.is_loose = -(-lower >> shift), shift > 0

    def is_met_by(self, edge_ids: IntArray) -> bool:
        return self.sign * self.constraint.total(edge_ids) >= self.sign * self.limit


Lazy = Callable[[IntArray], Iterable[SideConstraint]]
"""The user's callback, from edge ids to the constraints that it returns."""


class SideRows:
    """The rows ``matrix @ x >= lower`` of a run. ``lazy`` adds to them, and nothing is removed.

    Args:
        tighten: Whether the rows may use that x is whole, and so differ from the user's in an LP.

    Attributes:
        constraints: The stated ones, and then those that ``lazy`` has added.
        sizes: The largest magnitude in each row, or 1.
    """

    def __init__(
        self,
        edge_count: int,
        stated: Iterable[SideConstraint],
        lazy: Lazy | None = None,
        *,
        tighten: bool = True,
    ) -> None:
        from scipy.sparse import csr_array  # Loading it takes longer than solving most problems.

        self.constraints: list[SideConstraint] = []
        self.matrix, self.lower = csr_array((0, edge_count), dtype=np.int64), no_ids()
        self.sizes, self.lazy = no_ids(), lazy
        self._rows: list[_Row] = []
        self._passed: dict[bytes, IntArray] = {}
        self._add(list(stated), tighten)
        self.stated_count, self.stated_rows = len(self.constraints), len(self.lower)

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
        return list(dict.fromkeys(self._rows[row].constraint.name for row in rows))

    def violated_by(self, edge_ids: IntArray) -> BoolArray:
        """For each row, whether an edge set breaks the exact limit that it stands for."""
        violated = self.surplus(edge_ids) < 0
        for row in self._loose:
            violated[row] = not self._rows[row].is_met_by(edge_ids)
        return violated

    def remedies(self, row: int, edge_ids: IntArray) -> IntArray:
        """The edges of which one must be added or dropped, if an edge set violates the row."""
        constraint, sign = self._rows[row].constraint, self._rows[row].sign
        is_chosen = among(constraint.edge_ids, edge_ids)
        return constraint.edge_ids.compress(is_chosen != (sign * constraint.multiples > 0))

    def passes(self, edge_ids: IntArray) -> bool:
        """Whether an edge set within the degrees and triangles is a solution.

        ``lazy`` sees it unless it breaks a stated constraint, and may reveal new rows.
        """
        violated, edge_ids = self.violated_by(edge_ids), np.sort(edge_ids)
        if self.lazy is None or violated[: self.stated_rows].any():
            return not violated.any()
        if (key := edge_ids.tobytes()) in self._passed:
            return True
        broken = [found for found in self.lazy(edge_ids) if not found.is_met_by(edge_ids)]
        if not (broken or violated.any()):
            self._passed[key] = edge_ids
            return True
        known = {_key(self._rows[row].constraint) for row in np.flatnonzero(violated)}
        new = [found for key, found in {_key(c): c for c in broken}.items() if key not in known]
        for found in new:
            if not all(map(found.is_met_by, self._passed.values())):
                raise InputError(f"{found.name} rules out a solution that lazy has let pass before")
        if new:
            self._add(new)
        return False

    def _add(self, constraints: list[SideConstraint], tighten: bool = True) -> None:
        from scipy.sparse import csr_array

        self.constraints += constraints
        rows = [
            _Row(constraint, sign, limit, tighten)
            for constraint in constraints
            for sign, limit in ((1, constraint.lower), (-1, constraint.upper))
            if not isinstance(limit, float)
        ]
        old, self._rows = self.matrix, self._rows + rows
        stops = old.nnz + np.cumsum([len(row.coefficients) for row in rows], dtype=np.int64)
        data = np.concatenate([old.data, *(row.coefficients for row in rows)])
        columns = np.concatenate([old.indices, *(row.constraint.edge_ids for row in rows)])
        shape = len(self._rows), old.shape[1]
        self.matrix = csr_array((data, columns, np.append(old.indptr, stops)), shape)
        self.lower = np.concatenate([self.lower, np.array([row.lower for row in rows], np.int64)])
        sizes = [max(largest_magnitude(row.coefficients), 1) for row in rows]
        self.sizes = np.concatenate([self.sizes, np.array(sizes, np.int64)])
        self._loose = [index for index, row in enumerate(self._rows) if row.is_loose]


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
        self._rows = whole._rows
        self.lower = -whole.surplus(self._outside)


def _key(constraint: SideConstraint) -> object:
    numbers = tuple(constraint.multiples.tolist()), constraint.lower, constraint.upper
    return constraint.edge_ids.tobytes(), numbers
