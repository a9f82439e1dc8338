"""Run trifree beside other solvers, check that the answers agree, and write a table.

python benchmarks/run.py                      our own instances, every solver
python benchmarks/run.py --suite matchings    b-matchings of up to a million edges, beside LEMON
python benchmarks/run.py --suite perfect      perfect matchings on seven sparse families
python benchmarks/run.py --folder DIR         lightest 2-factors of the files in a folder

LEMON needs a C++ compiler and its headers (Debian's liblemon-dev). Run nothing else meanwhile.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from families import PERFECT
from instances import Case
from measure import Row, measure
from peers import LEMON_VARIABLE, PEERS
from tables import contradictions, plot, table

SOLVERS = ["auto", "lp", "mip", *PEERS]
FORBID = ["none", "listed", "all"]
SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000]
_KNOW_NO_TRIANGLES = ("lemon", "networkx")


def main() -> int:
    options = _options()
    solvers = list(dict.fromkeys(["auto", *options.solvers]))
    rows, faults = [], []
    given_up: set[tuple[str, str, str, int]] = set()
    with tempfile.TemporaryDirectory() as scratch:
        if "lemon" in solvers and not _build_lemon(Path(scratch)):
            solvers.remove("lemon")
        for case in _cases(options):
            results = list(_run_case(case, solvers, options.limit, given_up))
            faults += contradictions(results, case.is_matching)
            rows += results
    if not rows:
        sys.exit("no instance was found")
    print(table(rows), *faults, sep="\n")
    if options.csv:
        _save(rows, options.csv)
    if options.plot:
        plot(rows, options.plot)
    return 1 if faults else 0


def _run_case(
    case: Case, solvers: list[str], limit: float, given_up: set[tuple[str, str, str, int]]
) -> Iterator[Row]:
    """A solver that ran out of time is spared the larger instances of that generator."""
    for solver in solvers:
        series = (solver, case.source, case.forbid, case.b)
        if series in given_up or (solver in _KNOW_NO_TRIANGLES and case.forbid != "none"):
            continue
        row = measure(case, solver, limit)
        print(*asdict(row).values(), file=sys.stderr, flush=True)
        if solver != "auto" and (row.seconds or 0) >= 0.9 * limit:
            given_up.add(series)
        yield row


def _cases(options: argparse.Namespace) -> list[Case]:
    if options.folder:
        paths = [path for pattern in options.files for path in sorted(options.folder.glob(pattern))]
        return [
            Case(str(path), forbid, b=options.b, nearest=options.nearest)
            for path in paths
            for forbid in options.forbid
        ]
    if options.suite == "perfect":
        sizes = options.sizes or [100_000]
        return [Case(f"perfect {name}", "none", size, 1) for name in PERFECT for size in sizes]
    if options.suite == "matchings":
        return [
            Case(source, "none", size, b)
            for source in ("random", "power-law")
            for b in (1, 5, 50)
            for size in options.sizes or (10**4, 10**5, 10**6)
        ]
    sizes = options.sizes or SIZES
    return [Case(options.suite, kind, size, options.b) for kind in options.forbid for size in sizes]


def _build_lemon(folder: Path) -> bool:
    source, driver = Path(__file__).with_name("lemon_driver.cpp"), folder / "lemon_driver"
    command = ["c++", "-O3", "-DNDEBUG", str(source), "-o", str(driver), "-llemon"]
    try:
        subprocess.run(command, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        print("LEMON is left out: its driver did not compile", file=sys.stderr)
        return False
    os.environ[LEMON_VARIABLE] = str(driver)
    return True


def _save(rows: list[Row], path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(asdict(rows[0])), lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, rows))


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--suite", choices=["near", "points", "triangles", "matchings", "perfect"], default="near"
    )
    parser.add_argument("--sizes", type=int, nargs="+", help="of the generated instances")
    parser.add_argument("--folder", type=Path, help="run files in place of a suite")
    parser.add_argument("--files", nargs="+", default=["*.tsp"], help="name patterns")
    parser.add_argument("--nearest", type=int, default=0, help="keep so many edges at each city")
    parser.add_argument("--b", type=int, default=2, help="the degree of the factors")
    parser.add_argument("--forbid", nargs="+", choices=FORBID, default=FORBID)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--limit", type=float, default=20, help="seconds for each run")
    parser.add_argument("--csv", type=Path, help="write the raw results here")
    parser.add_argument("--plot", type=Path, help="draw time against size here")
    return parser.parse_args()


if __name__ == "__main__":
    sys.exit(main())
