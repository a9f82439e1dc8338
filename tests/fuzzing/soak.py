"""Run seeded problems through every method, the checker and an independent MIP.

python tests/fuzzing/soak.py --count 100000
python tests/fuzzing/soak.py --count 1000 --mid-sized
python tests/fuzzing/soak.py --count 10000 --side
python tests/fuzzing/soak.py --count 10000 --dense
python tests/fuzzing/soak.py --count 10000 --girth
python tests/fuzzing/soak.py --count 10000 --close-calls

A disagreement is printed, shrunk if possible, and makes the exit code 1. A run that reaches its
time limit is counted as "feasible" or "unknown", and only its bound is judged.
"""

import argparse
import itertools
import math
import random
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import trifree

sys.path.append(str(Path(__file__).parents[1]))
import close_calls
import oracles

METHODS = ("auto", "lp", "mip")
Problem = dict[str, Any]

_TIME_LIMIT = 10
_FACTORS = 8 * [1] + [10**12 + 1, 10**7 + 19, Decimal("0.001"), Fraction(1, 3)]
_BRUTE_FORCE_VERTICES = 9
_TIED = 3, 4, 6, 8  # Of every 16 seeds.
_PRESENTATION = (
    "times",
    "as_matrix",
    "row_count",
    "beyond_mip",
    "beyond_brute_force",
    "long_rows",
    "exact",
    "side",
    "side_times",
    "stated",
)


def make_problem(
    seed: int, mid_sized: bool, with_side: bool = False, dense: bool = False
) -> Problem:
    """Arguments for the oracles, and how trifree is to get them, as in ``_PRESENTATION``."""
    rng = random.Random(f"soak {seed}")
    if dense:
        problem = oracles.random_dense_problem(
            seed, rng.randint(8, 11) if mid_sized else 5 + seed % 3
        )
    elif seed % 16 == 0:
        vertices = rng.randint(13, 22) if mid_sized else rng.randint(2, 6)
        problem = oracles.random_complete_problem(seed, vertices) | {"as_matrix": True}
    elif seed % 16 == 2:
        problem = oracles.random_table_problem(
            seed, rng.randint(13, 40) if mid_sized else rng.randint(2, 7)
        )
    elif seed % 16 in _TIED:
        problem = oracles.random_tied_problem(
            seed, rng.randint(30, 150) if mid_sized else rng.randint(4, 8)
        )
    elif mid_sized and seed % 2:
        problem = oracles.random_near_problem(seed, rng.randint(30, 150))
    else:
        problem = oracles.random_problem(seed, rng.randint(30, 150) if mid_sized else None)
    if rng.random() < (0.3 if dense or seed % 16 in _TIED else 0.7):
        problem = oracles.with_limits(problem, seed)
    problem["exact"], problem["beyond_brute_force"] = seed % 5 == 0, dense and mid_sized
    if with_side:
        problem = oracles.with_side_rows(problem, seed)
        problem["side_times"] = rng.choice([*_FACTORS, 10**30 + 1])
        problem["stated"] = rng.choice([0, 1, 99, 99, 99])  # The other rows are lazy.
        if not mid_sized and seed % 7 == 0:
            problem["side"] = [_with_long_numbers(row, rng) for row in problem["side"]]
            problem["beyond_mip"] = problem["long_rows"] = True
    if not mid_sized and seed % 16 == 1:
        # Huge weights that differ in the last digit. Only brute force can judge these.
        rows = problem["graph"]
        problem["graph"] = [(u, v, w * 10**12 + rng.randint(-2, 2)) for u, v, w in rows]
        return problem | {"beyond_mip": True}
    return problem | {"times": rng.choice(_FACTORS)}


def with_girth(problem: Problem, seed: int) -> Problem:
    """Up to 7, and degrees of at most 3. A larger graph has too many cycles for the MIP to list."""
    most = 7 if len(problem["b"]) <= _BRUTE_FORCE_VERTICES else 5
    girth = random.Random(f"girth {seed}").choice([1, 2, 3, 3, 4, 5, 5, 5, 6, 6, 7, 7])
    limits = {
        name: [min(x, 3) for x in problem[name]] for name in ("b", "min_degree") if name in problem
    }
    return problem | limits | {"girth": min(girth, most)}


def _with_long_numbers(row: Any, rng: random.Random) -> Any:
    """Huge coefficients and limits that differ in the last digit."""
    coefficients, *limits = row
    last = rng.randint(-2, 2)
    longer = {edge: value * 10**12 + rng.randint(-2, 2) for edge, value in coefficients.items()}
    return longer, *(None if limit is None else limit * 10**12 + last for limit in limits)


def examine(
    problem: Problem, methods: Sequence[str], time_limit: float | None = _TIME_LIMIT
) -> tuple[list[str], list[str]]:
    """The faults found, and a word on how each method ended."""
    exact = problem
    if problem.get("cardinality") == "max":
        oracle = oracles.brute_force if problem.get("beyond_mip") else oracles.plain_mip
        exact = problem | {"cardinality": oracle(**oracles.counting(problem))}
    answers = {} if problem.get("beyond_mip") else {"the MIP": oracles.plain_mip(**exact)}
    if len(problem["b"]) <= _BRUTE_FORCE_VERTICES and not problem.get("beyond_brute_force"):
        answers["brute force"] = oracles.brute_force(**problem)
    if len(set(answers.values())) > 1:
        return [f"the oracles disagree: {answers}"], []
    optimum = next(iter(answers.values()))
    faults, endings = [], []
    for method in methods:
        try:
            options = {"method": method, "exact": problem.get("exact", False)}
            options |= {"lazy": _lazy(problem), "time_limit": time_limit}
            result = trifree.solve(**_arguments(problem), **options)
            faults += [f"{method}: {fault}" for fault in _faults(problem, method, result, optimum)]
            if (
                result.status == "optimal"
                and oracles.weight_of(result.edge_ids, **exact) != optimum
            ):
                faults.append(f"{method}: the edges {result.edge_ids} are no optimal solution")
            endings.append(f"{method} {result.status}{' certified' if result.certified else ''}")
        except Exception as error:
            faults.append(f"{method}: {error!r}")
    return faults, endings


def _constraint(problem: Problem, row: Any) -> trifree.Constraint:
    (coefficients, *limits), times = row, problem["side_times"]
    terms = {edge: times * value for edge, value in coefficients.items()}
    return trifree.Constraint(terms, *(None if x is None else times * x for x in limits))


def _lazy(problem: Problem) -> Any:
    """It knows a candidate only by its pairs of vertices, so parallel edges make it return all."""
    if not (rows := problem.get("side", [])[problem.get("stated") :]):
        return None
    ids = {frozenset(row[:2]): edge for edge, row in enumerate(problem["graph"])}

    def violated(edges: Any) -> list[trifree.Constraint]:
        if len(ids) < len(problem["graph"]):
            return [_constraint(problem, row) for row in rows]
        chosen = [ids[frozenset(edge)] for edge in edges]
        return [_constraint(problem, row) for row in rows if not oracles.meets(row, chosen)][:1]

    return violated


def _arguments(problem: Problem, added: Sequence[trifree.Constraint] = ()) -> Problem:
    arguments = {k: v for k, v in problem.items() if k not in _PRESENTATION}
    stated = problem.get("side", [])[: problem.get("stated")]
    arguments["constraints"] = [*(_constraint(problem, row) for row in stated), *added]
    rows = [(u, v, w * problem.get("times", 1)) for u, v, w in problem["graph"]]
    if not (problem.get("as_matrix") or problem.get("row_count")):
        return arguments | {"graph": rows}
    # Every other forbidden edge becomes a gap in the table.
    forbidden = problem.get("forbidden_edges", [])
    arguments["forbidden_edges"], gaps = forbidden[::2], set(forbidden[1::2])
    matrix = [[0] * len(problem["b"]) for _ in problem["b"]]
    for edge, (u, v, weight) in enumerate(rows):
        matrix[u][v] = matrix[v][u] = math.inf if edge in gaps else weight
    if height := problem.get("row_count"):
        return arguments | {
            "graph": trifree.from_biadjacency([row[height:] for row in matrix[:height]])
        }
    return arguments | {"graph": trifree.from_matrix(matrix)}


def _faults(problem: Problem, method: str, result: Any, optimum: int | None) -> Iterator[str]:
    expected = None if optimum is None else optimum * problem.get("times", 1)
    settled = result.status in ("optimal", "infeasible")
    if not settled:
        sign = -1 if problem["maximize"] else 1
        if (
            result.bound is not None
            and expected is not None
            and sign * result.bound > sign * expected
        ):
            yield f"the bound {result.bound} passes the optimum {expected}"
    elif (result.weight, result.bound) != (expected, expected):
        yield f"{result!r}, but the optimum is {expected}"
    is_easy = oracles.is_edge_disjoint(problem) and "side" not in problem
    if settled and not result.certified and method != "mip" and is_easy:
        yield "no certificate for edge-disjoint triangles"
    # Digits beyond those of a row can rule out a node where no duals can.
    if (result.trusted_solver == "branching" and not problem.get("long_rows")) or (
        problem.get("exact") and result.trusted_solver == "mip"
    ):
        yield f"the bound rests on the word of {result.trusted_solver}"
    yield from close_calls.disagreements(result, _arguments(problem, result.lazy_constraints))


def shrink(problem: Problem, methods: Sequence[str]) -> Problem:
    """Take edges away, then bring weights nearer to 0, for as long as a fault remains."""
    for smaller in itertools.chain(_with_fewer_edges(problem), _with_lighter_edges(problem)):
        if examine(smaller, methods)[0]:
            return shrink(smaller, methods)
    return problem


def _with_fewer_edges(problem: Problem) -> Iterator[Problem]:
    rows = problem["graph"]
    for gone in range(len(rows)):
        smaller = problem | {
            "graph": rows[:gone] + rows[gone + 1 :],
            "as_matrix": False,
            "row_count": None,
        }
        new_ids = {edge: edge - (edge > gone) for edge in range(len(rows)) if edge != gone}
        if "triangle_edges" in problem:
            kept = [triple for triple in problem["triangle_edges"] if gone not in triple]
            smaller["triangle_edges"] = [[new_ids[edge] for edge in triple] for triple in kept]
        for name in ("required_edges", "forbidden_edges"):
            smaller[name] = [new_ids[edge] for edge in problem.get(name, ()) if edge != gone]
        if "side" in problem:
            smaller["side"] = [
                ({new_ids[edge]: value for edge, value in terms.items() if edge != gone}, *limits)
                for terms, *limits in problem["side"]
            ]
        yield smaller


def _with_lighter_edges(problem: Problem) -> Iterator[Problem]:
    rows = problem["graph"]
    for edge, (u, v, weight) in enumerate(rows):
        if weight:
            yield problem | {"graph": [*rows[:edge], (u, v, int(weight / 4)), *rows[edge + 1 :]]}


def _soak_one(options: argparse.Namespace, seed: int) -> list[str]:
    if options.close_calls:
        faults, ending = close_calls.examine(seed, options.methods)
        if faults:
            print(f"seed {seed}: {'; '.join(faults)}", flush=True)
        return ["faults" if faults else ending]
    problem = make_problem(seed, options.mid_sized, options.side, options.dense)
    problem = with_girth(problem, seed) if options.girth else problem
    faults, endings = examine(problem, options.methods)
    if not faults:
        return endings
    print(f"seed {seed}: {'; '.join(faults)}", flush=True)
    print(f"seed {seed} shrinks to {shrink(problem, options.methods)}", flush=True)
    return ["faults"]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--mid-sized", action="store_true", help="up to 150 vertices, not 9")
    parser.add_argument("--side", action="store_true", help="with stated and lazy constraints")
    parser.add_argument("--dense", action="store_true", help="near-cliques with large degrees")
    parser.add_argument("--girth", action="store_true", help="with short cycles forbidden")
    parser.add_argument("--close-calls", action="store_true", help="those of close_calls.py")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    with ProcessPoolExecutor(options.jobs) as pool:
        endings = pool.map(partial(_soak_one, options), seeds, chunksize=10)
        counts = Counter(itertools.chain.from_iterable(endings))
    for ending, count in sorted(counts.items()):
        print(f"{count:>8} {ending}")
    print(f"{options.count} problems, {counts['faults']} with faults")
    return 1 if counts["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
