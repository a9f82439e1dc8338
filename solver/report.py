"""Turn the state of a search into what the user sees: progress reports and the result."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction

from trifree.certificate.certificate import Certificate
from trifree.graphs.unit import Number
from trifree.methods.search import Search, round_up
from trifree.reductions.arrays import IntArray, no_ids
from trifree.reductions.patterns import corners
from trifree.rescaling import Attempt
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


def result_of(
    attempts: Sequence[Attempt], infeasibility: str | None = None, stop: str | None = None
) -> Result:
    """The result of the attempt that leaves the least gap.

    Args:
        infeasibility: Why there is no solution, if the cause is simple.
        stop: Why the run ended early, if it did.
    """
    attempt = attempts[0] if len(attempts) == 1 else min(reversed(attempts), key=_true_gap)
    search = attempt.search
    graph, status = search.problem.graph, _status(search)
    settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
    certified = settled and all(part.certified for part in attempt.searches)
    # Without checkable duals for the remainder, capped costs prove nothing.
    provable = attempt if attempt.searches[-1].certified or not attempt.remainder else attempts[0]
    edge_ids = no_ids() if search.best is None else search.best
    weight, bound = _weight_and_bound(search)
    gap = _gap(search)
    if graph.unit.rounded and weight is not None and bound is not None:
        gap = abs(float(weight) - float(bound))
    return Result(
        status=status,
        weight=weight,
        bound=bound,
        gap=gap,
        edge_ids=tuple(edge_ids.tolist()),
        edges=graph.named_edges(edge_ids),
        stats=search.stats,
        certificate=_certificate(provable, search.best, certified),
        certified=certified,
        reason=(infeasibility or _proof(attempt)) if settled else (stop or _too_coarse(search)),
        triangles=_triangles(provable.search),
        _graph=attempts[0].search.problem.graph,
    )


def _weight_and_bound(search: Search) -> tuple[Number | None, Number | None]:
    problem = search.problem
    weight = None if search.best is None else problem.graph.total(search.best)
    return weight, None if search.bound == math.inf else problem.weight_bound(_least_cost(search))


def _true_gap(attempt: Attempt) -> float:
    weight, bound = _weight_and_bound(attempt.search)
    return math.inf if weight is None or bound is None else abs(float(weight) - float(bound))


def _least_cost(search: Search) -> int:
    """The bound; before there is one, what the heaviest weight allows."""
    if search.bound > -math.inf:
        return int(search.bound)
    problem = search.problem
    if problem.largest_gain == 0:
        return 0
    return -problem.graph.weight_ceiling * problem.most_edges


def _gap(search: Search) -> Number | None:
    problem, unit = search.problem, search.problem.graph.unit
    if search.best is None:
        return None
    rounding = Fraction(problem.most_edges, 2) if unit.rounded else 0
    return unit.value(int(search.best_cost) - _least_cost(search) + rounding)


def _status(search: Search) -> Status:
    if search.best is None:
        return Status.INFEASIBLE if search.closed else Status.UNKNOWN
    proved = search.closed and search.problem.rounding_is_negligible(search.best)
    return Status.OPTIMAL if proved else Status.FEASIBLE


def _proof(attempt: Attempt) -> str:
    """What a status of optimal or infeasible rests on."""
    search = attempt.search
    claimants = [str(part.claimant) for part in attempt.searches if not part.certified]
    proof = (
        _PROOFS["mip" if "mip" in claimants else "branching"]
        if claimants
        else "the checker accepted the proof"
    )
    problem, unit = search.problem, search.problem.graph.unit
    if search.best is None:
        return f"no edge set meets the degrees and avoids the triangles; {proof}"
    if unit.rounded:
        proof += f", for weights rounded to multiples of {float(unit.step):g}"
    is_empty = len(search.best) == len(problem.required)
    if is_empty and not problem.factor and problem.most_edges and problem.largest_gain == 0:
        proof += (
            f"; no {'further ' if len(search.best) else ''}edge is chosen, as none would "
            f"{'raise' if problem.maximize else 'lower'} the weight and degrees may stay below b: "
            "factor=True (--factor) makes them equal b"
        )
    return proof


def _too_coarse(search: Search) -> str:
    return (
        "huge weights that offset each other force a rounding to multiples of "
        f"{float(search.problem.graph.unit.step):g}, too coarse to prove the solution optimal"
    )


def _certificate(
    attempt: Attempt, solution: IntArray | None, certified: bool
) -> Certificate | None:
    search = attempt.search
    problem, duals = search.problem, search.duals
    if duals is None:
        return None
    return Certificate(
        claim="infeasible" if duals.ray else "optimal" if certified else "bound",
        vertex_count=problem.graph.vertex_count,
        edge_count=problem.graph.edge_count,
        factor=problem.factor,
        maximize=problem.maximize,
        step=str(problem.graph.unit.step),
        solution=solution,
        weight=None if solution is None else problem.sign * problem.cost(solution),
        bound=None if duals.ray else problem.sign * int(round_up(search.proved)),
        duals=duals,
        capped=problem.graph.unit.rule is not None,
        remainder_duals=None if attempt.remainder is None else attempt.remainder.duals,
    )


def _triangles(search: Search) -> tuple[tuple[Hashable, ...], ...]:
    if search.duals is None:
        return ()
    graph = search.problem.graph
    vertices = corners(graph.ends(search.duals.triangles))
    vertices.sort(axis=1)
    return tuple(zip(*(map(graph.labels.__getitem__, c) for c in vertices.T.tolist()), strict=True))
