"""A formulation with the triangles and cuts found so far, as one program for GLOP or SCIP."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from trifree.separation.cuts import Cut, SparseMatrix

from ...arrays import FloatArray, IntArray, no_ids, no_triangles
from ...arrays.lookup import distinct
from ...certificate.duals import Duals
from ...graphs.triangles import edge_disjoint
from ...problem import Problem
from ...set_rows import SetRows
from .program import Program, row_scales
from .variables_and_rows import CoreFormulation, LinearRows


class Model:
    """Every inequality has a surplus variable, so that it can be given a cost.

    The rows are the formulation's equations, then ``sets``, ``side_rows`` and
    ``cuts``. The columns are the formulation's, then one surplus for each row after the equations.

    Args:
        edges: Sorted ids, among them those that the triangles and the duals name.
        duals: The model starts with their sets, and with the side rows that they use.
        adds_y: Whether triangles that are added later may get y variables.
        near: For SCIP, the edges near which its short side rows are to fit best.

    Attributes:
        sets: Rows on vertex sets, among them the triangles that overlap one with y variables.
        side_rows: Those of the side constraints that are in play. The stated ones always are.
        cuts: The parity cuts.
    """

    def __init__(
        self,
        problem: Problem,
        edges: IntArray,
        triangles: IntArray,
        duals: Duals | None = None,
        *,
        adds_y: bool = True,
        near: IntArray | None = None,
    ) -> None:
        self._adds_y, self._near = adds_y, near
        stated = np.arange(0 if problem.side is None else problem.side.stated_rows)
        self.side_rows = distinct(
            stated, no_ids() if duals is None else np.flatnonzero(duals.side_multipliers)
        )
        self.cuts: list[Cut] = []
        self._cut_rows: LinearRows
        sets = SetRows() if duals is None else duals.sets
        gets_y = edge_disjoint(triangles, no_triangles())
        self.sets = SetRows.of_triangles(triangles[~gets_y]) + sets
        self._formulate(problem, edges, triangles[gets_y])

    def add_edges(self, edge_ids: IntArray) -> None:
        old = self.formulation
        self._formulate(old.problem, distinct(old.edges, edge_ids), old.y_triangles)

    def add_triangles(self, triangles: IntArray) -> None:
        """A triangle gets y variables if it shares no edge with one that has them."""
        old = self.formulation
        gets_y = edge_disjoint(triangles, old.y_triangles) & self._adds_y
        self.sets += SetRows.of_triangles(triangles[~gets_y])
        if len(y_triangles := triangles[gets_y]):
            self._formulate(old.problem, old.edges, np.concatenate([old.y_triangles, y_triangles]))

    def add_cuts(self, cuts: Sequence[Cut]) -> None:
        self.cuts += cuts
        self._cut_rows = LinearRows.stack([self._cut_rows, self.formulation.cut_rows(cuts)])

    def program(self) -> Program:
        equations, inequalities = self.formulation.equations, self._inequalities()
        above = SparseMatrix((len(equations.lower), count := len(inequalities.lower)))
        surplus = sparse.vstack([above, sparse.diags_array(-self.surplus_units())], format="csr")
        rows, (lower, upper) = LinearRows.stack([equations, inequalities]), self.formulation.bounds
        matrix = SparseMatrix(sparse.hstack([rows.matrix, surplus], format="csr"))
        lower, upper = np.append(lower, np.zeros(count)), np.append(upper, np.full(count, np.inf))
        return Program(matrix, rows.lower, rows.lower, lower, upper)

    def point(self, edge_ids: IntArray) -> FloatArray:
        """The value of every column at an edge set."""
        values = self.formulation.point(edge_ids)
        rows = self._inequalities()
        return np.append(values, (rows.matrix @ values - rows.lower) / self.surplus_units())

    def names(self) -> tuple[IntArray, IntArray]:
        """A number for each row, and for each column, that stays the same as the model changes."""
        formulation = self.formulation
        y_triangles = len(formulation.y_triangles)
        inequalities = [np.arange(len(self.sets)), self.side_rows, np.arange(len(self.cuts))]
        equations = map(np.arange, formulation.equation_counts)
        others = map(np.arange, (7 * y_triangles, formulation.width - formulation.y_stop))
        rows, columns = [*equations, *inequalities], [formulation.edges, *others, *inequalities]
        return _tagged(rows), _tagged(columns)

    def _inequalities(self) -> LinearRows:
        sets = self.formulation.set_rows(self.sets)
        side = self.formulation.side_rows(self.side_rows, self._near)
        return LinearRows.stack([sets, side, self._cut_rows])

    def surplus_units(self) -> FloatArray:
        """For each inequality. A side row's is as large as its coefficients."""
        side = self.formulation.problem.side
        sizes = no_ids() if side is None else side.sizes[self.side_rows]
        return np.concatenate([np.ones(len(self.sets)), row_scales(sizes), np.ones(len(self.cuts))])

    def _formulate(self, problem: Problem, edges: IntArray, y_triangles: IntArray) -> None:
        self.formulation = CoreFormulation(problem, edges, y_triangles)
        self._cut_rows = self.formulation.cut_rows(self.cuts)


def _tagged(blocks: Sequence[IntArray]) -> IntArray:
    return np.concatenate([len(blocks) * block + tag for tag, block in enumerate(blocks)])
