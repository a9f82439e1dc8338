"""Assignments between two sets of points, and their relatives on one set.

python benchmarks/point_sets.py small large million relatives

"small" needs POT. The other suites are measured against SciPy's time for 5,000 points a side.
"""

import sys
from functools import cache, partial
from multiprocessing import TimeoutError, get_context
from typing import Any

import numpy as np
from families import CLOUDS, uniform
from scale import peak_megabytes, report, timed
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import trifree


def _clouds(name: str, size: int) -> Any:
    return CLOUDS[name](size, np.random.default_rng(1))


def _ours(name: str, size: int, metric: str = "sqeuclidean", repeats: int = 1) -> list[Any]:
    def assign() -> trifree.Result:
        graph = trifree.from_point_sets(*sets, metric)
        if len(sets[0]) == len(sets[1]):
            return trifree.solve(graph, 1, factor=True, maximize=False)
        return trifree.solve(graph, 1, min_degree=graph.by_side(1, 0), maximize=False)

    sets = _clouds(name, size)
    seconds, result = timed(assign, repeats)
    assert result.certified
    return [seconds, result.weight, peak_megabytes()]


def _scipy(name: str, size: int, metric: str) -> tuple[float, float]:
    sets = _clouds(name, size)
    return timed(lambda: (costs := cdist(*sets, metric))[linear_sum_assignment(costs)].sum())


def _pot(name: str, size: int, metric: str) -> tuple[float, float]:
    import ot

    sets = _clouds(name, size)
    return timed(lambda: size * ot.emd2([], [], cdist(*sets, metric), numItermax=10**9))


def _apart(work: Any, *arguments: Any, limit: float | None = None) -> Any:
    with get_context("spawn").Pool(1) as pool:
        return pool.apply_async(work, arguments).get(limit)


@cache
def _unit() -> tuple[str, float]:
    return "SciPy on 5,000", _apart(_scipy, "alike", 5000, "sqeuclidean")[0]


def small(size: int = 4096) -> None:
    """SciPy is stopped once it is slower than POT."""
    for name in ("alike", "apart", "blobs"):
        for metric in ("sqeuclidean", "euclidean"):
            seconds, weight, megabytes = _apart(_ours, name, size, metric, 3)
            peers = {"POT": _apart(_pot, name, size, metric)}
            try:
                peers["SciPy"] = _apart(_scipy, name, size, metric, limit=peers["POT"][0] + 1)
            except TimeoutError:
                print(f"SciPy is slower than POT on {name}", file=sys.stderr)
            assert all(np.isclose(weight, theirs, 1e-9) for _, theirs in peers.values())
            best = min(peers, key=peers.__getitem__)
            report(f"{size:,} {name}, {metric}", seconds, best, peers[best][0], megabytes)


def large(size: int = 100_000, names: tuple[str, ...] = ("alike", "apart", "subjects")) -> None:
    for name in names:
        seconds, _, megabytes = _apart(_ours, name, size)
        report(f"{size:,} {name}", seconds, *_unit(), megabytes)


def relatives() -> None:
    rng, least = np.random.default_rng(1), {"factor": True, "maximize": False}
    for size in (60_000, 240_000):
        ratings = trifree.from_points(rng.integers(1, 6, (size, 3)))
        seconds = timed(partial(trifree.solve, ratings, 1, **least))[0]
        report(f"{size:,} people by three ratings", seconds, *_unit())
    xy = uniform(50_000, rng)
    for metric in ("euclidean", "sqeuclidean"):
        seconds, peer = (
            timed(partial(trifree.solve, trifree.from_points(xy, metric), **options))[0]
            for options in ({}, least | {"triangles": None})
        )
        report(f"50,000 points, heaviest, {metric}", seconds, "lightest 2-factor", peer)


if __name__ == "__main__":
    million = partial(large, 1_000_000, ("alike",))
    suites = {"small": small, "large": large, "million": million, "relatives": relatives}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(suites):
        sys.exit(__doc__)
    print("| work | seconds | peer | its seconds | ratio | MB |")
    for suite in sys.argv[1:]:
        suites[suite]()
