"""Answers, bounds and models with side constraints, against brute force and HiGHS."""

from pathlib import Path

import families
import numpy as np
import oracles
import pytest
import soak
from ortools.math_opt.python import mathopt
from scipy import optimize

import trifree
from trifree import Constraint
from trifree.methods.auto import tuning

METHODS = pytest.mark.parametrize("method", soak.METHODS)
PAIRS = [(0, 1, 5), (2, 3, 5), (0, 2, 1), (1, 3, 1)]


def budgeted(count, b, rows, seed=0):
    """Arguments for the oracles and for ``solve``. The free optimum breaks every budget."""
    rng = np.random.default_rng(seed)
    graph = families.nearest_neighbours(families.uniform(count, rng, 10**4), 6).tolist()
    problem = {"graph": graph, "b": count * [b], "factor": True, "maximize": False}
    problem["triangles"] = "all"
    costs = rng.integers(100, size=(rows, len(graph)))
    limits = 0.9 * costs[:, list(trifree.solve(**problem).edge_ids)].sum(axis=1)
    side = [(dict(enumerate(row)), None, limit) for row, limit in zip(costs, limits, strict=True)]
    return problem | {"side": side}, problem | {"constraints": [Constraint(*row) for row in side]}


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 120, 30))
def test_the_soak(first, monkeypatch):
    if first % 60:  # Straight to SCIP.
        monkeypatch.setattr(tuning, "WORK_BEFORE_SCIP", 0)
    for seed in range(first, first + 30):
        assert soak.examine(soak.make_problem(seed, False, True), soak.METHODS, 2)[0] == [], seed


@pytest.mark.slow
def test_lazy_rows_may_come_while_a_ray_is_tried():
    assert soak.examine(soak.make_problem(1940, False, True), ["auto"])[0] == []


@pytest.mark.slow
@METHODS
@pytest.mark.parametrize(("b", "rows"), [(1, 3), (2, 1), (3, 1)])
def test_budgets_have_the_optimum_of_highs(b, rows, method):
    problem, arguments = budgeted(60 if b < 3 else 24, b, rows)
    result = trifree.solve(**arguments, method=method)
    assert (result.status, result.weight) == ("optimal", oracles.plain_mip(**problem))
    assert trifree.verify(certificate=result, **arguments).bound == result.proved_bound


@pytest.mark.slow
@METHODS
@pytest.mark.parametrize("times", [np.pi, 10**9 + 7])
def test_long_weights_are_settled(method, times):
    problem, arguments = budgeted(80, 1, 1)
    arguments["graph"] = [(u, v, times * weight) for u, v, weight in problem["graph"]]
    result, optimum = (
        trifree.solve(**arguments, method=method),
        times * oracles.plain_mip(**problem),
    )
    assert (result.status, result.weight) == ("optimal", pytest.approx(optimum, rel=1e-12))
    assert optimum * (1 - 1e-6) <= result.bound <= optimum
    assert result.gap == 0 or times == np.pi


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_scip_settles_the_last_digit_of_huge_weights(seed, monkeypatch):
    """Their low digits decide between the ties of the high ones, and no tree may help."""
    monkeypatch.setattr(tuning, "WORK_BEFORE_SCIP", 0)
    monkeypatch.setattr(tuning, "SCIP_SHARE", 1e9)
    problem, arguments = budgeted(40, 1, 1, seed)
    digits = [(u, v, weight // 300, (u * v) % 3) for u, v, weight in problem["graph"]]
    problem["graph"] = [(u, v, 100 * high + low) for u, v, high, low in digits]
    arguments["graph"] = [(u, v, 10**11 * high + low) for u, v, high, low in digits]
    result, (high, low) = trifree.solve(**arguments), divmod(oracles.plain_mip(**problem), 100)
    assert (result.status, result.weight) == ("optimal", 10**11 * high + low)
    assert result.trusted_solver == "mip"


def test_an_exact_search_that_does_not_end_says_so(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_NODE_LIMIT", 1)
    monkeypatch.setattr(tuning, "MOST_NODES_AFTER_SCIP", 1)
    problem, arguments = budgeted(80, 1, 1)
    result = trifree.solve(**arguments, exact=True)
    assert (result.status, result.weight) == ("feasible", oracles.plain_mip(**problem))
    assert result.reason.startswith("exact=True takes no bound from SCIP")
    assert trifree.verify(certificate=result, **arguments).bound == result.bound < result.weight


@pytest.mark.parametrize("has_scip", [True, False])
def test_the_exact_search_gives_a_certificate(has_scip, monkeypatch):
    if not has_scip:
        monkeypatch.setattr("trifree.methods.auto.handover.import_failure", lambda: "absent")
    problem, arguments = budgeted(30, 2, 1, seed=1)
    result = trifree.solve(**arguments, exact=has_scip)
    assert (result.weight, result.certified) == (oracles.plain_mip(**problem), True)
    assert trifree.verify(certificate=result.to_dict(), **arguments).claim == "optimal"


def test_the_local_search_meets_many_rows_without_scip(monkeypatch):
    """Each of 60 colours may be used twice in 100 edges, which no Lagrangian optimum manages."""

    def stop():
        raise KeyboardInterrupt

    monkeypatch.setattr("trifree.methods.auto.handover.import_failure", stop)
    _, arguments = budgeted(200, 1, 0)
    colours = np.random.default_rng(0).integers(60, size=len(arguments["graph"]))
    arguments["constraints"] = [Constraint(np.flatnonzero(colours == c), 0, 2) for c in range(60)]
    with pytest.raises(trifree.Interrupted) as caught:
        trifree.solve(**arguments)
    result = caught.value.result
    assert np.bincount(colours[list(result.edge_ids)]).max() == 2
    assert result.weight < 1.1 * result.bound


@METHODS
def test_infeasibility_names_only_the_constraints_at_fault(method):
    harmless = Constraint([4], lower=1, name="harmless")
    constraints = [harmless, Constraint([0], lower=1), Constraint([2, 3], lower=1, name="across")]
    graph = [*PAIRS, (4, 5, -3)]
    result = trifree.solve(graph, 1, constraints=constraints, method=method)
    assert (result.status, result.certified) == ("infeasible", True)
    assert result.reason.endswith("also meets constraints[1] and constraint 'across'")
    assert trifree.verify(graph, result, 1, constraints=constraints).claim == "infeasible"


def test_the_degrees_are_blamed_where_they_alone_fail():
    star = [(0, 1), (0, 2), (0, 3)]
    result = trifree.solve(star, 1, factor=True, constraints=Constraint([0], upper=0))
    assert result.reason == trifree.solve(star, 1, factor=True).reason


def test_the_most_edges_are_those_that_the_constraints_allow():
    problem = {"b": 1, "cardinality": "max", "constraints": Constraint(range(4), upper=1)}
    assert trifree.solve(PAIRS, **problem).weight == trifree.validate(PAIRS, [0], **problem) == 5


@pytest.mark.slow
@METHODS
def test_a_stopped_run_claims_no_more_than_a_bound(method):
    _, arguments = budgeted(1500, 2, 8)
    bounds = set()

    def stop_at_the_second_bound(progress):
        if progress.bound is not None and len(bounds) < 2:
            bounds.add(progress.bound)
            if len(bounds) == 2:
                raise KeyboardInterrupt

    with pytest.raises(trifree.Interrupted) as caught:
        trifree.solve(**arguments, method=method, progress=stop_at_the_second_bound)
    result = caught.value.result
    assert result.status in ("feasible", "unknown")
    assert trifree.verify(certificate=result, **arguments).claim == "bound"


def formulations(count):
    for seed in range(count):
        problem = oracles.with_side_rows(oracles.random_problem(seed), seed)
        arguments = {key: value for key, value in problem.items() if key != "side"}
        rows = [
            Constraint({edge: x / 8 for edge, x in terms.items()}, *(x and x / 8 for x in ends))
            for terms, *ends in problem["side"]
        ]
        optimum = oracles.brute_force(**problem)
        cost = None if optimum is None else -optimum if problem["maximize"] else optimum
        if problem["graph"]:
            yield trifree.formulate(**arguments, constraints=rows), cost


def test_a_formulation_holds_the_rows_as_they_were_given():
    for model, cost in formulations(25):
        rows = optimize.LinearConstraint(model.matrix, model.lower, model.upper)
        options = {"constraints": rows, "bounds": (model.variable_lower, model.variable_upper)}
        found = optimize.milp(model.costs, integrality=model.integrality, **options).fun
        assert (None if found is None else round(found, 6)) == cost
        relaxed, bound = optimize.milp(model.costs, **options).fun, model.relax("none").bound
        assert (relaxed is None) == (bound is None)
        assert relaxed is None or abs(relaxed) == pytest.approx(abs(bound), abs=1e-4)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_a_file_holds_them_too(tmp_path, suffix):
    highs = pytest.importorskip("scipy.optimize._highspy._core")
    for model, cost in formulations(25):
        model.write(path := tmp_path / f"model{suffix}")
        solver = highs._Highs()
        solver.setOptionValue("output_flag", False)
        solver.readModel(str(path))
        solver.run()
        solved = solver.getModelStatus() == highs.HighsModelStatus.kOptimal
        assert (round(solver.getObjectiveValue(), 6) if solved else None) == cost
    trifree.formulate(PAIRS, constraints=Constraint({0: 0.1 + 0.2}, 1234567.5)).write(path)
    assert {"0.30000000000000004", "1234567.5"} <= set(
        Path(path).read_text().replace("+", "").split()
    )


@pytest.mark.parametrize(("sign", "limits"), [(1, (2, 1e18)), (-1, (-1e18, -2))])
def test_a_far_limit_of_a_range_leaves_the_near_one(tmp_path, sign, limits):
    highs = pytest.importorskip("scipy.optimize._highspy._core")
    at_least_two = Constraint(dict.fromkeys(range(4), sign), *limits)
    model = trifree.formulate(PAIRS, 1, maximize=False, constraints=at_least_two)
    model.write(tmp_path / "model.mps")
    solver = highs._Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(tmp_path / "model.mps"))
    solver.run()
    assert solver.getObjectiveValue() == 2


@pytest.mark.parametrize("vast", [Constraint([0], upper=10**400), Constraint({0: 10**400}, 1)])
def test_a_formulation_names_a_number_beyond_floats(vast):
    assert trifree.solve(PAIRS, 1, constraints=vast).weight == 10
    with pytest.raises(trifree.InputError, match=r"constraints\[1\] has a number too large"):
        trifree.formulate(PAIRS, 1, constraints=[Constraint([1, 2], upper=1), vast])


def test_mathopt_takes_the_user_s_parameters():
    model = trifree.formulate(PAIRS, 1, constraints=Constraint([0], upper=0))
    mip, _, callback = model.to_mathopt()
    mine = mathopt.SolveParameters(node_limit=7)
    arguments = callback.arguments_with(mine)
    assert (arguments["params"].node_limit, mine.relative_gap_tolerance) == (7, None)
    assert arguments["params"].gscip.int_params["misc/usesymmetry"] == 0
    assert mathopt.solve(mip, mathopt.SolverType.GSCIP, **arguments).objective_value() == -5
