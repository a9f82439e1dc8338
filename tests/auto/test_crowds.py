"""The local search, and the hand-over to SCIP where conflicts are everywhere."""

import io
import itertools

import networkx as nx
import numpy as np
import oracles
import pytest
from families import nearest_neighbours

import trifree
from trifree.arguments import build_problem
from trifree.certificate.checker import solution_fault
from trifree.methods.auto import solve_auto, tuning
from trifree.methods.auto.heuristics import augment, two_coloured
from trifree.methods.auto.heuristics.local_search import LocalSearch, crossover
from trifree.methods.auto.relaxation import GadgetRelaxation
from trifree.tracking import report
from trifree.tracking.state import SolveState

LEAST_FACTOR = {"factor": True, "maximize": False}


def near(count, neighbours, seed=0):
    return nearest_neighbours(np.random.default_rng(seed).random((count, 2)) * 1000, neighbours)


def search_from_triangles_allowed(problem):
    relaxed = {name: value for name, value in problem.items() if name != "triangle_edges"}
    start = trifree.solve(**relaxed | {"triangles": None})
    if start.weight is None or problem.get("cardinality") == "max":
        return None, None
    state = SolveState(build_problem(**problem))
    core = np.arange(len(problem["graph"]))
    return state, LocalSearch(
        GadgetRelaxation(state, core, solve_auto), np.array(start.edge_ids, dtype=np.int64)
    )


@pytest.mark.slow
def test_the_search_keeps_to_every_constraint_and_mostly_finds_small_optima():
    found = []
    for seed in range(400):
        problem = oracles.random_problem(seed)
        problem = oracles.with_limits(problem, seed) if seed % 2 else problem
        state, search = search_from_triangles_allowed(problem)
        if search is None:
            continue
        search.remove_triangles()
        for _ in range(3):
            search.anneal()
        optimum = oracles.brute_force(**problem)
        weight = None if state.best is None else oracles.weight_of(state.best.tolist(), **problem)
        assert state.best is None or weight == state.problem.sign * state.best_cost
        found.append(weight == optimum)
    assert sum(found) > 0.95 * len(found) > 150


@pytest.mark.parametrize(("b", "neighbours"), [(2, 8), (3, 10), (5, 15)])
def test_the_search_turns_a_factor_with_triangles_into_one_without(b, neighbours):
    problem = {"graph": near(300, neighbours).tolist(), "b": [b] * 300, **LEAST_FACTOR}
    state, search = search_from_triangles_allowed(problem)
    search.remove_triangles()
    first = state.best_cost
    assert search.anneal()
    assert oracles.weight_of(state.best.tolist(), **problem, triangles="all") < first < np.inf


def relaxation_of(problem):
    state = SolveState(build_problem(**problem))
    return GadgetRelaxation(state, state.problem.usable(np.arange(len(problem["graph"]))), None)


@pytest.mark.parametrize("count", [200, 201])
def test_two_colours_leave_few_triangles_even_where_the_sides_differ(count):
    relaxation = relaxation_of({"graph": near(count, 24), "b": 8, **LEAST_FACTOR})
    start, problem = relaxation.solve().edge_ids, relaxation.problem
    coloured = two_coloured(relaxation, relaxation.core, start)
    assert (problem.degrees_in(coloured) == 8).all()
    assert len(problem.forbidden_triangles(coloured)) < len(problem.forbidden_triangles(start)) / 10


def test_two_colours_keep_to_every_limit():
    count = 0
    for seed in range(150):
        problem = oracles.with_limits(oracles.random_dense_problem(seed, 9), seed)
        relaxed = {name: value for name, value in problem.items() if name != "triangle_edges"}
        start = trifree.solve(**relaxed | {"triangles": None})
        if start.weight and problem.get("cardinality") != "max":
            relaxation = relaxation_of(problem)
            edges = two_coloured(relaxation, relaxation.core, np.array(start.edge_ids)).tolist()
            assert oracles.weight_of(edges, **relaxed | {"triangles": None}) is not None, seed
            count += 1
    assert count > 50


def test_two_colours_give_up_where_required_edges_rule_out_a_needed_one():
    triangle = {"graph": [(0, 1), (1, 2), (0, 2)], "factor": True, "required_edges": [0, 1]}
    assert two_coloured(relaxation_of(triangle), np.arange(3), np.arange(3)) is None


def test_among_ties_the_engine_finds_a_long_augmenting_path():
    relaxation = relaxation_of({"graph": [(v, v + 1) for v in range(99)], "b": 1})
    augment(relaxation, relaxation.core, np.arange(1, 99, 2))
    assert relaxation.state.best_cost == -50


def stopped_at(gap, *arguments, **problem):
    def stop(progress):
        if progress.gap is not None and progress.gap <= gap * progress.best and not stops:
            stops.append(progress)
            raise KeyboardInterrupt

    stops = []
    with pytest.raises(trifree.Interrupted) as stopped:
        trifree.solve(*arguments, **problem, progress=stop, time_limit=300)
    return stopped.value.result


def test_a_large_b_gets_a_certificate_near_its_solution_on_all_pairs():
    """Rows on triangles alone leave 7%."""
    graph = trifree.from_points(np.random.default_rng(0).random((120, 2)) * 1000, "EUC_2D")
    result = stopped_at(0.035, graph, 8, **LEAST_FACTOR)
    assert trifree.verify(graph, result, 8, **LEAST_FACTOR).bound > 0.965 * result.weight
    assert max(len(row.vertices) for row in result.duals.sets) > 6


@pytest.mark.parametrize("graph", [nx.ring_of_cliques(12, 7), nx.connected_caveman_graph(12, 8)])
@pytest.mark.parametrize("b", [3, 4, 8])
def test_cliques_in_a_ring_are_certified(graph, b):
    result = trifree.solve(graph, b)
    assert trifree.verify(graph, result, b).claim == "optimal"


def test_the_duals_show_a_set_with_its_limit():
    result = trifree.solve(nx.complete_graph("abcdefg"), 6)
    row = max(result.duals.sets, key=lambda row: row.multiplier)
    assert (row.vertices, len(row.edges), row.limit) == (tuple("abcdefg"), 21, 12)
    assert row.multiplier == pytest.approx(1, abs=0.1)


def test_mantels_theorem_explains_an_infeasibility():
    result = trifree.solve(nx.complete_graph(12), 7, factor=True)
    assert (result.status, result.certified) == ("infeasible", True)
    assert "at most 36 edges fit among" in result.reason


def test_crossover_takes_the_better_side_of_each_component():
    squares = [
        (0, 1, 1),
        (2, 3, 1),
        (1, 2, 5),
        (0, 3, 5),
        (4, 5, 5),
        (6, 7, 5),
        (5, 6, 1),
        (4, 7, 1),
    ]
    problem = build_problem(squares, 1, **LEAST_FACTOR)
    assert crossover(problem, np.array([0, 1, 4, 5]), np.array([2, 3, 6, 7])).tolist() == [
        0,
        1,
        6,
        7,
    ]


def test_crossover_keeps_a_cardinality():
    problem = build_problem([(0, 1, 9), (2, 3, 1), (4, 5, 5)], 1, cardinality=2)
    assert solution_fault(problem, crossover(problem, np.array([0, 1]), np.array([1, 2]))) is None


@pytest.mark.slow
def test_the_plain_model_agrees_with_another_solver(monkeypatch):
    monkeypatch.setattr(tuning, "LONG_WORK", 0)
    handed_over = 0
    for seed in range(240):
        make, size = [(oracles.random_near_problem, 14), (oracles.random_dense_problem, 7)][
            seed % 2
        ]
        problem = oracles.with_limits(make(seed, size), seed)
        result = trifree.solve(**problem)
        assert result.weight == oracles.plain_mip(**problem), seed
        handed_over += "mip" in result.stats.solvers
    assert handed_over >= 10


def test_a_crowd_that_scip_settles_shows_both_bounds(monkeypatch):
    monkeypatch.setattr(tuning, "LONG_WORK", 0)
    rows = near(150, 10)
    result = trifree.solve(rows, 3, **LEAST_FACTOR)
    optimum = oracles.plain_mip(graph=rows.tolist(), b=[3] * 150, triangles="all", **LEAST_FACTOR)
    assert (result.status, result.weight, result.trusted_solver) == ("optimal", optimum, "mip")
    assert result.stats.solvers == ["blossom", "mip"]
    assert result.proved_bound == trifree.verify(rows, result, 3, **LEAST_FACTOR).bound < optimum
    assert f"proved     {result.proved_bound}; the rest is the word of SCIP" in str(result)
    assert trifree.solve(rows, 3, **LEAST_FACTOR).edge_ids == result.edge_ids


def test_a_large_factor_has_a_solution_before_its_gadget_rounds_end(monkeypatch):
    monkeypatch.setattr(tuning, "LONG_WORK", 0)
    seen = []

    def stop_at_a_solution(progress):
        if progress.best is not None and not seen:
            seen.append(progress.phase)
            raise KeyboardInterrupt

    with pytest.raises(trifree.Interrupted) as stopped:
        trifree.solve(near(20_000, 10), **LEAST_FACTOR, progress=stop_at_a_solution)
    assert (seen, stopped.value.result.stats.rounds) == (["local search"], 2)


@pytest.mark.parametrize("progress", [False, True])
def test_a_slow_run_names_the_polynomial_problem_once(monkeypatch, progress):
    monkeypatch.setattr(report, "_SLOW_SECONDS", 0)
    monkeypatch.setattr("sys.stderr", stderr := io.StringIO())
    clique = list(itertools.combinations(range(5), 2))
    summary = str(trifree.solve(clique, 4, progress=progress))
    assert [text.count("triangles=None") for text in (stderr.getvalue(), summary)] == [
        progress,
        not progress,
    ]
    assert trifree.solve(clique, 2).hint is None
    assert trifree.solve(clique, 4, triangles=None).hint is None
    assert trifree.solve(clique, 4, triangles=[(0, 1, 2)]).hint is None
