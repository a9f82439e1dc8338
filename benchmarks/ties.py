"""Problems whose weights tie, with all triangles forbidden, as ratios to those with none.

python benchmarks/ties.py large                   glued cliques, and rows of points
python benchmarks/ties.py search --count 100000   the slowest of many small unweighted graphs
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from families import UNWEIGHTED, Array, glued_cliques, rows, segments
from scale import timed

import trifree

_LEAST_FACTOR = {"factor": True, "maximize": False}
_LIMIT = 30
_SUSPECT_RATIO, _REPEATS = 30, 3  # Beyond it a graph is timed again, to keep noise out.


def _large_cases(seed: int) -> Iterator[tuple[str, Any, dict[str, bool]]]:
    rng = np.random.default_rng(seed)
    for size in (4000, 20_000):
        for extra in (0, 0.1, 0.3):
            name = f"{size:,} in glued K4s, {extra} random edges each"
            yield name, glued_cliques(size, rng, extra=extra), {}
    for family in (rows, segments):
        for size in (1000, 10_000):
            graph = trifree.from_points(family(size, rng), "EUC_2D")
            yield f"{size:,} in {family.__name__}", graph, _LEAST_FACTOR
    yield "1,500 in one row", trifree.from_points(rng.permutation(1500)), _LEAST_FACTOR


def large(seed: int) -> bool:
    """Returns whether all were proved, by certificates that are checked from their files."""
    print("| vertices | seconds | ratio to nothing forbidden | certified |")
    all_proved = True
    for name, graph, options in _large_cases(seed):
        seconds, ratio, result = _against_plain(graph, _REPEATS, options)
        with tempfile.TemporaryDirectory() as folder:
            result.certificate.save(path := Path(folder) / "proof.json")
            is_proved = trifree.verify(graph, path, **options).claim == "optimal"
        all_proved &= is_proved
        print(f"| {name} | {seconds:.2f} | {ratio:.0f} | {is_proved} |", flush=True)
    return all_proved


def _against_plain(graph: Any, repeats: int, options: dict[str, bool]) -> tuple[float, float, Any]:
    solve = partial(trifree.solve, graph, time_limit=_LIMIT, **options)
    plain = timed(partial(solve, triangles=None), repeats)[0]
    seconds, result = timed(solve, repeats)
    return seconds, seconds / plain, result


def small_graph(seed: int) -> tuple[str, Array]:
    """One of 20 to 2,000 vertices, with up to a third of its edges left out, and shuffled."""
    rng, family = np.random.default_rng(seed), list(UNWEIGHTED)[seed % len(UNWEIGHTED)]
    pairs = UNWEIGHTED[family](round(20 * 100 ** rng.random()), rng)
    kept = rng.permutation(pairs)[: round(len(pairs) * (1 - max(rng.uniform(-1, 1), 0) / 3))]
    return family, rng.permutation(pairs.max() + 1)[kept]


def _try_small(seed: int) -> tuple[str, float, bool]:
    family, graph = small_graph(seed)
    _, ratio, result = _against_plain(graph, 1, {})
    if ratio > _SUSPECT_RATIO and result.certified:
        ratio = _against_plain(graph, _REPEATS, {})[1]
    return family, ratio, result.certified


def search(seeds: range, jobs: int) -> bool:
    """Returns whether all were certified."""
    with ProcessPoolExecutor(jobs) as pool:
        families, ratios, proved = map(
            np.array, zip(*pool.map(_try_small, seeds, chunksize=50), strict=True)
        )
    print("| family | graphs | certified | median ratio | highest | its seed | over 100 |")
    for family in UNWEIGHTED:
        own = np.flatnonzero(families == family)
        worst = own[ratios[own].argmax()]
        cells = [len(own), proved[own].sum(), f"{np.median(ratios[own]):.1f}"]
        cells += [f"{ratios[worst]:.0f}", seeds[worst], (ratios[own] > 100).sum()]
        print(f"| {family} |", " | ".join(map(str, cells)), "|")
    return bool(proved.all())


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=["large", "search"])
    parser.add_argument("--seed", type=int, default=0, help="for search, the first one")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    if options.suite == "large":
        return 0 if large(options.seed) else 1
    return 0 if search(range(options.seed, options.seed + options.count), options.jobs) else 1


if __name__ == "__main__":
    sys.exit(main())
