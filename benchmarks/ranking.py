"""Time the best solutions of several problems, as a ratio to one solve.

python benchmarks/ranking.py --vertices 1000 --count 100
"""

import argparse
import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from families import nearest_neighbours, uniform

import trifree

_REPEATS = 9
_LIGHTEST_FACTOR = {"factor": True, "maximize": False}


def problems(size: int) -> Iterator[tuple[str, object, dict[str, Any]]]:
    rng = np.random.default_rng(0)
    points, ends = uniform(size, rng), rng.integers(size, size=(5 * size, 2))
    yield "points, all pairs", trifree.from_points(points), _LIGHTEST_FACTOR
    yield "points, ten nearest", nearest_neighbours(points, 10), _LIGHTEST_FACTOR
    costs = rng.integers(10**4, size=(size // 2, size // 2))
    yield "assignment", trifree.from_biadjacency(costs), _LIGHTEST_FACTOR
    yield "random, unweighted", ends, {}
    for top in (100, 10**6):
        weights = rng.integers(top, size=len(ends))
        yield f"random, weights below {top:,}", np.column_stack([ends, weights]), {}


def ratio_to_one_solve(graph: object, b: int, problem: dict[str, Any], count: int) -> float:
    times = []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        trifree.solve(graph, b, **problem)
        times.append(time.perf_counter() - start)
    start = time.perf_counter()
    results = list(islice(trifree.solutions(graph, b, **problem), count))
    seconds = time.perf_counter() - start
    assert len({result.edge_ids for result in results}) == count
    return seconds / float(np.median(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=1000)
    parser.add_argument("--count", type=int, default=100)
    options = parser.parse_args()
    print("| graph | b = 1 | b = 2 |\n|---|---|---|")
    for name, graph, problem in problems(options.vertices):
        ratios = (f"{ratio_to_one_solve(graph, b, problem, options.count):,.0f}" for b in (1, 2))
        print(f"| {name} | {' | '.join(ratios)} |", flush=True)


if __name__ == "__main__":
    main()
