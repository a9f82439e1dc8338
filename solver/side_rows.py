"""The rows of a run's side constraints, for the whole problem and for its parts."""

from collections.abc import Callable, Iterable
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import BoolArray, IntArray, find, first_true
from .errors import InputError
from .side_constraints import SideConstraints, row_sizes

Lazy = Callable[[IntArray], Iterable[tuple[SideConstraints, Any]]]
"""The user's callback, from edge ids to each constraint that it returns, read and as given."""


class SideRows:
    """The rows ``matrix @ x >= lower``. ``lazy`` adds to them, and nothing is removed.

    Unless they ``tighten``, they do not use that x is whole, and give the user's LP.

    Attributes:
        constraints: The stated ones, and then those that ``lazy`` has added.
        added: The latter as they were given, by a key that equal ones share.
        sizes: The largest magnitude in each row of the whole problem, or 1.
    """

    def __init__(
        self, edge_count: int, stated: SideConstraints, lazy: Lazy | None, *, tighten: bool = True
    ) -> None:
        self.constraints, self.added, self.lazy = stated, dict[object, Any](), lazy
        self.matrix, self.lower, self._is_rounded = stated.rows(edge_count, tighten)
        self.sizes, self.stated_rows = row_sizes(self.matrix), len(self.lower)
        self._asked, self._passed = set[bytes](), list[IntArray]()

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
        self.sizes = np.append(self.sizes, row_sizes(matrix))
        self._is_rounded |= is_rounded


class PartRows(SideRows):
    """The rows of a part that has these edges of the whole, and leaves those ``outside`` chosen."""

    def __init__(self, whole: SideRows, edge_ids: IntArray, outside: IntArray) -> None:
        self._whole, self._edge_ids, self._outside = whole, edge_ids, outside
        self.added, self.lazy, self.stated_rows = whole.added, whole.lazy, whole.stated_rows
        self._follow_whole()

    def violated_by(self, edge_ids: IntArray) -> BoolArray:
        return self._whole.violated_by(self._in_whole(edge_ids))[: len(self.lower)]

    def remedies(self, row: int, edge_ids: IntArray) -> IntArray:
        places = find(self._edge_ids, self._whole.remedies(row, self._in_whole(edge_ids)))
        return places[places >= 0]

    def passes(self, edge_ids: IntArray) -> bool:
        passes = self._whole.passes(self._in_whole(edge_ids))
        if len(self.lower) < len(self._whole.lower):
            self._follow_whole()
        return passes

    def _in_whole(self, edge_ids: IntArray) -> IntArray:
        return np.concatenate([self._outside, self._edge_ids[edge_ids]])

    def _follow_whole(self) -> None:
        whole = self._whole
        self.constraints, self.sizes = whole.constraints, whole.sizes
        self.matrix, self.lower = whole.matrix[:, self._edge_ids], -whole.surplus(self._outside)


def _key(one: SideConstraints) -> object:
    return one.edge_ids.tobytes(), tuple(one.multiples.tolist()), tuple(one.limits.flat)
