"""A linear program as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray, IntArray
from ...side_constraints import row_sizes


@dataclass(frozen=True, eq=False)
class Program:
    """The constraints ``sides <= matrix @ v <= upper_sides`` and ``lower <= v <= upper``."""

    matrix: SparseMatrix
    sides: FloatArray
    upper_sides: FloatArray
    lower: FloatArray
    upper: FloatArray

    def scaled(self) -> tuple["Program", FloatArray]:
        """The program with no coefficient far above 1, as solvers need it; and the divisors."""
        matrix, scales = scaled_rows(self.matrix)
        sides, upper_sides = self.sides / scales, self.upper_sides / scales
        return replace(self, matrix=matrix, sides=sides, upper_sides=upper_sides), scales


def scaled_rows(matrix: SparseMatrix) -> tuple[SparseMatrix, FloatArray]:
    """Each row divided by its ``row_scales``, and those."""
    scaled, scales = matrix.astype(np.float64, copy=True), row_scales(row_sizes(matrix))
    scaled.data = matrix.data / np.repeat(scales, np.diff(matrix.indptr))
    return scaled, scales


def row_scales(sizes: FloatArray | IntArray) -> FloatArray:
    """Powers of two, by which it is exact to divide, that bring rows' coefficients below 16."""
    return np.asarray(np.ldexp(1.0, np.maximum(np.frexp(sizes)[1] - 4, 0)))


def row_entries(matrix: SparseMatrix, row: int) -> Iterator[tuple[int, float]]:
    entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
    return zip(matrix.indices[entries].tolist(), matrix.data[entries].tolist(), strict=True)
