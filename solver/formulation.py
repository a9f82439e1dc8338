"""The paper's extended formulation as an object, for use with any solver."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from trifree.separation.cuts import SparseMatrix
from trifree.separation.point import LEEWAY, y_from_x

from .arrays import FloatArray, IntArray, first_true, no_triangles
from .atomic import write_atomically
from .errors import InputError
from .graphs.triangles import cycle_vertex_sets, edge_disjoint
from .limits import MAX_FORMULATED_EDGES, MAX_TRIANGLE_ROWS
from .methods.common.core import cheap_edges
from .methods.linear.files import as_text
from .methods.linear.program import Program
from .methods.linear.variables_and_rows import CoreFormulation, LinearRows
from .methods.or_tools import require_or_tools
from .notes import counted, warn
from .problem import Problem
from .python_values import shown
from .set_rows import SetRows
from .side_constraints import SideConstraints
from .side_rows import SideRows
from .tracking.state import SolveState

if TYPE_CHECKING:
    from .methods.or_tools.export import Callback

FILE_SUFFIXES = (".mps", ".lp")

_CUTS = ("none", "blossom", "parity")
_NEIGHBOURS = 10  # Among too many triangles, those on each vertex's cheapest edges are tried for y.

Rows = tuple[SparseMatrix, FloatArray]
"""The inequalities ``matrix @ v >= lower``."""


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The optimum of a linear relaxation, in floating point.

    Attributes:
        bound: Its weight, which no solution beats. None if it is infeasible, and so the problem.
        values: The point, as x and then y; None if there is none.
        cuts: The cuts that the last LP held, as ``(matrix, lower)``.
    """

    bound: float | None
    values: FloatArray | None
    cuts: Rows


class Formulation:
    """Minimise ``costs @ v`` with ``lower <= matrix @ v <= upper``. ``formulate`` makes one.

    The variables are x by edge id, and then y: seven for each of ``y_triangles``, of which the
    j-th stands for holding just the edges whose bits are set in j.

    Attributes:
        costs: The weights as floats, negated when maximising; 0 for y.
        variable_lower, variable_upper: A required edge has both at 1, and a forbidden one at 0.
        integrality: 1 for x. It is 0 for y, to which a whole x leaves no choice.
        matrix, lower, upper: A row for each vertex's degree; one for a cardinality; one for each
            of ``y_triangles``, whose y sum to 1; one for each of their edges, whose x is the sum of
            its patterns; x(T) <= 2 for each of ``overlapping_triangles``; one for the vertex set of
            each other cycle below the ``girth``, unless they are too many to list; and one for each
            of the ``constraints`` that has a finite limit.
        y_triangles: An edge-disjoint family of forbidden triangles, as rows of three edge ids.
        overlapping_triangles: The other forbidden triangles. None if they are too many to list:
            then only ``violated_rows`` gives their rows.
    """

    def __init__(self, problem: Problem) -> None:
        graph = problem.graph
        self._problem, edges = problem, np.arange(graph.edge_count)
        self._usable = problem.usable(edges)
        self.y_triangles, self.overlapping_triangles = _triangles(problem, self._usable)
        self._cycles = _short_cycles(problem, self._usable)
        listed = self.overlapping_triangles
        self._triangles = SetRows() if listed is None else SetRows.of_triangles(listed)
        self._sets = self._triangles + (self._cycles or SetRows())
        self._core = CoreFormulation(problem, edges, self.y_triangles)
        count = self._core.y_stop
        self.costs: FloatArray = np.zeros(count)
        self.costs[self._usable] = problem.sign * np.array(graph.values(self._usable), np.float64)
        self.variable_lower, self.variable_upper = (
            side[:count].copy() for side in self._core.bounds
        )
        self.variable_upper[edges[problem.excludes(edges)]] = 0
        self.integrality: IntArray = (np.arange(count) < len(edges)).astype(np.int64)
        self._side = (
            SideConstraints.joined([]) if problem.side is None else problem.side.constraints
        )
        own_matrix, own_limits = _in_floats(self._side, count)
        matrix, lower, upper = self._core.ranged_rows(self._sets)
        self.matrix = _for_milp(sparse.vstack([matrix, own_matrix]))
        self.lower = np.append(lower, own_limits[:, 0])
        self.upper = np.append(upper, own_limits[:, 1])
        self._side_count = len(own_limits)

    def violated_rows(self, values: ArrayLike) -> Rows:
        """The overlapping triangles and parity cuts that a point violates by more than 1e-5.

        Returns:
            ``(matrix, lower)``, for ``matrix @ v >= lower``: some of them, and none only if there
            is none. The triangles come first, and then rows against cycles below the ``girth``.
            Those are sought among the edges above 1/2, so they are exact for a whole point.

        Raises:
            InputError: If the point breaks a variable's limits, or a row before the triangles'.
        """
        core, point = self._core, self._core.with_slacks(self._checked(values))
        cycles = core.forbidden_cycles(point, lambda: None)
        cuts = core.cut_rows(core.violated_cuts(point, lambda: None))
        matrix, lower = core.without_slacks(LinearRows.stack([cycles, cuts]))
        return _for_milp(matrix), lower

    def relax(self, cuts: Literal["none", "blossom", "parity"] | None = "parity") -> Relaxation:
        """Solve the linear relaxation, as method "lp" does, with every triangle's row.

        Args:
            cuts: "none" (or None), "blossom" for Edmonds' inequalities, or "parity" for the
                paper's, which imply those.
        """
        if (kind := "none" if cuts is None else cuts) not in _CUTS:
            raise InputError(f"cuts must be one of {', '.join(_CUTS)}, not {shown(cuts)}")
        require_or_tools("relax")
        from .methods.or_tools.cutting_planes import solve_relaxation

        y_triangles = self.y_triangles if kind == "parity" else no_triangles()
        side = None
        if self._side_count:
            side = SideRows(len(self._core.edges), self._side, None, tighten=False)
        point, found = solve_relaxation(
            replace(self._problem, side=side), self._usable, y_triangles, kind != "none"
        )
        core = CoreFormulation(self._problem, self._core.edges, y_triangles)
        matrix, lower = core.without_slacks(core.cut_rows(found))
        matrix = _for_milp(matrix @ sparse.eye_array(matrix.shape[1], len(self.costs)))
        if point is None:
            return Relaxation(None, None, (matrix, lower))
        x = np.zeros(len(core.edges))
        x[self._usable], y = np.split(np.clip(point, 0, 1), [len(self._usable)])
        values = np.append(x, y if kind == "parity" else y_from_x(x, self.y_triangles))
        bound = self._problem.sign * float(self.costs @ values) + 0.0
        return Relaxation(bound, values, (matrix, lower))

    def to_mathopt(self) -> tuple[Any, list[Any], "Callback"]:
        """An OR-Tools MathOpt model, its variables, and a callback that adds ``violated_rows``.

        Solve with ``mathopt.solve(model, mathopt.SolverType.GSCIP, **callback.arguments)``, or with
        ``**callback.arguments_with(parameters)``. Of the free solvers, only SCIP calls back.
        """
        require_or_tools("to_mathopt")
        from .methods.or_tools.export import to_mathopt

        return to_mathopt(self._core, self._program(), self.costs, self._names())

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the MIP, without parity cuts, as .mps or .lp. The file is whole or untouched."""
        if (suffix := Path(path).suffix.lower()) not in FILE_SUFFIXES:
            raise InputError(
                f"{os.fspath(path)}: the name must end in {' or '.join(FILE_SUFFIXES)}"
            )
        if self.overlapping_triangles is None:
            raise InputError(
                f"a file needs a row for each forbidden triangle, but over {MAX_TRIANGLE_ROWS:,} "
                "overlap; pass fewer edges or triangles"
            )
        if self._cycles is None:
            raise InputError(
                "a file needs a row for each short cycle, but they are too many to list; pass "
                "fewer edges or a lower girth"
            )
        text = as_text(self._program(), self.costs, len(self._core.edges), self._names(), suffix)
        write_atomically(path, text.encode())

    def __repr__(self) -> str:
        others = self.overlapping_triangles
        return (
            f"<trifree.Formulation: {counted(len(self.costs), 'variable')}, "
            f"{counted(len(self.lower), 'row')}, "
            f"y for {counted(len(self.y_triangles), 'triangle')}, "
            f"{'unlisted' if others is None else len(others)} overlapping>"
        )

    def _program(self) -> Program:
        return Program(
            self.matrix, self.lower, self.upper, self.variable_lower, self.variable_upper
        )

    def _names(self) -> tuple[list[str], list[str]]:
        """Of the variables and of the rows. They hold numbers only, as labels may be anything."""
        triangles, vertices = range(len(self.y_triangles)), range(self._problem.graph.vertex_count)
        variables = [f"x{edge}" for edge in range(len(self._core.edges))]
        variables += [f"y{triangle}_{pattern}" for triangle in triangles for pattern in range(7)]
        rows = [f"degree{vertex}" for vertex in vertices]
        rows += ["cardinality"] * (self._problem.degrees.cardinality is not None)
        rows += [f"convexity{triangle}" for triangle in triangles]
        rows += [f"link{edge}" for edge in self.y_triangles.ravel().tolist()]
        rows += [f"triangle{row}" for row in range(len(self._triangles))]
        rows += [f"cycle{row}" for row in range(len(self._cycles or ()))]
        return variables, rows + [f"constraint{row}" for row in range(self._side_count)]

    def _checked(self, values: ArrayLike) -> FloatArray:
        try:
            point = np.array(values, dtype=np.float64)
        except (TypeError, ValueError):
            raise InputError(f"values must be numbers, not {shown(values)}") from None
        if point.shape != self.costs.shape:
            raise InputError(
                f"values must hold {len(self.costs)} numbers, x and then y, but have the shape "
                f"{point.shape}"
            )
        count = len(self.lower) - len(self._sets) - self._side_count
        for kind, sums, low, high in (
            (0, point, self.variable_lower, self.variable_upper),
            (1, (self.matrix @ point)[:count], self.lower[:count], self.upper[:count]),
        ):
            if (bad := first_true(~((low - LEEWAY <= sums) & (sums <= high + LEEWAY)))) is not None:
                raise InputError(
                    f"the values give {self._names()[kind][bad]} = {sums[bad]:g}, outside "
                    f"[{low[bad]:g}, {high[bad]:g}]; cuts can be found only within the formulation"
                )
        return point


def check_size(problem: Problem) -> None:
    if (count := problem.graph.edge_count) > MAX_FORMULATED_EDGES:
        raise InputError(
            f"the graph has {count:,} edges, too many to list in a formulation: the limit is "
            f"{MAX_FORMULATED_EDGES:,}; pass only the edges that matter, or use solve"
        )


def _triangles(problem: Problem, usable: IntArray) -> tuple[IntArray, IntArray | None]:
    """An edge-disjoint family, packed cheapest first, and the others if they can be listed."""
    most = len(usable) // 3 + MAX_TRIANGLE_ROWS
    if len(listed := problem.forbidden_triangles(usable, most)) <= most:
        return _packed(problem, listed)
    warn(
        f"over {MAX_TRIANGLE_ROWS:,} forbidden triangles overlap, so the matrix leaves them out; "
        "a solution counts only once violated_rows finds nothing"
    )
    cheap = cheap_edges(SolveState(problem), np.full(problem.graph.vertex_count, _NEIGHBOURS))
    some = problem.forbidden_triangles(problem.usable(np.unique(cheap)))
    return _packed(problem, some)[0], None


def _short_cycles(problem: Problem, usable: IntArray) -> SetRows | None:
    """A row for the vertex set of each one that is no triangle, if they can be listed."""
    if not problem.girth:
        return SetRows()
    count, ends = problem.graph.vertex_count, problem.graph.ends(usable)
    if (found := cycle_vertex_sets(ends, problem.girth, 20 * MAX_TRIANGLE_ROWS)) is None:
        warn(
            "the short cycles are too many to list, so the matrix leaves them out; a solution "
            "counts only once violated_rows finds nothing"
        )
        return None
    members = ((sets + count * np.arange(len(sets))[:, None]).ravel() for sets in found)
    return sum((SetRows.induced(x, count, ends) for x in members), SetRows()).named_by(usable)


def _packed(problem: Problem, triangles: IntArray) -> tuple[IntArray, IntArray]:
    triangles = problem.cheapest_first(triangles)
    joins = edge_disjoint(triangles, no_triangles())
    return triangles[joins], triangles[~joins]


def _in_floats(side: SideConstraints, width: int) -> tuple[SparseMatrix, FloatArray]:
    """The rows of the constraints that have a finite limit, and their two limits."""
    values = side.multiples * np.repeat(side.steps, side.lengths)
    limits = side.limits.copy()
    limits[side.is_limited] *= side.steps[np.nonzero(side.is_limited)[0]]
    try:
        values, limits = values.astype(np.float64), limits.astype(np.float64)
    except OverflowError:
        sizes = np.append(values, np.where(side.is_limited, limits, 0).T)
        names = [*np.repeat(side.names, side.lengths), *side.names, *side.names]
        raise InputError(
            f"{names[np.abs(sizes).argmax()]} has a number too large for a formulation's floats"
        ) from None
    kept = np.flatnonzero(side.is_limited.any(axis=1))
    matrix = SparseMatrix((values, side.edge_ids, side.starts), (len(limits), width))
    return matrix[kept], limits[kept]


def _for_milp(matrix: Any) -> SparseMatrix:
    """With 32-bit indices, the only ones that ``milp`` takes in older versions of SciPy."""
    rows = SparseMatrix(matrix)
    indices, starts = rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
    return SparseMatrix((rows.data, indices, starts), shape=rows.shape)
