"""The public functions: solve, list solutions, check a proof or an edge set, and formulate."""

import os
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from inspect import signature
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Union, Unpack

from numpy.typing import ArrayLike

from .arguments import build_problem, edge_ids_of
from .arguments.build import as_flag
from .arguments.side_constraints import Constraint
from .arrays import using_threads
from .certificate.certificate import Certificate
from .certificate.checker import solution_fault
from .certificate.verdict import Verdict, judge
from .errors import InputError
from .problem import Problem
from .results.progress import ProgressPrinter
from .results.result import Result
from .results.stats import Progress
from .weights.unit import Number

if TYPE_CHECKING:
    from scipy.optimize import LinearConstraint

    from .formulation import Formulation
    from .tracking.state import Attempt

METHODS = ("auto", "mip", "lp")
PROBLEM_KEYWORDS = tuple(signature(build_problem).parameters)[1:-1]  # Between graph and lazy.

Degrees = int | str | Mapping[Any, int | None] | ArrayLike | None
Triangles = str | Iterable[Iterable[Hashable]] | None
EdgeTriples = Iterable[Iterable[int]] | None
Edges = Iterable[int] | Iterable[tuple[Hashable, ...]]
Constraints = Union[
    Constraint, "LinearConstraint", Iterable[Union[Constraint, "LinearConstraint"]], None
]
Lazy = Callable[[tuple[tuple[Any, ...], ...]], Constraints] | None


class ProblemKeywords(TypedDict, total=False):
    """The keywords of ``solve`` that state the problem, for the functions that pass them on."""

    triangles: Triangles
    triangle_edges: EdgeTriples
    girth: int | None
    factor: bool
    maximize: bool
    weight: Hashable | None
    required_edges: Edges | None
    forbidden_edges: Edges | None
    min_degree: Degrees
    cardinality: int | Literal["max"] | None
    constraints: Constraints


class LazyKeywords(ProblemKeywords, total=False):
    lazy: Lazy


def solve(
    graph: object,
    b: Degrees = 2,
    *,
    triangles: Triangles = "all",
    triangle_edges: EdgeTriples = None,
    girth: int | None = None,
    factor: bool = False,
    maximize: bool = True,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | Callable[[Progress], object] = False,
    weight: Hashable | None = None,
    required_edges: Edges | None = None,
    forbidden_edges: Edges | None = None,
    min_degree: Degrees = 0,
    cardinality: int | Literal["max"] | None = None,
    exact: bool = False,
    threads: int | None = None,
    constraints: Constraints = None,
    lazy: Lazy = None,
) -> Result:
    """Find the best set of edges that keeps to the degrees and completes no forbidden triangle.

    Args:
        graph: Rows (u, v, w) or (u, v) with any hashable labels, as a list or an array; a
            NetworkX or igraph graph, a SciPy sparse matrix or a pandas edge table; or what
            ``read`` or a ``from_`` function returns. Loops and parallel edges are allowed. An
            edge's id is its row, and each is used at most once.
        b: The degree limit: an int, a mapping by label, a sequence for vertices 0..n-1, or the
            name of a vertex attribute. A vertex named only here exists. None is no limit.
        triangles: The forbidden triangles: "all", None, or triples of vertices, which cover
            every parallel copy.
        triangle_edges: Forbidden triangles as triples of edge ids. They replace "all".
        girth: Forbid every cycle of fewer edges too. A loop is a cycle of one edge, and a pair of
            parallel edges one of two.
        factor: Whether every degree must equal b, not just stay within it.
        maximize: Whether the greatest weight is wanted, or the least.
        method: "auto" runs a blossom algorithm and leaves any gap to branching and OR-Tools.
            "mip" is an OR-Tools MIP with lazy parity cuts, and "lp" is the paper's cutting planes.
        time_limit: Seconds after which the best solution and bound so far are returned.
        progress: True to report on stderr, or a callable that takes a ``Progress``.
        weight: The attribute or column that holds the weights; by default "weight", if present.
            False gives every edge weight 1.
        required_edges: Edges that the solution must hold, as ids or as (u, v).
        forbidden_edges: Edges that it must not hold, in the same forms. (u, v) covers every edge
            between the two, if there is any.
        min_degree: The least degree, in any form of ``b``. ``factor=True`` makes it ``b``.
        cardinality: The exact number of edges, or "max" for the best solution among those with the
            most edges.
        exact: Whether to take no floating-point solver's word. SCIP may still find solutions, but
            trifree's own branch and bound has to prove them, which can take far longer.
        threads: The most threads for pricing and checking; by default one for each core, up to 8.
            The answer does not depend on it.
        constraints: Linear constraints of your own: each a ``Constraint``, or SciPy's
            ``LinearConstraint`` with a column for each edge id.
        lazy: A function that gets each candidate's edges, as in ``Result.edges``, and returns the
            constraints that they violate, or nothing. Only what it lets pass is a solution.

    Returns:
        A ``Result``. An infeasible problem is a result, not an exception.

    Raises:
        InputError: The input is not valid. The message names the edge, vertex or argument.
        Interrupted: Ctrl-C was pressed. This ``KeyboardInterrupt`` holds the result so far.
        SolverError: A solver failed.

    Warns:
        InputWarning: The input was read by a guess that could change the answer.

    Example:
        >>> roads = [("a", "b", 9), ("b", "c", 8), ("a", "c", 7), ("c", "d", 4), ("d", "a", 1)]
        >>> result = solve(roads)
        >>> result.weight, result.certified, result.cycles()
        (22, True, [['a', 'b', 'c', 'd']])
    """
    stated = {name: value for name, value in locals().items() if name in PROBLEM_KEYWORDS}
    options = RunOptions(method, time_limit, progress, exact, threads)
    return options.run(partial(build_problem, graph, lazy=lazy, **stated))[0]


def solutions(
    graph: object,
    b: Degrees = 2,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | Callable[[Progress], object] = False,
    exact: bool = False,
    threads: int | None = None,
    **problem: Unpack[LazyKeywords],
) -> Iterator[Result]:
    """Yield every solution once, best first. Each is sought only when it is asked for.

    The first result is that of ``solve``. The others have its bound and proof, so their status is
    "optimal" if they tie with it, and else "feasible". An infeasible problem yields nothing.

    Args:
        graph, b, method, exact, threads, problem: As for ``solve``.
        time_limit: The most seconds for each result.
        progress: As for ``solve``. It reports on the first result.

    Raises:
        TimeoutError: The time limit passed before the next solution was known.

    Example:
        >>> ring = [("a", "b", 3), ("b", "c", 1), ("c", "d", 2), ("d", "a", 1)]
        >>> [result.weight for result in solutions(ring, b=1)]
        [5, 3, 2, 2, 1, 1, 0]
    """
    from .ranking.results import results_in_order

    check_keywords("solutions", problem, (*PROBLEM_KEYWORDS, "lazy", *RunOptions.__match_args__))
    run = RunOptions(method, time_limit, progress, exact, threads).run
    built = build_problem(graph, b, **problem)
    return results_in_order(partial(run, lambda: built), method, _thread_count(threads))


def verify(
    graph: object,
    certificate: Certificate | Result | Mapping[str, Any] | str | os.PathLike[str],
    b: Degrees = 2,
    *,
    threads: int | None = None,
    **problem: Unpack[ProblemKeywords],
) -> Verdict:
    """Check a certificate against a problem, in exact arithmetic and without a solver.

    Args:
        graph, b, threads: As for ``solve``.
        certificate: A ``Certificate`` or a whole ``Result``, its ``to_dict()``, or the path of its
            file. A result's edges and weight must be those of its certificate.
        problem: The rest of the problem, as for ``solve``: ``triangles``, ``triangle_edges``,
            ``girth``, ``factor``, ``maximize``, ``weight``, ``required_edges``,
            ``forbidden_edges``, ``min_degree``, ``cardinality`` and ``constraints``. The last must
            end with the result's ``lazy_constraints``, if it has any.

    Returns:
        What was proved. Its ``claim`` is "bound" where the certificate leaves a gap.

    Raises:
        CertificateError: The claim does not hold. The message names the first thing that fails.

    Example:
        >>> path = [("a", "b", 3), ("b", "c", 4)]
        >>> print(verify(path, solve(path, b=1).certificate, b=1))
        proved: the solution of weight 4 is optimal
    """
    check_keywords("verify", problem, (*PROBLEM_KEYWORDS, "threads"))
    with using_threads(_thread_count(threads)):
        return judge(build_problem(graph, b, **problem), certificate)


def validate(
    graph: object, edges: Edges, b: Degrees = 2, **problem: Unpack[ProblemKeywords]
) -> Number:
    """Check that an edge set from elsewhere is a solution, and return its weight.

    With ``cardinality="max"`` it solves for the most edges, to compare.

    Args:
        graph, b, problem: As for ``verify``.
        edges: Edge ids, or edges as (u, v) or (u, v, key).

    Raises:
        InputError: It is no solution. The message names the vertex, edge or cycle at fault.

    Example:
        >>> validate([("a", "b", 3), ("b", "c", 4)], [("a", "b")], b=1)
        3
    """
    check_keywords("validate", problem, PROBLEM_KEYWORDS)
    built = build_problem(graph, b, **problem)
    edge_ids = edge_ids_of(built.graph, edges, "edges")
    if fault := solution_fault(built, edge_ids):
        raise InputError(f"the edges are no solution: {fault}")
    if built.wants_most_edges:
        from .run import most_edges

        if (most := most_edges(built, edge_ids) or 0) > len(edge_ids):
            raise InputError(f"the edges are no solution: they are {len(edge_ids)}, but {most} fit")
    return built.graph.total(edge_ids)


def formulate(graph: object, b: Degrees = 2, **problem: Unpack[ProblemKeywords]) -> "Formulation":
    """The paper's extended formulation of a problem, for any LP or MIP solver.

    With ``cardinality="max"`` it first solves for the most edges.

    Args:
        graph, b, problem: As for ``verify``.

    Raises:
        InputError: The input is not valid, or the graph has too many edges to list.

    Example:
        >>> formulate([("a", "b", 3), ("b", "c", 4), ("a", "c", 5)]).relax().bound
        9.0
    """
    from .formulation import Formulation, check_size
    from .run import most_edges

    check_keywords("formulate", problem, PROBLEM_KEYWORDS)
    check_size(built := build_problem(graph, b, **problem))
    return Formulation(
        built.with_cardinality(most_edges(built)) if built.wants_most_edges else built
    )


def check_keywords(function: str, given: Iterable[str], known: Collection[str]) -> None:
    """Refuse a mistyped keyword as Python would, for a function that passes its keywords on."""
    for name in given:
        if name not in known:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {name!r}; "
                f"it takes {', '.join(known)}"
            )


@dataclass(frozen=True)
class RunOptions:
    """The arguments of ``solve`` that are no part of the problem."""

    method: str = "auto"
    time_limit: float | None = None
    progress: bool | Callable[[Progress], object] = False
    exact: bool = False
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"method must be one of {', '.join(METHODS)}, not {self.method!r}")
        limit: object = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and float(limit) >= 0):
            raise InputError(f"time_limit must be a number of seconds, at least 0, not {limit!r}")
        if not (callable(self.progress) or self.progress in (True, False, None)):
            raise InputError(f"progress must be True, False or a callable, not {self.progress!r}")
        as_flag(self.exact, "exact")

    def run(self, build: Callable[[], Problem]) -> tuple[Result, list["Attempt"]]:
        """Build the problem and solve it. The time limit covers both."""
        # Imported late, so that checking a certificate loads no method code.
        from .run import run
        from .tracking.clock import Clock

        clock = Clock(None if self.time_limit is None else float(self.time_limit))
        problem, progress = build(), self.progress
        start = partial(run, problem, self.method, bool(self.exact), clock)
        with using_threads(_thread_count(self.threads)):
            if callable(progress) or not progress:
                return start(progress if callable(progress) else None)
            with closing(ProgressPrinter(None, clock.limit, problem.maximize)) as printer:
                return start(printer, printer.hint)


def _thread_count(threads: object) -> int | None:
    if threads is None:
        return None
    if isinstance(threads, bool) or not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads must be None or a whole number of at least 1, not {threads!r}")
    return int(threads)
