"""The formulation as an object, against brute force and other solvers."""

import itertools
import subprocess
import sys

import numpy as np
import oracles
import pytest
from ortools.linear_solver.python import model_builder
from ortools.math_opt.python import mathopt
from scipy import optimize, sparse

import trifree

CLIQUE = [(u, v, 10 + u * v % 3) for u, v in itertools.combinations(range(6), 2)]


def problems(count):
    for seed in range(count):
        problem = oracles.random_problem(seed)
        if problem["graph"]:
            yield oracles.with_limits(problem, seed) if seed % 2 else problem


def optimum_cost(problem):
    optimum = oracles.brute_force(**problem)
    return None if optimum is None else pytest.approx(-optimum if problem["maximize"] else optimum)


def cutting_planes(model, integrality=None):
    bounds = optimize.Bounds(model.variable_lower, model.variable_upper)
    rows = [optimize.LinearConstraint(model.matrix, model.lower, model.upper)]
    while True:
        result = optimize.milp(
            model.costs, integrality=integrality, bounds=bounds, constraints=rows
        )
        if result.x is None:
            return None, len(rows)
        matrix, lower = model.violated_rows(result.x)
        if not len(lower):
            return result.fun, len(rows)
        assert (matrix @ result.x < lower).all()
        rows.append(optimize.LinearConstraint(matrix, lower))


@pytest.mark.slow
def test_a_loop_of_lps_reaches_the_optimum_for_edge_disjoint_triangles():
    with_cuts = 0
    for problem in filter(oracles.is_edge_disjoint, problems(500)):
        cost, rounds = cutting_planes(trifree.formulate(**problem))
        assert cost == optimum_cost(problem)
        with_cuts += rounds > 1
    assert with_cuts > 10


@pytest.mark.slow
def test_the_matrix_alone_is_the_whole_problem_as_a_mip():
    for problem in problems(120):
        model = trifree.formulate(**problem)
        assert cutting_planes(model, model.integrality) == (optimum_cost(problem), 1)


@pytest.mark.slow
def test_each_relaxation_is_at_least_as_tight_as_the_last():
    strict = set()
    for problem in problems(150):
        model, costs = trifree.formulate(**problem), []
        for cuts in ("none", "blossom", "parity"):
            relaxation = model.relax(cuts)
            bound, (matrix, lower) = relaxation.bound, relaxation.cuts
            costs.append(np.inf if bound is None else -bound if problem["maximize"] else bound)
            again = optimize.milp(
                model.costs,
                bounds=(model.variable_lower, model.variable_upper),
                constraints=(
                    sparse.vstack([model.matrix, matrix]),
                    np.append(model.lower, lower),
                    np.append(model.upper, lower + np.inf),
                ),
            )
            assert (np.inf if again.x is None else again.fun) == pytest.approx(costs[-1], abs=1e-6)
            if bound is not None:
                assert (matrix @ relaxation.values >= lower - 1e-6).all()
                assert cuts != "parity" or not len(model.violated_rows(relaxation.values)[1])
        assert costs[0] <= costs[1] + 1e-6 <= costs[2] + 2e-6
        strict |= {step for step in (0, 1) if costs[step] + 1e-6 < costs[step + 1]}
        if oracles.is_edge_disjoint(problem):
            assert (None if costs[2] == np.inf else costs[2]) == optimum_cost(problem)
    assert 0 in strict


def test_the_blossom_relaxation_is_that_of_all_of_edmonds_inequalities():
    rows = [(0, 1, 2), (0, 2, 2), (1, 2, 2), (0, 3, 2), (0, 4, 2), (3, 4, 2), (1, 5, 1), (3, 5, 1)]
    model, ends = trifree.formulate(rows), np.array(rows)[:, :2]
    cuts, limits = [], []
    for inside in map(np.array, itertools.product([0, 1], repeat=6)):
        across = np.flatnonzero(inside[ends].sum(axis=1) == 1)
        for size in range(1, len(across) + 1, 2):
            for odd in itertools.combinations(across, size):
                cuts.append(inside[ends].all(axis=1) | np.isin(range(len(rows)), odd))
                limits.append(inside.sum() + size // 2)
    edmonds = np.pad(np.array(cuts, float), ((0, 0), (0, 14)))
    constraints = [(model.matrix, model.lower, model.upper), (edmonds, -np.inf, limits)]
    expected = -optimize.milp(model.costs, bounds=(0, 1), constraints=constraints).fun
    assert model.relax("blossom").bound == pytest.approx(expected)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_a_written_file_has_the_same_optimum_in_another_solver(tmp_path, suffix):
    highs = pytest.importorskip("scipy.optimize._highspy._core")
    for problem in problems(60):
        trifree.formulate(**problem).write(path := tmp_path / f"model{suffix}")
        solver = highs._Highs()
        solver.setOptionValue("output_flag", False)
        assert solver.readModel(str(path)) != highs.HighsStatus.kError
        solver.run()
        solved = solver.getModelStatus() == highs.HighsModelStatus.kOptimal
        assert (solver.getObjectiveValue() if solved else None) == optimum_cost(problem)


@pytest.mark.parametrize("weight", [10**15 - 1, 0.1 + 0.2, 1.2345678901234567e-200])
def test_a_file_keeps_every_digit_and_no_label(tmp_path, weight):
    model = trifree.formulate(
        [("a b\n", "ENDATA", weight), ("é:", "a b\n", weight)], maximize=False
    )
    for suffix in ("mps", "lp"):
        model.write(tmp_path / f"model.{suffix}")
        text = (tmp_path / f"model.{suffix}").read_text("ascii")
        assert weight in [float(word) for word in text.split() if word.lstrip("+")[0:1].isdigit()]
    (read := model_builder.Model()).import_from_mps_file(str(tmp_path / "model.mps"))
    assert [read.var_from_index(column).name for column in range(2)] == ["x0", "x1"]


@pytest.fixture
def few_rows(monkeypatch):
    monkeypatch.setattr("trifree.formulation.MAX_TRIANGLE_ROWS", 0)


@pytest.mark.usefixtures("few_rows")
def test_too_many_triangles_are_left_to_violated_rows(tmp_path):
    with pytest.warns(trifree.InputWarning, match="the matrix leaves them out"):
        model = trifree.formulate(CLIQUE, 4)
    assert model.overlapping_triangles is None
    cost, rounds = cutting_planes(model, model.integrality)
    assert (cost, rounds > 1) == (pytest.approx(-trifree.solve(CLIQUE, 4).weight), True)
    with pytest.raises(trifree.InputError, match="a row for each forbidden triangle"):
        model.write(tmp_path / "model.mps")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.usefixtures("few_rows")
def test_mathopt_with_the_callback_finds_the_optimum(capfd):
    clique = {"graph": CLIQUE, "b": [4] * 6, "triangles": "all", "factor": False, "maximize": True}
    for problem in (clique, *problems(60)):
        model, variables, callback = trifree.formulate(**problem).to_mathopt()
        result = mathopt.solve(model, mathopt.SolverType.GSCIP, **callback.arguments)
        solved = result.has_primal_feasible_solution()
        assert (result.objective_value() if solved else None) == optimum_cost(problem)
        assert variables[0].name == "x0"
    assert capfd.readouterr().err == ""


def test_it_says_which_triangles_have_y():
    model = trifree.formulate(CLIQUE, 3)
    assert len(set(model.y_triangles.ravel())) == model.y_triangles.size > 0
    listed = np.vstack([model.y_triangles, model.overlapping_triangles]).tolist()
    assert sorted(listed) == sorted(map(sorted, oracles.triangles_of(CLIQUE)))
    assert f"{len(model.overlapping_triangles)} overlapping" in repr(model)


def test_gaps_in_a_table_keep_their_edge_ids():
    model = trifree.formulate(trifree.from_biadjacency([[1.5, np.nan], [2, 4]]), 1)
    assert (model.costs.tolist(), model.variable_upper.tolist()) == (
        [-1.5, 0, -2, -4],
        [1, 0, 1, 1],
    )
    assert model.relax().values.tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize("graph", [[], [(0, 0, 1)], trifree.from_points([(0, 0)])])
@pytest.mark.parametrize("factor", [False, True])
def test_degenerate_graphs(tmp_path, graph, factor):
    model = trifree.formulate(graph, factor=factor)
    assert model.relax().bound == trifree.solve(graph, factor=factor).weight
    model.write(tmp_path / "model.mps")
    assert len(model.to_mathopt()[1]) == len(model.costs)


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda model: model.violated_rows([0.5] * 3), "must hold 10 numbers"),
        (lambda model: model.violated_rows(["x"] * 10), "must be numbers"),
        (lambda model: model.violated_rows([np.nan] * 10), "x0 = nan"),
        (lambda model: model.violated_rows([0] * 10), r"convexity0 = 0, outside \[1, 1\]"),
        (lambda model: model.relax("gomory"), "cuts must be one of"),
        (lambda model: model.write("model.txt"), "must end in .mps or .lp"),
        (lambda _: trifree.formulate(trifree.from_points(np.eye(4000, 2))), "7,998,000 edges, too"),
    ],
)
def test_a_wrong_use_is_named(use, message):
    with pytest.raises(trifree.InputError, match=message):
        use(trifree.formulate([(0, 1), (1, 2), (0, 2)]))


def test_or_tools_is_not_loaded_until_it_is_asked_for():
    script = (
        "import sys, trifree; model = trifree.formulate([(0, 1), (1, 2), (0, 2)], 1);"
        "assert len(model.violated_rows([0.5] * 3 + [0, 0.5, 0, 0, 0, 0, 0.5])[1]);"
        "assert isinstance(model, trifree.Formulation) and 'ortools' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("rows", "b"),
    [([("a", "b", 3)], dict.fromkeys("abc", 1)), ([(0, 1, 0)], 1), ([], {0: 1}), ([], 2)],
)
def test_each_row_of_an_lp_file_has_a_term(tmp_path, rows, b):
    """GLPK refuses any other."""
    trifree.formulate(rows, b).write(path := tmp_path / "model.lp")
    lines = [line for line in path.read_text().splitlines() if line[:1] == " " and ":" in line]
    assert len(lines) > 1
    assert all(" x0" in line for line in lines)
