"""Time ``trifree.read`` on long edge tables, beside ``pandas.read_csv``.

python benchmarks/reading.py --edges 3000000
"""

import argparse
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import trifree

_REPEATS = 5
_EDGES_PER_VERTEX = 5


def tables(count: int) -> Iterator[tuple[str, pd.DataFrame]]:
    rng = np.random.default_rng(0)
    ends = rng.integers(count // _EDGES_PER_VERTEX, size=(count, 2))
    numbered = pd.DataFrame(ends, columns=["source", "target"])
    whole = rng.integers(10**6, size=count)
    yield "numbers, whole weights", numbered.assign(weight=whole)
    yield "numbers, two decimals", numbered.assign(weight=whole / 100)
    yield "numbers, full floats", numbered.assign(weight=rng.random(count))
    yield "names, two decimals", ("town " + numbered.astype(str)).assign(weight=whole / 100)


def median_seconds(read: Callable[[Path], object], path: Path) -> float:
    times = []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        read(path)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, default=3_000_000)
    count = parser.parse_args().edges
    warnings.simplefilter("ignore", trifree.InputWarning)  # Random pairs repeat.
    print("| labels and weights | pandas, seconds | trifree, seconds | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for name, table in tables(count):
            table.to_csv(path, index=False)
            theirs, ours = (median_seconds(read, path) for read in (pd.read_csv, trifree.read))
            print(f"| {name} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.1f} |", flush=True)


if __name__ == "__main__":
    main()
