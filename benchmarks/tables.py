"""Compare the measurements of one run: agreement, tables, ratios and a plot."""

from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from measure import Row

MIP_SOLVERS = ("highs", "scip", "cp-sat")
_UNWEIGHTED = ("networkx", "feasible")
_OUR_LINES = {
    "auto": ("trifree, auto (default)", "#1f5fa8", "o"),
    "lp": ("trifree, lp", "#4aa3df", "s"),
    "mip": ("trifree, mip", "#0b2545", "^"),
}
_PEER_LINES = {
    "highs": ("HiGHS", "#d62728", "v"),
    "scip": ("SCIP", "#e8710a", "D"),
    "cp-sat": ("CP-SAT", "#8c564b", "P"),
    "lemon": ("LEMON", "#b09c00", "X"),
    "networkx": ("NetworkX", "#7f7f7f", "*"),
}
"""The label, colour and marker of each solver in the plot."""
Key = tuple[str, int, str]


def by_case(rows: list[Row]) -> dict[Key, dict[str, Row]]:
    cases: dict[Key, dict[str, Row]] = defaultdict(dict)
    for row in rows:
        cases[row.instance, row.b, row.forbid][row.solver] = row
    return cases


def contradictions(rows: list[Row], maximize: bool) -> list[str]:
    """Every solver that failed, and every solution that beats another solver's proof."""
    sign = -1 if maximize else 1
    found = [f"{row.instance}: {row.solver} failed" for row in rows if row.status == "failed"]
    for proof in rows:
        bound = proof.weight if proof.status == "optimal" else proof.bound
        for row in rows:
            if row.weight is not None and (
                proof.status == "infeasible"
                or (bound is not None and sign * row.weight < sign * bound)
            ):
                found.append(f"{row.instance}: {row.solver}'s {row.weight} refutes {proof.solver}")
    return found


def table(rows: list[Row]) -> str:
    """Markdown. L is LEMON's time on the same graph with nothing forbidden."""
    cases, solvers = by_case(rows), list(dict.fromkeys(row.solver for row in rows))
    lines = [["instance", "b", "forbidden", "weight", *solvers, "auto / L", "best MIP / auto"]]
    lines.append(["---"] * len(lines[0]))
    ratios = defaultdict(list)
    for (instance, b, forbid), results in cases.items():
        auto = results["auto"]
        ratio = _ratio(auto, cases.get((instance, b, "none"), {}).get("lemon"))
        if ratio is not None:
            ratios[forbid].append(ratio)
        cells = [_cell(results.get(solver)) for solver in solvers]
        cells += ["" if ratio is None else f"{ratio:.3g}", _lead(auto, results)]
        lines.append([instance, str(b), forbid, str(auto.weight), *cells])
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    for forbid, values in ratios.items():
        text += f"\nauto / L with {forbid} forbidden, over the {len(values)} that both finished: "
        text += f"geometric mean {geometric_mean(values):.3g}, at most {max(values):.3g}\n"
    return text


def _finished(row: Row) -> bool:
    return row.status in ("optimal", "infeasible") or (row.solver, row.status) == _UNWEIGHTED


def _ratio(auto: Row, lemon: Row | None) -> float | None:
    if lemon and lemon.seconds and auto.seconds and _finished(auto) and _finished(lemon):
        return auto.seconds / lemon.seconds
    return None


def _lead(auto: Row, results: dict[str, Row]) -> str:
    peers = [results[name] for name in MIP_SOLVERS if name in results and results[name].seconds]
    if not (peers and auto.seconds and _finished(auto)):
        return ""
    best = min(peers, key=lambda row: (not _finished(row), row.seconds))
    lead = (best.seconds or 0) / auto.seconds
    return f"{'' if _finished(best) else 'over '}{lead:.{0 if lead >= 10 else 2}f}"


def _cell(row: Row | None) -> str:
    if row is None or row.seconds is None:
        return "" if row is None else row.status
    text = f"{'' if _finished(row) else 'over '}{row.seconds:.3g} s"
    if not _finished(row) and row.weight and row.bound is not None:
        text += f", gap {abs(row.weight - row.bound) / abs(row.weight):.3%}"
    return text if row.megabytes is None else f"{text}, {row.megabytes} MB"


def plot(rows: list[Row], path: Path) -> None:
    """Time against size, one panel for each set of forbidden triangles; finished runs only."""
    from matplotlib.figure import Figure

    panels = list(dict.fromkeys(row.forbid for row in rows))
    figure = Figure(figsize=(2.2 + 3.1 * len(panels), 3.6), layout="constrained")
    all_axes = figure.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
    ours, peers = {}, {}
    for axes, forbid in zip(all_axes, panels, strict=True):
        for solver in dict.fromkeys(row.solver for row in rows):
            done = [r for r in rows if (r.solver, r.forbid) == (solver, forbid) and _finished(r)]
            if points := sorted((row.vertices or 0, row.seconds or 0) for row in done):
                label, colour, marker = (_OUR_LINES | _PEER_LINES).get(solver, (solver, "m", "."))
                lines, dashes, width = (ours, "-", 2) if solver in _OUR_LINES else (peers, "--", 1)
                (lines[label],) = axes.loglog(
                    *zip(*points, strict=True), ls=dashes, lw=width, marker=marker, ms=5, c=colour
                )
        axes.set(title=f"triangles forbidden: {forbid}", xlabel="vertices")
        axes.grid(alpha=0.3)
    all_axes[0].set_ylabel("seconds")
    for lines, title, place in ((ours, "this library", "upper"), (peers, "other solvers", "lower")):
        if lines:
            figure.legend(lines.values(), lines, title=title, loc=f"outside right {place}")
    figure.savefig(path, dpi=90)
