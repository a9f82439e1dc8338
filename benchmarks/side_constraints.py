"""Time problems with side constraints beside HiGHS, SCIP and CP-SAT, and tours by lazy rows.

python benchmarks/side_constraints.py budgets --limit 80
python benchmarks/side_constraints.py many --limit 20 --peers highs
python benchmarks/side_constraints.py tours --tsplib DIRECTORY
"""

import argparse
import runpy
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import families
import numpy as np
from peers import PEERS, Answer
from scipy import sparse
from scipy.optimize import LinearConstraint

import trifree

Problem = dict[str, Any]

_SHARE_OF_FREE_USE = 0.8
_MOST_CITIES = 200


def _near_factor(count: int, b: int, rng: families.Rng) -> tuple[Problem, families.Array]:
    points = families.uniform(count, rng)
    rows = families.nearest_neighbours(points, 10)
    return {"graph": rows, "b": b, "factor": True, "maximize": False, "triangles": "all"}, points


def _with_budgets(problem: Problem, matrix: Any, share: float = _SHARE_OF_FREE_USE) -> Problem:
    """Each row may use a share of what it uses in the optimum without rows."""
    used = matrix[:, list(trifree.solve(**problem).edge_ids)].sum(axis=1)
    return problem | {"constraints": [LinearConstraint(matrix, ub=np.floor(share * used))]}


def _grouped(groups: families.Array, values: families.Array) -> sparse.csr_array:
    return sparse.csr_array((values, (groups, np.arange(len(groups)))))


def budgets(count: int, b: int, rows: int, rng: families.Rng) -> Problem:
    """Every edge costs up to 99 of each budget."""
    problem, _ = _near_factor(count, b, rng)
    return _with_budgets(problem, rng.integers(100, size=(rows, len(problem["graph"]))))


def unweighted(count: int, rows: int, rng: families.Rng) -> Problem:
    """The most edges of a 2-matching of points with their four nearest, under some budgets."""
    graph = families.nearest_neighbours(families.uniform(count, rng), 4)
    graph[:, 2] = 1
    problem = {"graph": graph, "b": 2, "factor": False, "maximize": True, "triangles": "all"}
    return _with_budgets(problem, rng.integers(100, size=(rows, len(graph))))


def districts(count: int, b: int, side: int, rng: families.Rng) -> Problem:
    """A budget for each square of a grid."""
    problem, points = _near_factor(count, b, rng)
    squares = (side * points[problem["graph"][:, 0]] // 1e6).astype(np.int64) @ [side, 1]
    return _with_budgets(problem, _grouped(squares, rng.integers(100, size=len(squares))), 0.9)


def colours(count: int, b: int, rows: int, rng: families.Rng) -> Problem:
    """Each edge has a random colour, and no colour may have much more than its share."""
    problem, _ = _near_factor(count, b, rng)
    drawn = rng.integers(rows, size=len(problem["graph"]))
    quota = LinearConstraint(_grouped(drawn, np.ones_like(drawn)), ub=count * b // 2 // rows + 1)
    return problem | {"constraints": [quota]}


def reviewers(papers: int, count: int, with_pages: bool, rng: families.Rng) -> Problem:
    """Three reviewers for each paper, one of them senior; and perhaps limits on their pages."""
    topics = rng.dirichlet(np.full(20, 0.3), size=papers + count)
    scores = (10**4 * topics[:papers] @ topics[papers:].T).astype(np.int64)
    paper, reviewer = np.divmod(np.arange(papers * count), count)
    rows = [LinearConstraint(_grouped(paper, 1 * (reviewer < 0.35 * count)), lb=1)]
    if with_pages:
        pages = rng.integers(8, 40, papers)
        rows.append(
            LinearConstraint(_grouped(reviewer, pages[paper]), ub=3.3 * pages.sum() // count)
        )
    return {
        "graph": np.column_stack([paper, papers + reviewer, scores.ravel()]),
        "b": np.repeat([3, 4 * papers // count], [papers, count]),
        "min_degree": np.repeat([3, 0], [papers, count]),
        "factor": False,
        "maximize": True,
        "triangles": None,
        "constraints": rows,
    }


SUITES: dict[str, dict[str, Callable[[families.Rng], Problem]]] = {
    "budgets": {
        f"{count:,} vertices, b = {b}": partial(budgets, count, b, 1)
        for count in (2000, 10_000)
        for b in (1, 2)
    },
    "many": {
        "5 budgets, b = 1": partial(budgets, 2000, 1, 5),
        "5 budgets, b = 2": partial(budgets, 2000, 2, 5),
        "5 budgets, unweighted": partial(unweighted, 200, 5),
        "800 papers": partial(reviewers, 800, 300, False),
        "800 papers, 300 page limits": partial(reviewers, 800, 300, True),
        "225 districts, b = 2": partial(districts, 2000, 2, 15),
        "49 districts, b = 1": partial(districts, 500, 1, 7),
        "200 papers, 75 page limits": partial(reviewers, 200, 75, True),
        "100 colours, b = 2": partial(colours, 300, 2, 100),
        "300 colours, b = 1": partial(colours, 2000, 1, 300),
    },
}


def _ours(problem: Problem, limit: float) -> Answer:
    start = time.perf_counter()
    result = trifree.solve(**problem, time_limit=limit)
    return Answer(result.status, time.perf_counter() - start, result.weight, result.bound)


def _cell(answer: Answer, bound: int) -> str:
    """The seconds to a proof, or else the solution's distance from our bound."""
    if answer.weight is None:
        return "no solution"
    gap = abs(answer.weight - bound) / abs(bound)
    return f"{answer.seconds:.1f} s" if answer.status == "optimal" else f"{gap:.4%}"


def compare(suite: str, peers: list[str], limit: float, seed: int) -> None:
    print(f"| problem | trifree | {' | '.join(peers)} |\n" + "|---" * (2 + len(peers)) + "|")
    for name, make in SUITES[suite].items():
        problem = make(np.random.default_rng(seed))
        answers = [_ours(problem, limit), *(PEERS[peer](problem, limit) for peer in peers)]
        assert len({answer.weight for answer in answers if answer.status == "optimal"}) <= 1
        cells = (_cell(answer, answers[0].bound) for answer in answers)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def tours(folder: Path, limit: float) -> None:
    """The program in examples/, on each TSPLIB file of up to 200 cities."""
    shortest_tour = runpy.run_path(Path(__file__).parents[1] / "examples/tour.py")["shortest_tour"]
    for path in sorted(folder.glob("*.tsp")):
        if (graph := trifree.read(path)).vertex_count <= _MOST_CITIES:
            start = time.perf_counter()
            result = shortest_tour(graph, time_limit=limit)
            seconds = time.perf_counter() - start
            print(f"{path.stem} {result.status} {result.weight} {seconds:.1f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suite", choices=[*SUITES, "tours"])
    parser.add_argument("--peers", nargs="*", default=["highs", "scip", "cp-sat"])
    parser.add_argument("--limit", type=float, default=80)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--tsplib", type=Path)
    options = parser.parse_args()
    if options.suite == "tours":
        tours(options.tsplib, options.limit)
    else:
        compare(options.suite, options.peers, options.limit, options.seed)


if __name__ == "__main__":
    main()
