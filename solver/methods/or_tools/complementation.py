"""Replace v by 1 - v for the variables that a known solution has at 1.

SCIP takes no basis, and its simplex method starts where the free choices are at 0. After this
change it starts at the known solution, and pivots only where the duals disagree with it.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray
from ..formulation.core_formulation import LinearRows
from ..formulation.program import Program


class Complementation:
    def __init__(self, program: Program, solution: FloatArray | None) -> None:
        self.origin = np.zeros(len(program.lower))
        if solution is not None:
            self.origin[(solution == 1) & (program.lower == 0) & (program.upper == 1)] = 1
        self.signs = 1 - 2 * self.origin

    def values(self, values: FloatArray) -> FloatArray:
        """There or back."""
        return self.origin + self.signs * values

    def rows(self, rows: LinearRows) -> LinearRows:
        width = rows.matrix.shape[1]
        matrix = SparseMatrix(rows.matrix @ sparse.diags_array(self.signs[:width]))
        return LinearRows(matrix, rows.lower - rows.matrix @ self.origin[:width])

    def program(self, program: Program) -> Program:
        rows = self.rows(LinearRows(program.matrix, program.sides))
        return replace(program, matrix=rows.matrix, sides=rows.lower)
