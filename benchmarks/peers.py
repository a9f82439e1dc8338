"""Other solvers. Each is timed on its solve alone: building its model is free."""

import os
import subprocess
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from instances import all_triangles, edge_rows
from scipy import optimize, sparse

from trifree.arrays import IntArray, no_triangles

LEMON_VARIABLE = "TRIFREE_LEMON_DRIVER"
_LARGEST_EXPANSION = 20_000_000


@dataclass(frozen=True)
class Answer:
    status: str
    seconds: float | None = None
    weight: int | None = None
    bound: int | None = None


def _plain_model(problem: dict[str, Any]) -> tuple[IntArray, sparse.csr_array, IntArray, IntArray]:
    """Weights, and rows with their lower and upper limits: degrees, triangles, and any others."""
    rows = edge_rows(problem["graph"])
    triangles = problem.get("triangle_edges", no_triangles())
    if problem.get("triangles") == "all":
        triangles = all_triangles(rows)
    count = int(rows[:, :2].max()) + 1
    lines = np.concatenate([rows[:, :2].ravel(), count + np.arange(triangles.size) // 3])
    columns = np.concatenate([np.arange(2 * len(rows)) // 2, triangles.ravel()])
    upper = np.concatenate([np.full(count, problem["b"]), np.full(len(triangles), 2)])
    lower = upper * (np.arange(len(upper)) < count) * problem["factor"]
    lower[:count] = np.maximum(lower[:count], problem.get("min_degree", 0))
    matrix = sparse.csr_array((np.ones(len(lines)), (lines, columns)))
    for side in problem.get("constraints", ()):
        matrix = sparse.vstack([matrix, sparse.csr_array(side.A)], format="csr")
        lower, upper = np.append(lower, side.lb), np.append(upper, side.ub)
    return rows[:, 2], matrix, lower, upper


def highs(problem: dict[str, Any], limit: float) -> Answer:
    weights, matrix, lower, upper = _plain_model(problem)
    start = time.perf_counter()
    result = optimize.milp(
        -weights if problem["maximize"] else weights,
        integrality=np.ones(len(weights), dtype=np.int64),
        bounds=optimize.Bounds(0, 1),
        constraints=optimize.LinearConstraint(matrix, lower, upper),
        options={"time_limit": limit, "mip_rel_gap": 0},
    )
    seconds = time.perf_counter() - start
    if result.x is None:
        return Answer("infeasible" if result.status == 2 else "unknown", seconds)
    weight = int(weights[result.x > 0.5].sum())
    return Answer("optimal" if result.status == 0 else "feasible", seconds, weight)


def scip(problem: dict[str, Any], limit: float) -> Answer:
    return _linear_solver("SCIP", 1, problem, limit)


def cp_sat(problem: dict[str, Any], limit: float) -> Answer:
    """With eight workers, so that its portfolio holds the LP-based searches."""
    return _linear_solver("CP_SAT", 8, problem, limit)


def _linear_solver(name: str, threads: int, problem: dict[str, Any], limit: float) -> Answer:
    from ortools.linear_solver import pywraplp

    weights, matrix, lower, upper = _plain_model(problem)
    solver = pywraplp.Solver.CreateSolver(name)
    chosen = [solver.BoolVar("") for _ in weights]
    for line, (start, stop) in enumerate(zip(matrix.indptr, matrix.indptr[1:], strict=False)):
        row = solver.Constraint(float(lower[line]), float(upper[line]))
        for column, value in zip(matrix.indices[start:stop], matrix.data[start:stop], strict=True):
            row.SetCoefficient(chosen[column], float(value))
    for variable, weight in zip(chosen, weights.tolist(), strict=True):
        solver.Objective().SetCoefficient(variable, weight)
    solver.Objective().SetOptimizationDirection(problem["maximize"])
    solver.SetTimeLimit(int(1000 * limit))
    solver.SetNumThreads(threads)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0.0)
    begun = time.perf_counter()
    outcome = solver.Solve(parameters)
    seconds = time.perf_counter() - begun
    if outcome not in (solver.OPTIMAL, solver.FEASIBLE):
        return Answer("infeasible" if outcome == solver.INFEASIBLE else "unknown", seconds)
    status = "optimal" if outcome == solver.OPTIMAL else "feasible"
    return Answer(status, seconds, round(solver.Objective().Value()))


def lemon(problem: dict[str, Any], limit: float) -> Answer:
    """LEMON's weighted matching on the usual expansion. It knows no triangles."""
    rows, b = edge_rows(problem["graph"]), problem["b"]
    if len(rows) * (2 * b + 1) > _LARGEST_EXPANSION:
        return Answer("too large")
    sign = 1 if problem["maximize"] else -1
    size, expanded, offset = _expansion(rows * [1, 1, sign], b, problem["factor"])
    data = np.vstack([[size, len(expanded), problem["factor"]], expanded]).tobytes()
    try:
        driver = os.environ[LEMON_VARIABLE]
        done = subprocess.run(driver, input=data, capture_output=True, check=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return Answer("unknown", limit)
    weight, seconds = done.stdout.split()
    if weight == b"infeasible":
        return Answer("infeasible", float(seconds))
    return Answer("optimal", float(seconds), sign * (int(weight) - offset))


def _expansion(rows: IntArray, b: int, perfect: bool) -> tuple[int, IntArray, int]:
    """A vertex becomes b copies, and an edge two nodes, matched to each other if it is unused.

    Returns the node count, the rows, and the weight of a matching that uses no edge.
    """
    copies = b * (int(rows[:, :2].max()) + 1)
    if b == 1:
        return copies, rows, 0
    first, weights = copies + 2 * np.arange(len(rows)), rows[:, 2]
    idle = 0 * weights if perfect else weights
    parts = [np.column_stack([first, first + 1, idle])]
    for side, side_weights in enumerate((weights, idle)):
        for copy in range(b):
            parts.append(np.column_stack([b * rows[:, side] + copy, first + side, side_weights]))
    return copies + 2 * len(rows), np.vstack(parts), int(idle.sum())


def k_factor(problem: dict[str, Any], limit: float) -> Answer:
    """NetworkX's k_factor. It ignores the weights, so it finds just some factor."""
    import networkx

    graph = networkx.Graph()
    graph.add_weighted_edges_from(edge_rows(problem["graph"]).tolist())
    start = time.perf_counter()
    factor = networkx.k_factor(graph, problem["b"])
    seconds = time.perf_counter() - start
    return Answer("feasible", seconds, sum(graph.edges[edge]["weight"] for edge in factor.edges))


PEERS = {"highs": highs, "scip": scip, "cp-sat": cp_sat, "lemon": lemon, "networkx": k_factor}
