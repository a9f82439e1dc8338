"""Solve TSPLIB files, save each certificate, and check it from that file.

python benchmarks/certificates.py FOLDER
"""

import argparse
import tempfile
import time
from pathlib import Path

import trifree

_PROBLEM = {"factor": True, "maximize": False}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--most-cities", type=int, default=40_000)
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run")
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(options.folder.glob("*.tsp")):
            graph = trifree.read(path)
            if graph.vertex_count <= options.most_cities:
                rows.append(_measure(graph, Path(scratch) / "proof.json", options.limit))
    certified, solving, checking, sizes = zip(*rows, strict=True)
    worst = max(check / solve for _, solve, check, _ in rows)
    print(f"{sum(certified)} of {len(rows)} certified; the largest file has {max(sizes):,} bytes")
    print(f"solving {sum(solving):.1f} s, checking {sum(checking):.1f} s")
    print(f"checking takes at most {worst:.2f} times as long as solving")


def _measure(graph: trifree.Graph, path: Path, limit: float) -> tuple[bool, float, float, int]:
    start = time.perf_counter()
    result = trifree.solve(graph, time_limit=limit, **_PROBLEM)
    solving = time.perf_counter() - start
    result.certificate.save(path)
    start = time.perf_counter()
    claim = trifree.verify(graph, path, **_PROBLEM).claim
    return claim == "optimal", solving, time.perf_counter() - start, path.stat().st_size


if __name__ == "__main__":
    main()
