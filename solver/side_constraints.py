"""The user's own linear constraints on the edges, which the literature calls side constraints.

Solutions are checked against their exact numbers. Bounds rest on *rows* of short integers, one for
each limit, which every solution satisfies too. docs/certificates.md defines them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import BoolArray, IntArray, among, largest_magnitude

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
        totals = by_row(np.add, self._summable * among(self.edge_ids, edge_ids), self.starts)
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
        divisors = np.maximum(by_row(np.gcd, np.abs(values), starts), 1)
        values, finer = values // divisors[row_of], 1 if tighten else LARGEST_COEFFICIENT
        if not tighten:  # So fine that rounding changes no LP.
            values, lower = finer * values.astype(object), self._lower_times(finer)
        least = by_row(np.add, np.minimum(values, 0), starts)
        most = by_row(np.add, np.maximum(values, 0), starts)
        lower = np.clip(-(-lower // divisors), least, most + finer).astype(values.dtype)
        if tighten:  # An edge that decides the row by itself still does so with less.
            values = np.clip(values, (lower - most - 1)[row_of], (lower - least)[row_of])
        sizes = by_row(np.maximum, np.abs(values), starts).tolist()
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


def by_row(operation: np.ufunc, values: NDArray[Any], starts: Any) -> NDArray[Any]:
    """0 for an empty row."""
    return np.where(np.diff(starts) > 0, operation.reduceat(np.append(values, 0), starts[:-1]), 0)


def row_sizes(matrix: Any) -> NDArray[Any]:
    """The largest magnitude in each row of a sparse matrix, and at least 1."""
    return by_row(np.maximum, np.abs(matrix.data), matrix.indptr).clip(1)
