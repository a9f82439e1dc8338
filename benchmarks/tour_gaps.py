"""How much of the 2-factor's gap to the best tour is closed by forbidding triangles.

python benchmarks/tour_gaps.py RESULTS LENGTHS

RESULTS is a file that run.py wrote for TSPLIB, and LENGTHS has lines of "name : length".
"""

import csv
import statistics
import sys
from pathlib import Path


def tour_lengths(path: str) -> dict[str, int]:
    lines = (line.split(":") for line in Path(path).read_text().splitlines() if ":" in line)
    return {name.strip(): int(length.split()[0]) for name, length in lines}


def main(results: str, lengths: str) -> None:
    tours = tour_lengths(lengths)
    rows = csv.DictReader(Path(results).read_text().splitlines())
    bounds = {(row["instance"], row["forbid"]): int(row["bound"]) for row in rows}
    gaps = [
        [1 - bounds[name, forbid] / tour for forbid in ("none", "all")]
        for name, tour in tours.items()
        if bounds.get((name, "none"), tour) < tour
    ]
    plain, strong = map(statistics.median, zip(*gaps, strict=True))
    closed = statistics.median(1 - after / before for before, after in gaps)
    print(f"{len(gaps)} instances: median gaps {plain:.1%} and {strong:.1%}, {closed:.0%} closed")


if __name__ == "__main__":
    main(*sys.argv[1:])
