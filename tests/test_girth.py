"""Forbidding all short cycles."""

import itertools
import json
import random

import families
import networkx as nx
import numpy as np
import oracles
import pytest
import soak
from scipy import optimize

import trifree
from trifree.graphs.cycles import closing_cycles, lie_on_cycles

LEAST_FACTOR = {"factor": True, "maximize": False}
METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])
# A loop, a parallel pair, a triangle and a square, each by itself.
CYCLES = [(0, 0), (1, 2), (1, 2), (3, 4), (4, 5), (5, 3), (6, 7), (7, 8), (8, 9), (9, 6)]


def small_problem(seed):
    problem = oracles.random_problem(seed)
    return soak.with_girth(oracles.with_limits(problem, seed) if seed % 2 else problem, seed)


def near(count, seed):
    return families.nearest_neighbours(
        families.uniform(count, np.random.default_rng(seed), 1000), 6
    )


def test_the_searches_agree_with_a_list_of_all_short_cycles():
    rng = random.Random(0)
    for _ in range(300):
        ends = np.array([rng.choices(range(9), k=2) for _ in range(rng.randint(1, 13))])
        listed = oracles.short_cycles_of(ends.tolist(), girth := rng.randint(2, 10))
        assert set(np.flatnonzero(lie_on_cycles(ends, girth, len(ends)))) == set().union(*listed)
        edges, sizes = closing_cycles(ends, girth)
        cycles = np.split(edges, sizes.cumsum())[:-1]
        assert all(frozenset(cycle) in listed for cycle in cycles)
        assert all(cycle & {found[0] for found in cycles} for cycle in listed)


@METHODS
@pytest.mark.parametrize(
    ("girth", "count"), [(None, 10), (1, 10), (2, 9), (3, 8), (4, 7), (5, 6), (10**30, 6)]
)
def test_each_girth_forbids_one_more_length(method, girth, count):
    result = trifree.solve(CYCLES, triangles=None, girth=girth, method=method)
    assert (result.status, result.weight, result.girth) == ("optimal", count, girth)
    assert trifree.verify(CYCLES, result, triangles=None, girth=girth).unproved == ()


def test_it_adds_to_the_triangles():
    assert trifree.solve(CYCLES, girth=2).weight == 8


@METHODS
@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 150), marks=pytest.mark.slow)])
def test_small_problems_agree_with_brute_force(method, seeds):
    for seed in seeds:
        problem = soak.with_girth(soak.make_problem(seed, False, with_side=seed % 4 == 3), seed)
        assert soak.examine(problem, [method])[0] == [], seed


@pytest.mark.slow
def test_larger_problems_agree_with_a_mip():
    for seed in range(12):
        problem = {"graph": near(50, seed).tolist(), "b": [2] * 50, "triangles": "all"}
        problem |= {"girth": 5 + seed % 2, **LEAST_FACTOR}
        result = trifree.solve(**problem)
        assert (result.weight, result.certified) == (oracles.plain_mip(**problem), True), seed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "optimum"), [("kroA100", 20_875), ("pcb442", 50_717), ("pr1002", 253_653)]
)
def test_reference_optima_are_certified(shared_data, tmp_path, name, optimum):
    graph = trifree.read(shared_data / "tsplib" / f"{name}.tsp")
    trifree.solve(graph, girth=5, **LEAST_FACTOR).certificate.save(tmp_path / "proof")
    verdict = trifree.verify(graph, tmp_path / "proof", girth=5, **LEAST_FACTOR)
    assert verdict == trifree.Verdict("optimal", optimum, optimum)


@pytest.mark.slow
def test_solutions_lists_each_one_in_order():
    for seed in range(60):
        if len((problem := small_problem(seed))["graph"]) <= 14:
            expected = sorted(oracles.every_solution(problem).values(), reverse=problem["maximize"])
            found = list(itertools.islice(trifree.solutions(**problem), 25))
            assert [result.weight for result in found] == expected[:25], seed
            assert len({result.edge_ids for result in found}) == len(found)


@pytest.mark.slow
def test_solutions_of_independent_parts_close_no_short_cycle_together():
    """A ladder's 2-matchings have parts side by side, with fixed rungs between them."""
    rng = random.Random(0)
    for _ in range(6):
        rows = [(u, v, rng.randint(1, 9) + 20 * (v - u > 1)) for u, v in nx.ladder_graph(6).edges]
        problem = {"graph": rows, "b": [2] * 12, "triangles": "all", "girth": 5}
        problem |= {"factor": False, "maximize": True}
        expected = sorted(oracles.every_solution(problem).values(), reverse=True)[:30]
        assert [x.weight for x in itertools.islice(trifree.solutions(**problem), 30)] == expected


def test_a_formulation_has_the_same_optimum_and_cuts_off_short_cycles():
    for seed in range(60):
        if not (problem := small_problem(seed))["graph"]:
            continue
        model, optimum = trifree.formulate(**problem), oracles.brute_force(**problem)
        answer = optimize.milp(
            model.costs,
            integrality=model.integrality,
            bounds=(model.variable_lower, model.variable_upper),
            constraints=(model.matrix, model.lower, model.upper),
        )
        assert optimum == (
            None if answer.x is None else round(answer.fun) * (1 - 2 * problem["maximize"])
        )
    square = trifree.formulate(CYCLES[-4:], girth=5)
    matrix, lower = square.violated_rows(np.ones(4))
    assert (matrix.toarray().tolist(), lower.tolist()) == ([[-1] * 4], [-3])
    assert square.relax().bound == pytest.approx(3)


def test_too_many_cycles_for_a_file_are_refused(tmp_path):
    with pytest.warns(trifree.InputWarning, match="short cycles are too many"):
        model = trifree.formulate(nx.complete_bipartite_graph(80, 80), girth=9)
    with pytest.raises(trifree.InputError, match="a row for each short cycle"):
        model.write(tmp_path / "model.lp")


def test_many_problems_get_the_girth():
    assert [result.weight for result in trifree.solve_many([CYCLES, CYCLES[-4:]], girth=5)] == [
        6,
        3,
    ]


@pytest.mark.parametrize("girth", [0, -1, 4.5, "5", True, float("inf"), float("nan"), [5]])
def test_anything_but_a_whole_number_is_refused(girth):
    with pytest.raises(trifree.InputError, match="girth must be a whole number of at least 1"):
        trifree.solve(CYCLES, girth=girth)


@pytest.mark.parametrize(
    ("edges", "named"),
    [
        ([0], r"\(0, 0\),\) are a cycle of 1"),
        ([1, 2], "a cycle of 2"),
        ([6, 7, 8, 9], r"\(7, 8\).* of 4"),
    ],
)
def test_validate_names_the_short_cycle(edges, named):
    assert trifree.validate(CYCLES, edges, girth=np.int8(len(edges))) == len(edges)
    with pytest.raises(trifree.InputError, match=f"{named}, but the girth is 5"):
        trifree.validate(CYCLES, edges, girth=5)


@pytest.mark.parametrize(
    ("graph", "options", "sets"),
    [
        (nx.complete_graph(30), {"girth": 31, "factor": True}, [set(range(30))]),
        (CYCLES, {"girth": 5, "required_edges": [6, 7, 8, 9]}, [{6, 7, 8, 9}]),
        (CYCLES, {"girth": 2, "required_edges": [0]}, [{0}]),
        (nx.barbell_graph(4, 0), {"girth": 5, "factor": True}, [{0, 1, 2, 3}, {4, 5, 6, 7}]),
    ],
)
def test_an_infeasibility_names_the_sets_at_fault(graph, options, sets):
    result = trifree.solve(graph, **options)
    assert (result.status, result.certified) == ("infeasible", True)
    assert result.obstacle.sets
    assert all(set(named) in sets for named in result.obstacle.sets)
    assert "girth" in result.reason
    assert trifree.verify(graph, result, **options).unproved == ()


def test_the_certificate_has_version_4_only_if_the_girth_adds_to_the_triangles():
    rows = near(30, 0)
    plain, four, five = (trifree.solve(rows, girth=g, **LEAST_FACTOR) for g in (None, 4, 5))
    assert four.certificate == plain.certificate
    document = json.loads(json.dumps(five.certificate.to_dict()))
    assert (document["version"], document["girth"]) == (4, 5)
    assert "girth      at least 5" in str(five)
    with pytest.raises(trifree.CertificateError, match="its girth is 5, not None; add --girth 5"):
        trifree.verify(rows, document, **LEAST_FACTOR)


def test_a_proof_for_a_higher_girth_does_not_pass_for_a_lower_one():
    result = trifree.solve(square := CYCLES[-4:], girth=5)
    assert [(row.limit, len(row.edges)) for row in result.duals.sets] == [(3, 4)]
    with pytest.raises(trifree.CertificateError, match="the duals prove"):
        trifree.verify(square, result.certificate.to_dict() | {"girth": 0})
    with pytest.raises(trifree.CertificateError, match="are a cycle of 4"):
        trifree.verify(square, trifree.solve(square), girth=5)


@METHODS
def test_a_stopped_run_on_many_points_has_a_solution(method):
    graph = trifree.from_points(families.uniform(20_000, np.random.default_rng(0)), "EUC_2D")
    result = trifree.solve(graph, girth=7, method=method, time_limit=0, **LEAST_FACTOR)
    assert min(map(len, result.cycles())) >= 7


@pytest.mark.slow
def test_penalties_that_follow_the_branches_keep_the_tree_small():
    # With the root's penalties at every node, these take over 1,000 nodes.
    nodes = 0
    for seed in (0, 5, 6):
        points = np.random.default_rng(seed).integers(0, 10**5, (300, 2))
        graph = trifree.from_points(points, "EUC_2D")
        result = trifree.solve(graph, girth=7, factor=True, maximize=False, exact=True)
        assert result.certified
        nodes += result.stats.nodes
    assert nodes < 400
