"""All solutions, best first, against a plain listing of all edge sets."""

import itertools
import math
import random
from fractions import Fraction

import families
import networkx as nx
import numpy as np
import oracles
import pytest

import trifree
from trifree.ranking import order
from trifree.ranking import results as ranked_results

LEAST_FACTOR = {"factor": True, "maximize": False}


def compare_with_listing(seed, method, most=40):
    problem = oracles.random_problem(seed, vertices=4 + seed % 4)
    problem = oracles.with_limits(problem, seed) if seed % 3 == 1 else problem
    problem = oracles.with_side_rows(problem, seed) if seed % 5 == 2 else problem
    expected = oracles.every_solution(problem)
    constraints = [trifree.Constraint(*row) for row in problem.pop("side", ())]
    own = {"lazy": lambda edges: constraints} if seed % 10 == 2 else {"constraints": constraints}
    results = list(itertools.islice(trifree.solutions(**problem, **own, method=method), most))
    weights = sorted(expected.values(), reverse=problem["maximize"])[:most]
    assert [result.weight for result in results] == weights, seed
    assert [expected.pop(result.edge_ids) for result in results] == weights, seed
    for result in results[:: most // 4]:
        assert (result.status == "optimal") == (result.weight == weights[0] == result.bound)
        stated = [*own.get("constraints", ()), *result.lazy_constraints]
        verdict = trifree.verify(certificate=result, **problem, constraints=stated)
        assert verdict.weight == result.weight
        assert verdict.claim == "bound" or result.weight == weights[0]
        assert result.trusted_solver or not verdict.unproved


@pytest.mark.parametrize("first_margin", [0, order._FIRST_MARGIN])
@pytest.mark.parametrize("first", [0, pytest.param(4, marks=pytest.mark.slow)])
def test_each_solution_comes_once_and_in_order(first, first_margin, monkeypatch):
    monkeypatch.setattr(order, "_FIRST_MARGIN", first_margin)  # Else small graphs mostly skip them.
    monkeypatch.setattr(order, "_FEW_EDGES", first_margin // 8)
    for seed in range(first, first + (40 if first else 4)):
        compare_with_listing(seed, "auto")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["mip", "lp"])
def test_every_method_gives_the_same_order(method, monkeypatch):
    monkeypatch.setattr(order, "_FIRST_MARGIN", 0)
    monkeypatch.setattr(order, "_FEW_EDGES", 0)
    for seed in range(10):
        compare_with_listing(seed, method, most=8)


def test_known_counts():
    assert len(list(trifree.solutions(nx.petersen_graph(), 1, factor=True))) == 6
    tours = list(trifree.solutions(nx.complete_graph(6), factor=True))
    assert len({result.edge_ids for result in tours}) == len(tours) == 60
    assert all(result.certified for result in tours)
    assert list(trifree.solutions(nx.complete_graph(3), factor=True)) == []


@pytest.mark.slow
@pytest.mark.parametrize(("b", "options"), [(1, LEAST_FACTOR), (2, LEAST_FACTOR), (2, {})])
def test_independent_parts_combine_as_the_plain_model_says(b, options):
    """HiGHS finds each next solution, with a row that rules out each earlier one."""
    rows = families.nearest_neighbours(families.uniform(80, np.random.default_rng(b), 1000), 5)
    problem = {"graph": rows.tolist(), "b": 80 * [b], "triangles": "all"}
    problem |= {"factor": False, "maximize": True} | options
    earlier = []
    for result in itertools.islice(trifree.solutions(**problem), 10):
        assert result.weight == oracles.weight_of(result.edge_ids, **problem, side=earlier)
        assert result.weight == oracles.plain_mip(**problem, side=earlier)
        signs = {edge: 1 if edge in result.edge_ids else -1 for edge in range(len(rows))}
        earlier.append((signs, None, len(result.edge_ids) - 1))
    assert len(earlier) == 10


@pytest.mark.parametrize("never", [1.5, 1e17])
def test_an_outlier_does_not_blur_the_order(never):
    rng = random.Random(0)
    rows = [(u, v, rng.random()) for u, v in itertools.combinations(range(6), 2)]
    rows[0] = (0, 1, never)
    problem = {"graph": rows, "b": 6 * [1], "triangles": None, **LEAST_FACTOR}
    expected = oracles.every_solution(
        problem | {"graph": [(u, v, Fraction(w)) for u, v, w in rows]}
    )
    results = list(trifree.solutions(**problem))
    assert [result.edge_ids for result in results[:12]] == sorted(expected, key=expected.get)[:12]
    assert sorted(result.edge_ids for result in results) == sorted(expected)
    assert [result.status for result in results] == ["optimal"] + 14 * ["feasible"]
    for result in results:
        assert trifree.verify(certificate=result, **problem).weight == result.weight


def test_an_outlier_that_the_optimum_leaves_out_blurs_only_its_own_solutions(monkeypatch):
    monkeypatch.setattr(order, "_FEW_EDGES", 0)
    rows = [(0, 1, math.e / 6), (2, 3, math.pi / 9), (4, 5, 1e15), (6, 7, math.sqrt(0.02))]
    results = trifree.solutions(rows, 1, maximize=False)
    expected = [(), (3,), (1,), (0,), (1, 3), (0, 3), (0, 1), (0, 1, 3)]
    assert [result.edge_ids for result in itertools.islice(results, 8)] == expected
    with pytest.warns(trifree.InputWarning, match="beside a weight of 1e"):
        assert len(list(results)) == 8


@pytest.mark.parametrize("spacing", [0.1, math.pi])
def test_a_distant_second_solution_takes_a_few_solves(spacing, monkeypatch):
    solves, optimum = [], ranked_results.optimum
    monkeypatch.setattr(
        ranked_results, "optimum", lambda *given: solves.append(1) or optimum(*given)
    )
    row = trifree.from_points([(spacing * place, 0) for place in range(40)])
    first, second = itertools.islice(trifree.solutions(row, 1, **LEAST_FACTOR), 2)
    assert (first.weight, second.weight) == pytest.approx((20 * spacing, 22 * spacing))
    assert len(solves) <= 6


def test_bad_input_is_refused_at_the_call_and_later_changes_do_not_count():
    with pytest.raises(trifree.InputError, match="method must be"):
        trifree.solutions([(0, 1)], method="fast")
    with pytest.raises(TypeError, match="'maximise'"):
        trifree.solutions([(0, 1)], maximise=True)
    results = trifree.solutions(graph := nx.path_graph(2))
    graph.add_edge(1, 2)
    assert [result.edges for result in results] == [((0, 1),), ()]


def test_a_time_limit_never_passes_for_the_end_of_the_list(monkeypatch):
    with pytest.raises(TimeoutError, match="no solution is proved to be the best"):
        next(trifree.solutions(nx.complete_graph(6), factor=True, time_limit=0))
    results = trifree.solutions(nx.complete_graph(6), factor=True, time_limit=100)
    next(results)
    monkeypatch.setattr("trifree.tracking.clock.Clock.elapsed", 101)
    with pytest.raises(TimeoutError, match="the next solution is not known"):
        next(results)


@pytest.mark.parametrize(("b", "options"), [(1, {}), (2, {}), (2, {"cardinality": 40})])
def test_circuits_spare_most_solves_and_change_no_weight(b, options, monkeypatch):
    rng = np.random.default_rng(b)
    rows = np.column_stack([rng.integers(50, size=(200, 2)), rng.integers(10**4, size=200)])
    solves, optimum = [], ranked_results.optimum
    monkeypatch.setattr(
        ranked_results, "optimum", lambda *given: solves.append(1) or optimum(*given)
    )

    def ranked():
        solves.clear()
        best = itertools.islice(trifree.solutions(rows, b, **options), 10)
        return [result.weight for result in best], len(solves)

    weights, few = ranked()
    monkeypatch.setattr(order, "fix_within", lambda *given: None)
    expected, many = ranked()
    assert weights == expected
    assert few < many / 2
