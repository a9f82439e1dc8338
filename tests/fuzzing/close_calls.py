"""Small problems in which a last digit or a row's id decides, judged by listing every solution.

``soak.py --close-calls`` runs them.
"""

import itertools
import json
import math
import random
import re
import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import oracles
import pandas as pd

import trifree

Problem = dict[str, Any]
Case = tuple[Problem, Problem]
"""The arguments for the oracles, and those for trifree."""

_TIME_LIMIT, _LISTED, _OUTLIER = 60, 3, 1e15
_ACCEPTED = "the checker accepted the proof"
_WORDS = {"mip": "the MIP solver's", "branching": "exact branching"}


def _with_constraints(problem: Problem) -> Case:
    arguments = {key: value for key, value in problem.items() if key != "side"}
    exact = [(u, v, Fraction(weight)) for u, v, weight in problem["graph"]]
    constraints = [trifree.Constraint(*row) for row in problem.get("side", ())]
    return problem | {"graph": exact}, arguments | {"constraints": constraints}


def _pairs(rng: random.Random, vertices: int, count: int) -> list[tuple[int, int]]:
    """Distinct ones, with a ring among them."""
    ring = {(v, v + 1) for v in range(vertices - 1)} | {(0, vertices - 1)}
    others = sorted(set(itertools.combinations(range(vertices), 2)) - ring)
    return sorted([*ring, *rng.sample(others, min(count - vertices, len(others)))])


def near_ties(rng: random.Random) -> Case:
    """Long floats under a budget, of which many sums are equal or nearly so."""
    count = rng.randint(5, 9)
    is_knapsack = rng.random() < 0.6
    pairs = [(2 * i, 2 * i + 1) for i in range(count)] if is_knapsack else _pairs(rng, 6, count + 5)
    sizes, noise = [rng.randint(2, 9) for _ in pairs], 10.0 ** rng.choice([-99, -9, -8, -7, -6])
    weights = [math.pi * size + noise * rng.random() for size in sizes]
    if rng.random() < 0.3:
        weights = [math.sqrt(rng.choice([2, 3, 5])) for _ in pairs]
    maximize, limit = rng.random() < 0.7, rng.randint(10, 28)
    if not maximize and rng.random() < 0.4:
        weights[rng.randrange(len(pairs))] = _OUTLIER
    problem = {"graph": [(*pair, weight) for pair, weight in zip(pairs, weights, strict=True)]}
    problem["b"] = (2 * count * [1]) if is_knapsack else 6 * [2]
    problem["side"] = [(dict(enumerate(sizes)), *((None, limit) if maximize else (limit, None)))]
    return _with_constraints(problem | {"factor": False, "maximize": maximize, "triangles": "all"})


def parallel_rows(rng: random.Random) -> Case:
    """Rows of large coefficients that differ in their last digit, and are tight at one solution."""
    pairs, unit = _pairs(rng, 8, rng.randint(16, 20)), 10 ** rng.choice([4, 5, 6, 6, 6, 7, 9])
    rows = [(u, v, 10**5 * rng.randint(0, 3) + rng.randint(0, 2)) for u, v in pairs]
    problem = {"graph": rows, "b": 8 * [2], "factor": True, "maximize": True, "triangles": "all"}
    chosen, side = rng.choice(list(oracles.every_solution(problem))), []
    leading = [unit * rng.randint(1, 3) for _ in pairs]
    for kind in rng.sample(range(3), rng.randint(2, 3)):
        terms = {edge: value + rng.randint(0, 3) for edge, value in enumerate(leading)}
        total = sum(map(terms.get, chosen)) + rng.choice([0, 0, 0, 0, 1, -1])
        side.append((terms, *[(total, total), (None, total), (total, None)][kind]))
    return _with_constraints(problem | {"side": side})


def mirrored_table(rng: random.Random) -> Case:
    """A pandas table with each edge both ways. Either row may name an edge."""
    rows = [(u, v, rng.randint(-3, 20)) for u, v in _pairs(rng, 6, rng.randint(7, 11))]
    sizes, edges = [rng.randint(0, 9) for _ in rows], range(len(rows))
    listed = [(edge, way) for edge in edges for way in (1, -1)]
    rng.shuffle(listed)
    cells = [(*rows[edge][:2][::way], rows[edge][2], sizes[edge]) for edge, way in listed]
    table = pd.DataFrame(cells, columns=["source", "target", "weight", "size"])

    def ids(chosen: Sequence[int]) -> list[int]:
        return [listed.index((edge, rng.choice([1, -1]))) for edge in chosen]

    forbidden, required, *some = rng.sample(edges, 5)
    budget, terms = rng.randint(8, 30), [rng.randint(-3, 3) for _ in some]
    side = [(dict(enumerate(sizes)), None, budget), (dict.fromkeys(some[:2], 1), 1, None)]
    side.append((dict(zip(some, terms, strict=True)), -1, 3))
    shared = {"b": 6 * [2], "factor": rng.random() < 0.2, "maximize": True, "triangles": "all"}
    problem = {"graph": rows, "forbidden_edges": [forbidden], "required_edges": [required]}
    constraints = [
        trifree.Constraint("size", upper=budget),
        trifree.Constraint(ids(some[:2]), lower=1),
        trifree.Constraint(dict(zip(ids(some), terms, strict=True)), -1, 3),
    ]
    arguments = {"graph": table, "constraints": constraints, "forbidden_edges": ids([forbidden])}
    problem |= {"side": side, "edge_of": [edge for edge, _ in listed]}
    return problem | shared, arguments | shared | {"required_edges": ids([required])}


def listing(rng: random.Random) -> Case:
    """For ``solutions``: near ties, or any small problem with constraints."""
    if rng.random() < 0.4:
        return near_ties(rng)
    seed = rng.randrange(10**9)
    problem = oracles.random_problem(seed, rng.randint(4, 7))
    problem = oracles.with_limits(problem, seed) if rng.random() < 0.3 else problem
    return _with_constraints(oracles.with_side_rows(problem, seed))


KINDS = near_ties, parallel_rows, mirrored_table, listing


def examine(seed: int, methods: Sequence[str]) -> tuple[list[str], str]:
    """The faults found, and a word on how the case ended. Half the cases use the first method."""
    rng, kind = random.Random(f"close {seed}"), KINDS[seed % len(KINDS)]
    problem, arguments = kind(rng)
    method, exact = rng.choice([methods[0], rng.choice(methods)]), rng.random() < 0.25
    options = {"method": method, "exact": exact, "time_limit": _TIME_LIMIT}
    try:
        with warnings.catch_warnings(record=True, action="always") as warned:
            if kind is listing:
                results = list(itertools.islice(trifree.solutions(**arguments, **options), _LISTED))
            else:
                results = [trifree.solve(**arguments, **options)]
            faults = [x for result in results for x in disagreements(result, arguments)]
    except Exception as error:
        return [f"{method}: {error!r}"], ""
    if any(result.status == "unknown" for result in results):
        return [f"{method}: no answer within {_TIME_LIMIT} s"], ""
    found = [result for result in results if result.status != "infeasible"]
    steps = [step for x in warned for step in re.findall(r"multiples of (\S+),", str(x.message))]
    coarse_step = max(map(Fraction, steps), default=0)
    faults += _misjudged(problem, found, _LISTED if kind is listing else 1, coarse_step)
    if exact and any(result.trusted_solver == "mip" for result in results):
        faults.append("exact=True has taken SCIP's word")
    proof = "no solution" if not found else found[0].trusted_solver or "certified"
    return [f"{method}: {fault}" for fault in faults], f"{kind.__name__}, {proof}"


def _misjudged(
    problem: Problem, results: list[Any], count: int, coarse_step: Fraction
) -> Iterator[str]:
    """Each must be the next best, but for the rounding that it names.

    For a solution that uses an outlier, a warning names a coarser step.
    """
    weights, sign = oracles.every_solution(problem), -1 if problem["maximize"] else 1
    expected = sorted(sign * weight for weight in weights.values())[:count]
    if len(results) != len(expected):
        yield f"{len(results)} solutions, not {len(expected)}"
    edge_of, first = problem.get("edge_of", range(len(problem["graph"]))), None
    for result, cost in zip(results, expected, strict=False):
        edges = tuple(sorted(edge_of[edge] for edge in result.edge_ids))
        if (weight := weights.pop(edges, None)) is None:
            yield f"the edges {edges} are no solution, or come twice"
            continue
        own = sorted(problem["graph"][edge][2] for edge in edges)
        first = own if first is None else first
        is_rounded = "rounded" in results[0].reason
        rounding = len(problem["graph"]) * Fraction(result.certificate.step) if is_rounded else 0
        if sign * weight - cost > rounding + len(own) * coarse_step * (cost >= _OUTLIER):
            yield f"the weight {float(weight)!r} comes where {float(sign * cost)!r} should"
        if sign * Fraction(result.bound) > expected[0]:
            yield f"the bound {result.bound} passes the optimum"
        is_tie = own == first
        is_worse = sign * weight - expected[0] > rounding
        if (is_tie or is_worse) and result.status != ("optimal" if is_tie else "feasible"):
            yield f"the weight {float(weight)!r} is called {result.status}"


def disagreements(result: Any, arguments: Problem) -> Iterator[str]:
    """Where ``status``, ``certified``, ``trusted_solver`` or ``reason`` contradict ``verify``."""
    is_settled, solver = result.status in ("optimal", "infeasible"), result.trusted_solver
    if result.certified != (is_settled and solver is None):
        yield f"{result.status} on the word of {solver}, yet certified is {result.certified}"
    if result.status == "optimal" and result.reason.startswith(_ACCEPTED) != result.certified:
        yield f"certified is {result.certified}, as {result.reason}"
    if is_settled and solver and _WORDS[solver] not in result.reason:
        yield f"{solver} is trusted, yet {result.reason}"
    if result.certificate is None:
        yield from ["certified without a certificate"] * result.certified
        return
    verdict = trifree.verify(certificate=json.loads(json.dumps(result.to_dict())), **arguments)
    if verdict.claim != (result.status if result.certified else "bound"):
        yield f"{result.status}, certified is {result.certified}, but the checker says {verdict}"
    is_uncounted = arguments.get("cardinality") == "max" and result.gap is None
    if bool(verdict.unproved) != (solver is not None) and not (is_uncounted and not is_settled):
        yield f"the trusted solver is {solver}, and unproved are {verdict.unproved}"
    if verdict.bound != (result.proved_bound if solver else result.bound):
        yield f"the bound is {result.bound}, but the checker says {verdict}"
