"""A formulation with the triangles and cuts found so far, as one program for GLOP or SCIP."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from trifree.separation.cuts import Cut, SparseMatrix

from ...arrays import BoolArray, FloatArray, IntArray, distinct, no_ids, no_triangles
from ...certificate.duals import Duals
from ...graphs.triangles import edge_disjoint
from ...problem import Problem
from ...set_rows import SetRows
from .nested import CutNesting, nested_rows
from .program import Program, row_scales
from .variables_and_rows import CoreFormulation, LinearRows


class Model:
    """Every inequality has a surplus variable, so that it can be given a cost.

    The rows are the formulation's equations, then ``families``, ``sets``, ``side_rows`` and
    ``cuts``. The columns are the formulation's, then one surplus for each row after the equations.

    Args:
        duals: The model starts with their cuts and sets, and with the side rows that they use.
        adds_y: Whether triangles that are added later may get y variables.
        near: For SCIP, the edges near which its short side rows are to fit best.

    Attributes:
        families: Nested cuts that the model starts with.
        sets: Rows on vertex sets, among them the triangles that overlap one with y variables.
        side_rows: Those of the side constraints that are in play. The stated ones always are.
        cuts: Single cuts.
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
        families = () if duals is None else duals.families
        self.families = [family for family in families if len(family.ranges)]
        self.trees = [CutNesting.of(family) for family in self.families]
        stated = np.arange(0 if problem.side is None else problem.side.stated_rows)
        self.side_rows = distinct(
            stated, no_ids() if duals is None else np.flatnonzero(duals.side_multipliers)
        )
        self.cuts: list[Cut] = []
        self._cut_rows: LinearRows
        self._cut_names, self._cuts_named = no_ids(), 0
        named = [family.named_edges(problem.graph.edge_count) for family in families]
        sets = SetRows() if duals is None else duals.sets
        edges = distinct(edges, triangles, sets.edges, *named)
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

    def add_side_rows(self, rows: IntArray) -> None:
        self.side_rows = np.concatenate([self.side_rows, rows])

    def add_cuts(self, cuts: Sequence[Cut]) -> None:
        self.cuts += cuts
        self._cut_rows = LinearRows.stack([self._cut_rows, self.formulation.cut_rows(cuts)])
        self._cut_names = np.append(self._cut_names, self._cuts_named + np.arange(len(cuts)))
        self._cuts_named += len(cuts)

    def keep_cuts(self, kept: BoolArray) -> None:
        rows = np.flatnonzero(kept)
        self.cuts = [self.cuts[row] for row in rows.tolist()]
        self._cut_rows = LinearRows(self._cut_rows.matrix[rows], self._cut_rows.lower[rows])
        self._cut_names = self._cut_names[rows]

    def program(self) -> Program:
        equations, inequalities = self.formulation.equations, self._inequalities()
        count = len(inequalities.lower)
        blocks = [tree.less_children() for tree in self.trees]
        blocks.append(SparseMatrix(sparse.diags_array(self.surplus_units())))
        above = SparseMatrix((len(equations.lower), count))
        surplus = sparse.vstack([above, -sparse.block_diag(blocks, format="csr")], format="csr")
        rows = LinearRows.stack([equations, inequalities])
        lower, upper = self.formulation.bounds
        return Program(
            SparseMatrix(sparse.hstack([rows.matrix, surplus], format="csr")),
            rows.lower,
            rows.lower,
            np.append(lower, np.zeros(count)),
            np.append(upper, np.full(count, np.inf)),
        )

    def point(self, edge_ids: IntArray) -> FloatArray:
        """The value of every column at an edge set."""
        values = self.formulation.point(edge_ids)
        inequalities, units = self._inequalities(), self.surplus_units()
        surplus = inequalities.matrix @ values - inequalities.lower
        for tree, own in zip(self.trees, self.by_block(surplus), strict=False):
            for cut in tree.order[tree.parents[tree.order] >= 0][::-1].tolist():
                own[tree.parents[cut]] += own[cut]
        surplus[len(surplus) - len(units) :] /= units
        return np.append(values, surplus)

    def by_block(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        """Values by inequality, as views for each family, the sets, side rows and cuts."""
        sizes = [len(family.ranges) for family in self.families]
        return np.split(values, np.cumsum([*sizes, len(self.sets), len(self.side_rows)]))

    def names(self) -> tuple[IntArray, IntArray]:
        """A number for each row, and for each column, that stays the same as the model changes."""
        formulation = self.formulation
        y_triangles = len(formulation.y_triangles)
        nested = sum(len(family.ranges) for family in self.families)
        inequalities = [np.arange(nested + len(self.sets)), self.side_rows, self._cut_names]
        equations = map(np.arange, formulation.equation_counts)
        others = map(np.arange, (7 * y_triangles, formulation.width - formulation.y_stop))
        rows, columns = [*equations, *inequalities], [formulation.edges, *others, *inequalities]
        return _tagged(rows), _tagged(columns)

    def _inequalities(self) -> LinearRows:
        sets = self.formulation.set_rows(self.sets)
        side = self.formulation.side_rows(self.side_rows, self._near)
        return LinearRows.stack([*self._family_rows, sets, side, self._cut_rows])

    def surplus_units(self) -> FloatArray:
        """For the rows after the families. A side row's is as large as its coefficients."""
        side = self.formulation.problem.side
        sizes = no_ids() if side is None else side.sizes[self.side_rows]
        return np.concatenate([np.ones(len(self.sets)), row_scales(sizes), np.ones(len(self.cuts))])

    def _formulate(self, problem: Problem, edges: IntArray, y_triangles: IntArray) -> None:
        self.formulation = CoreFormulation(problem, edges, y_triangles)
        self._cut_rows = self.formulation.cut_rows(self.cuts)
        self._family_rows = [
            nested_rows(self.formulation, family, tree)
            for family, tree in zip(self.families, self.trees, strict=True)
        ]


def _tagged(blocks: Sequence[IntArray]) -> IntArray:
    return np.concatenate([len(blocks) * block + tag for tag, block in enumerate(blocks)])
