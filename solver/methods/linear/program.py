"""A linear program as arrays."""

from dataclasses import dataclass

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Program:
    """The constraints ``matrix @ v == sides`` and ``lower <= v <= upper``.

    A row may fall short of its side by its entry in ``ranges``.
    """

    matrix: SparseMatrix
    sides: FloatArray
    lower: FloatArray
    upper: FloatArray
    ranges: FloatArray | float = 0.0
