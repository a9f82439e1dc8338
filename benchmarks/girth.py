"""Lightest 2-factors without short cycles.

python benchmarks/girth.py tsplib TSPLIB   girth 5 up to 5,000 cities, checked from the saved proofs
python benchmarks/girth.py large           girth 5 on all pairs of 100,000 points
python benchmarks/girth.py peers           1,000 points, beside HiGHS and SCIP with lazy rows
python benchmarks/girth.py plot TSPLIB LENGTHS PICTURE   the gap to the best tour, by girth
"""

import argparse
import datetime
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from families import Array, nearest_neighbours, uniform
from scale import timed
from scipy import optimize, sparse
from tour_gaps import tour_lengths

import trifree

_LEAST_FACTOR = {"factor": True, "maximize": False}


def _instances(folder: str, most: int) -> Iterator[tuple[str, trifree.Graph]]:
    for path in sorted(Path(folder).glob("*.tsp")):
        if (graph := trifree.read(path)).vertex_count <= most:
            yield path.stem, graph


def tsplib(limit: float, folder: str) -> None:
    times, count = [], 0
    for name, graph in _instances(folder, 5000):
        start = time.perf_counter()
        result = trifree.solve(graph, girth=5, time_limit=limit, exact=True, **_LEAST_FACTOR)
        seconds, count = time.perf_counter() - start, count + 1
        with tempfile.TemporaryDirectory() as scratch:
            result.certificate.save(path := Path(scratch, "proof.json"))
            verdict = trifree.verify(graph, path, girth=5, **_LEAST_FACTOR)
        times += [seconds] * (verdict.claim == "optimal")
        gap = 1 - verdict.bound / verdict.weight
        print(f"{name}: {verdict.weight}, gap {gap:.3%}, {seconds:.2f} s", flush=True)
    print(f"{len(times)} of {count} certified, in a median {np.median(times):.2f} s")


def large(limit: float) -> None:
    graph = trifree.from_points(uniform(100_000, np.random.default_rng(0)), "EUC_2D")
    result = trifree.solve(graph, girth=5, time_limit=limit, **_LEAST_FACTOR)
    close = (h.elapsed for h in result.stats.history if h.bound and h.gap <= 0.001 * h.best)
    bound = trifree.verify(graph, result, girth=5, **_LEAST_FACTOR).bound
    print(
        f"within 0.1% after {next(close, np.inf):.0f} s; in the end {1 - bound / result.weight:.3%}"
    )


def _short_cycles(rows: Array, x: Array, girth: int) -> list[tuple[Array, int]]:
    """The edges within the vertex set of each, and how many of them a solution may have."""
    count, chosen = rows[:, :2].max() + 1, rows[x > 0.5]
    graph = sparse.coo_array((np.ones(len(chosen)), tuple(chosen[:, :2].T)), (count, count))
    labels = sparse.csgraph.connected_components(graph, directed=False)[1]
    sizes, ends = np.bincount(labels), labels[rows[:, :2]]
    short = np.flatnonzero(sizes < girth)
    return [(np.flatnonzero((ends == label).all(axis=1)), int(sizes[label]) - 1) for label in short]


def _incidence(rows: Array) -> sparse.csr_array:
    return sparse.csr_array(
        (np.ones(2 * len(rows)), (rows[:, :2].ravel(), np.arange(2 * len(rows)) // 2))
    )


def highs(rows: Array, girth: int, limit: float) -> int | None:
    """SciPy has no callback for it, so it solves again after each round of rows."""
    constraints, end = (
        [optimize.LinearConstraint(_incidence(rows), 2, 2)],
        time.perf_counter() + limit,
    )
    while (left := end - time.perf_counter()) > 0:
        options = {"time_limit": left, "mip_rel_gap": 0}
        answer = optimize.milp(
            rows[:, 2], integrality=1, bounds=(0, 1), constraints=constraints, options=options
        )
        if answer.status != 0:
            break
        if not (cycles := _short_cycles(rows, answer.x, girth)):
            return round(answer.fun)
        for edges, most in cycles:
            constraints.append(
                optimize.LinearConstraint(np.bincount(edges, minlength=len(rows)), ub=most)
            )
    return None


def scip(rows: Array, girth: int, limit: float) -> int | None:
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    x = np.array([model.add_binary_variable() for _ in rows])
    for edges in np.split((matrix := _incidence(rows)).indices, matrix.indptr[1:-1]):
        model.add_linear_constraint(mathopt.fast_sum(x[edges]) == 2)
    model.minimize(mathopt.fast_sum(x * rows[:, 2].tolist()))

    def forbid(data: mathopt.CallbackData) -> mathopt.CallbackResult:
        reply, values = mathopt.CallbackResult(), np.array([data.solution[v] for v in x])
        for edges, most in _short_cycles(rows, values, girth):
            reply.add_lazy_constraint(mathopt.fast_sum(x[edges]) <= most)
        return reply

    parameters = mathopt.SolveParameters(
        time_limit=datetime.timedelta(seconds=limit), relative_gap_tolerance=0
    )
    parameters.gscip.int_params["misc/usesymmetry"] = 0  # It does not know the lazy rows.
    events = mathopt.CallbackRegistration({mathopt.Event.MIP_SOLUTION}, add_lazy_constraints=True)
    answer = mathopt.solve(
        model, mathopt.SolverType.GSCIP, params=parameters, callback_reg=events, cb=forbid
    )
    is_optimal = answer.termination.reason == mathopt.TerminationReason.OPTIMAL
    return round(answer.objective_value()) if is_optimal else None


def peers(limit: float) -> None:
    print("| girth | trifree | HiGHS | SCIP |")
    rows = nearest_neighbours(uniform(1000, np.random.default_rng(0)), 10)

    def ours(rows: Array, girth: int, limit: float) -> int | None:
        result = trifree.solve(rows, girth=girth, time_limit=limit, **_LEAST_FACTOR)
        return result.weight if result.certified else None

    for girth in range(5, 9):
        runs = [timed(lambda f=f, g=girth: f(rows, g, limit)) for f in (ours, highs, scip)]
        if len({weight for _, weight in runs} - {None}) > 1:
            sys.exit(f"the optima differ: {runs}")
        cells = (
            f"over {limit:g}" if weight is None else f"{seconds:.2g}" for seconds, weight in runs
        )
        print(f"| {girth} | {' | '.join(cells)} |", flush=True)


def plot(limit: float, folder: str, lengths: str, picture: str) -> None:
    """A run that is stopped counts with its bound."""
    from matplotlib.figure import Figure

    tours, girths, gaps = tour_lengths(lengths), (3, 4, 5, 6, 7, 8, 10, 12), []
    for name, graph in _instances(folder, 1000):
        if graph.vertex_count >= 50 and not len(graph.required):
            options = {"triangles": None, "time_limit": limit, **_LEAST_FACTOR}
            bounds = [trifree.solve(graph, girth=girth, **options).bound for girth in girths]
            gaps.append(100 * (1 - np.maximum.accumulate(bounds) / tours[name]))
    low, median, high = np.percentile(gaps, (25, 50, 75), axis=0)
    axes = (figure := Figure(figsize=(6, 3.2), layout="constrained")).subplots()
    axes.plot(girths, median, "o-", label=f"median of {len(gaps)} instances")
    axes.fill_between(girths, low, high, alpha=0.2, label="the middle half")
    axes.set(xlabel="girth", ylabel="bound below the best tour, %", xticks=girths, ylim=(0, None))
    axes.legend()
    figure.savefig(picture, dpi=90)
    print(dict(zip(girths, median.round(2).tolist(), strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    suites = {suite.__name__: suite for suite in (tsplib, large, peers, plot)}
    parser.add_argument("suite", choices=suites)
    parser.add_argument("paths", nargs="*")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    options = parser.parse_args()
    suites[options.suite](options.limit, *options.paths)


if __name__ == "__main__":
    main()
