"""The paper's extended formulation (section 2) over some of a problem's edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from trifree.reductions.patterns import PATTERN_DEGREES, PATTERN_EDGES, patterns_in
from trifree.separation.cuts import Cut, CutFinder, SparseMatrix, membership

from ...arrays import FloatArray, IntArray, Tick, among, no_ids
from ...problem import Problem
from ...set_rows import SetRows
from ..common.trust import short_rows
from ..common.violated_rows import violated_cycles, violated_sets, violated_triangles

TOLERANCE = 1e-6
"""A value this close to a bound is at it."""

LEAST_VIOLATION = 1e-5
"""Above the solvers' own tolerances, so that a row that they hold is not found again."""


@dataclass(frozen=True, eq=False)
class LinearRows:
    """The inequalities ``matrix @ v >= lower`` over the variables of a formulation."""

    matrix: SparseMatrix
    lower: FloatArray

    @staticmethod
    def stack(blocks: Sequence["LinearRows"]) -> "LinearRows":
        matrix = sparse.vstack([block.matrix for block in blocks], format="csr")
        return LinearRows(SparseMatrix(matrix), np.concatenate([block.lower for block in blocks]))

    def violated_by(self, values: FloatArray) -> "LinearRows":
        sizes = abs(self.matrix).max(axis=1).toarray().ravel()
        rows = np.flatnonzero(self.matrix @ values < self.lower - LEAST_VIOLATION * sizes)
        return LinearRows(self.matrix[rows], self.lower[rows])


class CoreFormulation:
    """The variables are x by edge, y by triangle and pattern, and the slack by vertex.

    Cuts and triangles come and go in the problem's edge ids.

    Attributes:
        edges: The sorted ids of the edges that have a variable. They include the required ones.
        with_sink_edges: The same, and then the ids of all sink edges, as in ``CutFamily``.
        y_triangles: The edge-disjoint forbidden triangles that have y variables.
    """

    def __init__(self, problem: Problem, edges: IntArray, y_triangles: IntArray) -> None:
        self.problem, self.edges, self.y_triangles = problem, edges, y_triangles
        self.ends = problem.graph.ends(edges)
        limits, graph = problem.degrees, problem.graph
        self.with_sink_edges = np.append(edges, graph.edge_count + np.arange(graph.vertex_count))
        triangles = self.places(y_triangles)
        self.finder = CutFinder(self.ends, limits.upper, triangles, limits.is_factor, limits.lower)
        self.y_stop = len(edges) + 7 * len(y_triangles)
        self.width = self.y_stop + (0 if limits.is_factor else len(limits.upper))

    def places(self, edge_ids: IntArray) -> IntArray:
        """The column of each edge."""
        return np.searchsorted(self.edges, edge_ids)

    def x(self, values: FloatArray) -> FloatArray:
        return values[: len(self.edges)]

    def y(self, values: FloatArray) -> FloatArray:
        return values[len(self.edges) : self.y_stop].reshape(-1, 7)

    def point(self, edge_ids: IntArray) -> FloatArray:
        """The values that stand for an edge set."""
        x = among(self.edges, edge_ids)
        y = patterns_in(edge_ids, self.y_triangles)[:, None] == np.arange(7)
        return self.with_slacks(np.append(x, y).astype(np.float64))

    @cached_property
    def costs(self) -> IntArray:
        return self.problem.costs(self.edges)

    @cached_property
    def bounds(self) -> tuple[FloatArray, FloatArray]:
        lower = np.zeros(self.width)
        lower[self.places(self.problem.required)] = 1
        upper = np.append(
            np.ones(self.y_stop), self.problem.degrees.slack_limits.astype(np.float64)
        )
        return lower, upper[: self.width]

    @property
    def equation_counts(self) -> tuple[int, int, int, int]:
        """The number of each kind of ``equations``."""
        constraints, count = self.problem.degrees, len(self.y_triangles)
        return len(constraints.upper), int(constraints.fixes_sink_degree), count, 3 * count

    @cached_property
    def equations(self) -> LinearRows:
        """The degrees (1), that of the sink, convexity (4), and x from y (5)."""
        vertex_count, sink_count, count, _ = self.equation_counts
        slacks = SparseMatrix(np.ones((sink_count, vertex_count))) @ self._unused_columns
        degrees = self.finder.incidence @ self._x_columns + self._unused_columns
        convexity = self._over_patterns(np.ones((1, 7)))
        sides = self._x_columns[self.places(self.y_triangles).ravel()]
        return LinearRows.stack(
            [
                LinearRows(degrees, self.problem.degrees.upper.astype(np.float64)),
                LinearRows(slacks, np.full(sink_count, self.problem.degrees.sink_degree, float)),
                LinearRows(convexity, np.ones(count)),
                LinearRows(sides - self._over_patterns(PATTERN_EDGES.T), np.zeros(3 * count)),
            ]
        )

    def ranged_rows(self, rows: SetRows) -> tuple[SparseMatrix, FloatArray, FloatArray]:
        """The equations and rows on vertex sets, over x and y alone, with both limits."""
        limits, (vertex_count, sink_count, *_) = self.problem.degrees, self.equation_counts
        equations, first_on_y = self.equations, vertex_count + sink_count
        sides, sets = equations.lower[first_on_y:], self.set_rows(rows)
        size = np.array([] if limits.cardinality is None else [limits.cardinality], np.float64)
        blocks = [
            equations.matrix[:vertex_count],
            SparseMatrix(np.ones((len(size), len(self.edges)))) @ self._x_columns,
            equations.matrix[first_on_y:],
            -sets.matrix,
        ]
        matrix = SparseMatrix(sparse.vstack(blocks, format="csr"))[:, : self.y_stop]
        lower = np.concatenate([limits.lower, size, sides, np.full(len(rows), -np.inf)])
        return matrix, lower, np.concatenate([limits.upper, size, sides, -sets.lower])

    def chosen(self, values: FloatArray) -> IntArray:
        """The ids of the edges that a whole point takes."""
        return self.edges[self.x(values) > 0.5]

    def with_slacks(self, values: FloatArray) -> FloatArray:
        """All variables, given x and y."""
        unused = self.problem.degrees.upper - self.finder.incidence @ self.x(values)
        return np.concatenate([values, unused], dtype=np.float64)[: self.width]

    def without_slacks(self, rows: LinearRows) -> tuple[SparseMatrix, FloatArray]:
        """The same rows over x and y alone: a slack is b less the degree."""
        on_slacks = rows.matrix @ self._unused_columns.T
        matrix = rows.matrix - on_slacks @ self.finder.incidence @ self._x_columns
        lower = rows.lower - on_slacks @ self.problem.degrees.upper
        return SparseMatrix(matrix)[:, : self.y_stop], lower

    def set_rows(self, rows: SetRows) -> LinearRows:
        """No row holds more edges than its limit. All its edges must have a variable."""
        matrix = SetRows(self.places(rows.edges), rows.sizes).matrix(self.width)
        return LinearRows(-matrix, -self.problem.limits(rows).astype(np.float64))

    def side_rows(self, rows: IntArray, near: IntArray | None = None) -> LinearRows:
        """Some rows of the side constraints; for SCIP, short ones that fit ``near`` some edges."""
        if (side := self.problem.side) is None:
            return LinearRows(SparseMatrix((0, self.width)), np.empty(0))
        matrix, lower = side.matrix[rows][:, self.edges], side.lower[rows]
        if near is not None:
            matrix, lower = short_rows(matrix, lower, among(self.edges, near))
        return LinearRows(SparseMatrix(matrix @ self._x_columns), lower.astype(np.float64))

    def violated_side_rows(self, values: FloatArray) -> IntArray:
        if (side := self.problem.side) is None:
            return no_ids()
        x = np.bincount(self.edges, self.x(values), side.matrix.shape[1])
        return np.flatnonzero(
            np.asarray(side.matrix @ x) < side.lower - LEAST_VIOLATION * side.sizes
        )

    def covers(self, values: FloatArray) -> list[LinearRows]:
        """Rows against a whole point that breaks side rows by too little for a solver to see."""
        if (side := self.problem.side) is None:
            return []
        chosen = self.chosen(values)
        rows = np.flatnonzero(side.violated_by(chosen))
        unseen = -side.surplus(chosen)[rows] <= LEAST_VIOLATION * abs(side.matrix[rows]).sum(axis=1)
        return [self.some_flip(side.remedies(row, chosen), chosen) for row in rows[unseen].tolist()]

    def some_flip(self, edge_ids: IntArray, chosen: IntArray) -> LinearRows:
        """At least one of the edges is the other way round than in a set of chosen ones."""
        signs = among(self.edges, edge_ids) * (1 - 2 * among(self.edges, chosen))
        matrix = SparseMatrix(signs[None, :]) @ self._x_columns
        return LinearRows(matrix, np.array([1.0 - (signs < 0).sum()]))

    def cut_rows(self, cuts: Sequence[Cut]) -> LinearRows:
        """Inequality (7) for each cut. A leg or a sink edge in F1 counts down from its capacity."""
        sets = membership([cut.vertices for cut in cuts], self.problem.graph.vertex_count)
        legs, odd = self.finder.legs_across(self.finder.edges_across(sets)), self._odd(cuts, sets)
        matrix = (sparse.hstack([legs, sets], format="csr") - 2 * odd) @ self._leg_values
        capacities = np.append(np.ones(len(self.edges)), self.problem.degrees.slack_limits)
        return LinearRows(SparseMatrix(matrix), 1 - np.asarray(odd @ capacities))

    def _odd(self, cuts: Sequence[Cut], sets: SparseMatrix) -> SparseMatrix:
        """Each cut's F1 as a row of legs and sink edges. Two edges of one triangle cancel."""
        star, members = self.finder.star, np.ravel_multi_index(sets.nonzero(), sets.shape)
        rows = np.repeat(np.arange(len(cuts)), np.array([len(cut.f1) for cut in cuts], np.int64))
        f1 = np.concatenate([no_ids(), *(cut.f1 for cut in cuts)])
        columns = np.searchsorted(self.with_sink_edges, f1)
        is_leg = columns < len(self.edges)
        # An edge of a triangle crosses by the leg at the corner that the cut leaves alone.
        one = star.crossing_edges(opposite := columns[is_leg])
        inside = among(rows[is_leg] * sets.shape[1] + star.ends[[one, opposite], 0], members)
        columns[is_leg] = np.where(inside[0] != inside[1], one, star.crossing_edges(one))
        shape = (len(cuts), len(self.with_sink_edges))
        matrix = SparseMatrix((np.ones(len(rows)), (rows, columns)), shape=shape)
        matrix.data %= 2
        return matrix

    def violated_cuts(self, values: FloatArray, tick: Tick) -> list[Cut]:
        cuts = self.finder.violated(self.x(values), self.y(values), LEAST_VIOLATION, tick)
        return [Cut(cut.vertices, self.with_sink_edges[cut.f1]) for cut in cuts]

    def violated_triangles(self, values: FloatArray, tick: Tick) -> IntArray:
        return violated_triangles(self.problem, self.edges, self.x(values), LEAST_VIOLATION, tick)

    def violated_cycles(self, values: FloatArray) -> SetRows:
        return violated_cycles(self.problem, self.edges, self.x(values))

    def forbidden_cycles(self, values: FloatArray, tick: Tick) -> LinearRows:
        """The rows of violated triangles and short cycles. They make a whole point no solution."""
        triangles = SetRows.of_triangles(self.violated_triangles(values, tick))
        return self.set_rows(triangles + self.violated_cycles(values))

    def violated_sets(self, values: FloatArray, tick: Tick) -> SetRows:
        return violated_sets(self.problem, self.edges, self.x(values), tick)

    @cached_property
    def _x_columns(self) -> SparseMatrix:
        return SparseMatrix(sparse.eye_array(len(self.edges), self.width))

    @cached_property
    def _unused_columns(self) -> SparseMatrix:
        """All zero for a factor."""
        vertices = np.arange(self.width - self.y_stop)
        entries = (np.ones(len(vertices)), (vertices, self.y_stop + vertices))
        return SparseMatrix(entries, shape=(self.problem.graph.vertex_count, self.width))

    @cached_property
    def _leg_values(self) -> SparseMatrix:
        """The star graph's x', and then the slacks, in terms of the variables."""
        legs = self.finder.star.triangles.ravel()
        sources = np.arange(len(self.with_sink_edges))
        sources[legs] = len(sources) + np.arange(len(legs))
        odd_at_corner = self._over_patterns(PATTERN_DEGREES.T % 2)
        return SparseMatrix(
            sparse.vstack([self._x_columns, self._unused_columns, odd_at_corner], format="csr")
        )[sources]

    def _over_patterns(self, block: IntArray | FloatArray) -> SparseMatrix:
        """The same rows of 0 and 1 over the seven y of each triangle."""
        rows, patterns = np.nonzero(block)
        y_triangles = np.arange(len(self.y_triangles))[:, None]
        rows = (len(block) * y_triangles + rows).ravel()
        columns = (len(self.edges) + 7 * y_triangles + patterns).ravel()
        shape = (len(block) * len(y_triangles), self.width)
        return SparseMatrix((np.ones(len(rows)), (rows, columns)), shape=shape)
