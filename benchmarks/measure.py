"""Time one solver on one case, in a process of its own."""

import json
import os
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from instances import Case, arguments
from peers import PEERS, Answer

import trifree

_REPEATS, _REPEAT_SECONDS = 5, 1.0
_SETUP_SECONDS = 30


@dataclass(frozen=True)
class Row:
    instance: str
    forbid: str
    b: int
    solver: str
    status: str
    seconds: float | None = None
    weight: int | None = None
    bound: int | None = None
    vertices: int | None = None
    megabytes: int | None = None


def measure(case: Case, solver: str, limit: float) -> Row:
    command = [sys.executable, __file__, json.dumps([asdict(case), solver, limit])]
    row = partial(Row, case.name, case.forbid, case.b, solver)
    try:
        done = subprocess.run(command, capture_output=True, timeout=limit + _SETUP_SECONDS)
    except subprocess.TimeoutExpired:
        return row("unknown", limit)
    if done.returncode:
        sys.stderr.buffer.write(done.stderr)
        return row("failed")
    return row(**json.loads(done.stdout.splitlines()[-1]))


def _trifree(method: str, problem: dict[str, Any], limit: float) -> Answer:
    start = time.perf_counter()
    result = trifree.solve(**problem, method=method, time_limit=limit)
    seconds = time.perf_counter() - start
    weight, bound = (None if x is None else int(x) for x in (result.weight, result.bound))
    return Answer(str(result.status), seconds, weight, bound)


def _time_here(case: Case, solver: str, limit: float) -> dict[str, Any]:
    """The median of up to five runs within a second, after a tiny one that loads the libraries."""
    solve = PEERS.get(solver) or partial(_trifree, solver)
    solve(arguments(Case("near", "none", 12)), limit)
    problem = arguments(case)
    answer = solve(problem, limit)
    times = [] if answer.seconds is None else [answer.seconds]
    while times and len(times) < _REPEATS and sum(times) < _REPEAT_SECONDS:
        times.append(solve(problem, limit).seconds or 0.0)
    answer = replace(answer, seconds=round(statistics.median(times), 4) if times else None)
    graph = problem["graph"]
    vertices = graph.vertex_count if isinstance(graph, trifree.Graph) else graph[:, :2].max() + 1
    return asdict(answer) | {"vertices": int(vertices), "megabytes": _peak_megabytes()}


def _peak_megabytes() -> int:
    processes = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = max(resource.getrusage(who).ru_maxrss for who in processes)
    return peak >> (20 if sys.platform == "darwin" else 10)


if __name__ == "__main__":
    fields, name, seconds_allowed = json.loads(sys.argv[1])
    print(json.dumps(_time_here(Case(**fields), name, seconds_allowed)), flush=True)
    os._exit(0)  # Python would wait for a stopped SCIP to finish its LP.
