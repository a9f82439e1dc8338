"""A linear program as arrays."""

from dataclasses import dataclass, replace

import numpy as np

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Program:
    """The constraints ``matrix @ v == sides`` and ``lower <= v <= upper``.

    Given ``ceilings``, a row may lie anywhere from its side up to its entry there.
    """

    matrix: SparseMatrix
    sides: FloatArray
    lower: FloatArray
    upper: FloatArray
    ceilings: FloatArray | None = None

    @property
    def upper_sides(self) -> FloatArray:
        return self.sides if self.ceilings is None else self.ceilings

    def scaled(self) -> tuple["Program", FloatArray]:
        """The program with no coefficient far above 1, as solvers need it; and the divisors."""
        matrix, scales = scaled_rows(self.matrix)
        sides, ceilings = self.sides / scales, self.upper_sides / scales
        return replace(self, matrix=matrix, sides=sides, ceilings=ceilings), scales


def scaled_rows(matrix: SparseMatrix) -> tuple[SparseMatrix, FloatArray]:
    """Each row divided by its ``row_scales``, and those."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    sizes, scaled = np.ones(matrix.shape[0]), matrix.astype(np.float64, copy=True)
    np.maximum.at(sizes, rows, np.abs(matrix.data))
    scaled.data = matrix.data / (scales := row_scales(sizes))[rows]
    return scaled, scales


def row_scales(sizes: FloatArray | IntArray) -> FloatArray:
    """Powers of two, by which it is exact to divide, that bring rows' coefficients below 16."""
    return np.asarray(np.ldexp(1.0, np.maximum(np.frexp(sizes)[1] - 4, 0)))
