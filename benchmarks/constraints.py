"""Time degree ranges and cardinalities beside a plain matching, and reviewers beside a flow.

python benchmarks/constraints.py --edges 1000000 --reviewers 5000
"""

import argparse
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

import trifree

_REPEATS = 3
_PER_PAPER, _LEAST_LOAD, _MOST_LOAD = 3, 2, 6


def timed(graph: object, **problem: Any) -> tuple[float, trifree.Result]:
    """The median time of a certified optimum."""
    times = []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        result = trifree.solve(graph, triangles=None, **problem)
        times.append(time.perf_counter() - start)
        assert (result.status, result.certified) == ("optimal", True)
    return float(np.median(times)), result


def compare_with_plain(edge_count: int, b: int) -> str:
    """A random graph of mean degree 4b, at least 10, with a cycle through all its vertices."""
    rng, count = np.random.default_rng(b), 2 * edge_count // max(4 * b, 10)
    ends = rng.integers(count, size=(edge_count, 2))
    ends[:count] = np.column_stack([np.arange(count), np.roll(np.arange(count), 1)])
    rows = np.column_stack([ends, rng.integers(1, 10**6, size=edge_count)])
    plain, result = timed(rows, b=b)
    size = len(result.edges)
    variants: list[dict[str, Any]] = [
        {"min_degree": rng.integers(min(b, 3) + 1, size=count)},
        {"cardinality": size // 2},
        {"cardinality": (size + count * b // 2) // 2 - 10},
        {"cardinality": "max"},
    ]
    ratios = (f"{timed(rows, b=b, **variant)[0] / plain:.1f}" for variant in variants)
    return f"| {b} | {plain:.2f} | {' | '.join(ratios)} |"


def score_tables(size: int) -> Iterator[tuple[str, NDArray[np.int64]]]:
    rng = np.random.default_rng(0)
    yield "uniform", rng.integers(10**4, size=(size, size))
    papers, reviewers = rng.dirichlet(np.full(20, 0.3), size=(2, size))
    yield "shared topics", (10**4 * papers @ reviewers.T).astype(np.int64)
    yield "bids of 0 to 4", rng.choice(5, size=(size, size), p=[0.97, 0.02, 0.007, 0.002, 0.001])


def min_cost_flow(scores: NDArray[np.int64]) -> tuple[float, int]:
    """The seconds of the solve alone, and the best total. Loads beyond the least go to a sink."""
    size, flow = len(scores), SimpleMinCostFlow()
    papers, reviewers = np.divmod(np.arange(size * size), size)
    flow.add_arcs_with_capacity_and_unit_cost(
        papers, size + reviewers, np.ones_like(papers), -scores.ravel()
    )
    spare = np.full(size, _MOST_LOAD - _LEAST_LOAD)
    flow.add_arcs_with_capacity_and_unit_cost(
        size + np.arange(size), np.full(size, 2 * size), spare, np.zeros_like(spare)
    )
    supplies = np.repeat([_PER_PAPER, -_LEAST_LOAD], size)
    flow.set_nodes_supplies(np.arange(2 * size + 1), np.append(supplies, -supplies.sum()))
    start = time.perf_counter()
    assert flow.solve() == flow.OPTIMAL
    return time.perf_counter() - start, -flow.optimal_cost()


def compare_with_flow(name: str, scores: NDArray[np.int64]) -> str:
    start = time.perf_counter()
    graph = trifree.from_biadjacency(scores)
    result = trifree.solve(
        graph,
        graph.by_side(_PER_PAPER, _MOST_LOAD),
        min_degree=graph.by_side(_PER_PAPER, _LEAST_LOAD),
    )
    ours = time.perf_counter() - start
    theirs, total = min_cost_flow(scores)
    assert (result.weight, result.certified) == (total, True)
    return f"| {name} | {theirs:.1f} | {ours:.1f} | {ours / theirs:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--reviewers", type=int, default=5000)
    options = parser.parse_args()
    print(
        '| b | plain, seconds | ranges | half the edges | nearly all | "max" |\n' + "|---" * 6 + "|"
    )
    for b in (1, 2, 5):
        print(compare_with_plain(options.edges, b), flush=True)
    print("\n| scores | flow, seconds | trifree, seconds | ratio |\n|---|---|---|---|")
    for name, scores in score_tables(options.reviewers):
        print(compare_with_flow(name, scores), flush=True)


if __name__ == "__main__":
    main()
