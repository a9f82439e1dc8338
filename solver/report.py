"""Turn the state of a search into what the user sees: progress reports and the result."""

import math
from collections.abc import Hashable
from fractions import Fraction

from trifree.certificate.certificate import Certificate
from trifree.graphs.points import Points
from trifree.graphs.unit import Number
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import no_ids
from trifree.reductions.patterns import corners
from trifree.result import Result, Status
from trifree.stats import Progress

_PROOFS = {
    "mip": "the proof is the MIP solver's, within its floating-point tolerances",
    "branching": "the proof is an exact branch and bound, which the certificate does not record",
}


def progress_of(search: Search) -> Progress:
    problem = search.problem
    bound = problem.weight_bound(int(search.bound)) if math.isfinite(search.bound) else None
    best = None
    if search.best is not None:
        best = problem.graph.unit.value(problem.sign * int(search.best_cost))
    return Progress(search.clock.current, bound, best, _gap(search), search.clock.elapsed)


def result_of(search: Search, cause: str | None) -> Result:
    """``cause`` says why there is no solution, or why the run stopped short."""
    problem, graph = search.problem, search.problem.graph
    edge_ids = no_ids() if search.best is None else search.best
    weight = None if search.best is None else graph.total(edge_ids)
    bound = None if search.bound == math.inf else problem.weight_bound(_least_cost(search))
    gap = _gap(search)
    if graph.unit.rounded and weight is not None and bound is not None:
        gap = abs(float(weight) - float(bound))
    return Result(
        status=_status(search),
        weight=weight,
        bound=bound,
        gap=gap,
        edge_ids=tuple(edge_ids.tolist()),
        edges=graph.named_edges(edge_ids),
        stats=search.stats,
        certificate=_certificate(search),
        certified=search.certified,
        reason=_reason(search, cause),
        triangles=_triangles(search),
        _graph=graph,
    )


def _least_cost(search: Search) -> int:
    """The bound; before there is one, what the heaviest weight allows."""
    if search.bound > -math.inf:
        return int(search.bound)
    problem = search.problem
    if isinstance(problem.graph, Points) and not problem.maximize:
        return 0
    return -problem.graph.weight_ceiling * problem.most_edges


def _gap(search: Search) -> Number | None:
    problem = search.problem
    if search.best is None:
        return None
    rounding = Fraction(problem.most_edges, 2) if problem.graph.unit.rounded else 0
    return problem.graph.unit.value(int(search.best_cost) - _least_cost(search) + rounding)


def _status(search: Search) -> Status:
    if search.best is None:
        return Status.INFEASIBLE if search.closed else Status.UNKNOWN
    return Status.OPTIMAL if search.closed else Status.FEASIBLE


def _reason(search: Search, cause: str | None) -> str:
    if cause is not None:
        return cause
    proof = "the checker accepted the proof" if search.certified else _PROOFS[str(search.claimant)]
    unit = search.problem.graph.unit
    if search.best is None:
        return f"no edge set meets the degrees and avoids the triangles; {proof}"
    if unit.rounded:
        return f"{proof}, for weights rounded to multiples of {float(unit.step):g}"
    return proof


def _certificate(search: Search) -> Certificate | None:
    problem, duals = search.problem, search.duals
    if duals is None:
        return None
    return Certificate(
        claim="infeasible" if duals.ray else "optimal" if search.certified else "bound",
        vertex_count=problem.graph.vertex_count,
        edge_count=problem.graph.edge_count,
        factor=problem.factor,
        maximize=problem.maximize,
        step=str(problem.graph.unit.step),
        solution=search.best,
        weight=None if search.best is None else problem.sign * int(search.best_cost),
        bound=None if duals.ray else problem.sign * int(round_up(search.proved)),
        duals=duals,
    )


def _triangles(search: Search) -> tuple[tuple[Hashable, ...], ...]:
    if search.duals is None:
        return ()
    graph = search.problem.graph
    vertices = corners(graph.ends(search.duals.triangles))
    vertices.sort(axis=1)
    return tuple(zip(*(map(graph.labels.__getitem__, c) for c in vertices.T.tolist()), strict=True))
