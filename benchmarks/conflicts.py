"""Lightest factors of points with all triangles forbidden, where conflicts abound.

python benchmarks/conflicts.py crowds    b = 3 to 5, beside MIP solvers at equal time limits
python benchmarks/conflicts.py large-b   b = 4 to 10: the gap that the certificate leaves
python benchmarks/conflicts.py early     how soon a large 2-factor has a good solution
python benchmarks/conflicts.py million   the same on all pairs of a million points, in two minutes
"""

import argparse
import sys
import time
from collections.abc import Sequence

import numpy as np
from families import nearest_neighbours, uniform
from instances import Case
from measure import Row, measure
from scale import peak_megabytes, timed
from tables import MIP_SOLVERS, contradictions

import trifree

_LEAST_FACTOR = {"factor": True, "maximize": False}
_TIME_ALLOWED = 5


def crowds(sizes: list[int], limit: float) -> list[str]:
    print("| points | b | auto | best peer | weight against it | seconds against it |")
    faults = []
    for case in (Case("crowd", "all", size, b) for b in (3, 4, 5) for size in sizes):
        ours, *peers = rows = [measure(case, name, limit) for name in ("auto", *MIP_SOLVERS)]
        faults += contradictions(rows, maximize=False)
        best = min(
            peers, key=lambda row: (row.status != "optimal", row.weight or np.inf, row.seconds)
        )
        excess = f"{ours.weight / best.weight - 1:+.2%}" if ours.weight and best.weight else ""
        both_proved = ours.status == best.status == "optimal"
        ratio = f"{(ours.seconds or 0) / (best.seconds or 1):.2f}" if both_proved else ""
        peer = f"{best.solver}, {_ending(best)}" if best.weight else "no solution"
        print(
            f"| {case.size:,} | {case.b} | {_ending(ours)} | {peer} | {excess} | {ratio} |",
            flush=True,
        )
    return faults


def _ending(row: Row) -> str:
    if row.status == "optimal":
        return f"optimal in {row.seconds:.2g} s"
    if row.weight and row.bound:
        return f"gap {1 - row.bound / row.weight:.2%}"
    return row.status


def large_b(limit: float, seed: int) -> None:
    print("| points | b | gap to the certificate's bound |")
    for size, b in ((200, 4), (200, 5), (200, 8), (2000, 5)):
        rows = nearest_neighbours(uniform(size, np.random.default_rng([seed, size, b])), 3 * b)
        result = trifree.solve(rows, b, time_limit=limit, **_LEAST_FACTOR)
        bound = trifree.verify(rows, result, b, **_LEAST_FACTOR).bound
        print(f"| {size:,} | {b} | {1 - bound / result.weight:.2%} |", flush=True)
    graph = trifree.from_points(np.random.default_rng(seed).normal(size=(4000, 48)))
    plain = min(
        timed(lambda: trifree.solve(graph, 10, triangles=None, **_LEAST_FACTOR))[0]
        for _ in range(3)
    )
    gaps = _gaps(trifree.solve(graph, 10, time_limit=limit, **_LEAST_FACTOR).stats.history)
    print(f"4,000 vectors, b = 10: {plain:.2f} s with triangles allowed")
    print(f"a gap of {gaps[0][1]:.1%} after {gaps[0][0]:.2f} s, and {gaps[-1][1]:.2%} in the end")


def early(size: int) -> None:
    print(
        "| neighbours | nothing forbidden, seconds | time to a gap of 1%, as a ratio | last gap |"
    )
    points = np.random.default_rng(size).random((size, 2)) * 1e6
    for neighbours in (6, 10):
        rows, start = nearest_neighbours(points, neighbours), time.perf_counter()
        trifree.solve(rows, triangles=None, **_LEAST_FACTOR)
        plain = time.perf_counter() - start
        history = trifree.solve(
            rows, time_limit=_TIME_ALLOWED * plain, **_LEAST_FACTOR
        ).stats.history
        gaps = _gaps(history)
        first = next((f"{elapsed / plain:.1f}" for elapsed, gap in gaps if gap <= 0.01), "never")
        print(f"| {neighbours} | {plain:.2f} | {first} | {gaps[-1][1] if gaps else 1:.2%} |")


def million(size: int) -> None:
    graph = trifree.from_points(uniform(size, np.random.default_rng(0)), "EUC_2D")
    gaps = _gaps(trifree.solve(graph, time_limit=120, **_LEAST_FACTOR).stats.history)
    for share in (0.01, 0.001):
        first = next((f"{elapsed:.0f} s" for elapsed, gap in gaps if gap <= share), "never")
        print(f"within {share:.1%}: {first}")
    print(f"last gap {gaps[-1][1]:.4%}, {peak_megabytes():,} MB")


def _gaps(history: Sequence[trifree.Progress]) -> list[tuple[float, float]]:
    return [(h.elapsed, h.gap / h.best) for h in history if h.gap is not None and h.best]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=["crowds", "large-b", "early", "million"])
    parser.add_argument("--sizes", type=int, nargs="+")
    parser.add_argument("--limit", type=float, default=15, help="seconds for each run with b > 2")
    parser.add_argument("--seed", type=int, default=0, help="for large-b")
    options = parser.parse_args()
    if options.suite == "large-b":
        large_b(options.limit, options.seed)
        return 0
    if options.suite == "early":
        early((options.sizes or [100_000])[0])
        return 0
    if options.suite == "million":
        million((options.sizes or [1_000_000])[0])
        return 0
    faults = crowds(options.sizes or [200, 400, 2000], options.limit)
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
