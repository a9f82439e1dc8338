"""Every method against answers from elsewhere."""

import csv
import json
import random

import networkx as nx
import numpy as np
import oracles
import pytest
import soak

import trifree

pytestmark = pytest.mark.parametrize("method", ["auto", "lp", "mip"])
LEAST_FACTOR = {"factor": True, "maximize": False}


def bowtie():
    """Two triangles share vertex 0. Each other corner has a triangle, with a 4-cycle beyond it."""
    rows = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
    for corner in (1, 2, 3, 4):
        p, q, r, s = range(4 * corner + 1, 4 * corner + 5)
        rows += [(corner, p), (p, q), (q, corner), (p, r), (r, s), (s, q)]
    return rows


@pytest.mark.parametrize(
    ("rows", "options", "optimum"),
    [
        (bowtie(), {"factor": True}, None),
        (bowtie(), {"factor": True, "triangles": None}, 21),
        (
            [(0, 1, 8), (0, 1, 2), (1, 2, 8), (2, 0, 8)],
            {"factor": True, "triangle_edges": [(0, 2, 3)]},
            18,
        ),
        ([(0, 1, 8), (0, 1, 2), (1, 2, 8), (2, 0, 8)], {"factor": True}, None),
        ([("a", "a", 9), ("a", "b", 4), ("b", "c", 4), ("c", "a", 4)], {}, 13),
        ([(0, 1), (1, 2), (2, 0)], {"b": 1, "factor": True}, None),
        ([(0, 1, -4), (1, 2, -5), (2, 0, -6)], {}, 0),
        ([(0, 1), (1, 2), (2, 3), (3, 0)], {"b": [2] * 5, "factor": True}, None),
        ([], {}, 0),
        ([], {"b": {"alone": 0}, "factor": True}, 0),
        ([], {"b": {"alone": 2}, "factor": True}, None),
    ],
)
def test_cases_worked_by_hand(method, rows, options, optimum):
    result = trifree.solve(rows, method=method, **options)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.weight == optimum


def assert_settled(problem, method):
    faults, endings = soak.examine(problem, [method], time_limit=None)
    assert faults == [], problem
    assert endings[0].split()[1] in ("optimal", "infeasible")


@pytest.mark.parametrize(
    "seeds", [slice(50), pytest.param(slice(50, None), marks=pytest.mark.slow)]
)
def test_small_problems_agree_with_brute_force_a_mip_and_the_checker(method, seeds):
    for seed in range(1200 if method == "auto" else 400)[seeds]:
        assert_settled(soak.make_problem(seed, mid_sized=False), method)


@pytest.mark.slow
def test_mid_sized_problems_agree_with_a_mip_and_the_checker(method):
    for seed in range(60 if method == "auto" else 20):
        assert_settled(soak.make_problem(seed, mid_sized=True), method)


@pytest.mark.slow
def test_dense_problems_agree_with_brute_force_a_mip_and_the_checker(method):
    for seed in range(60 if method == "auto" else 20):
        assert_settled(soak.make_problem(seed, mid_sized=False, dense=True), method)


@pytest.mark.parametrize("size", [5, 8, 11])
def test_a_clique_has_as_many_edges_as_mantel_says(method, size):
    result = trifree.solve(nx.complete_graph(size), size, method=method)
    assert (result.status, result.weight) == ("optimal", size**2 // 4)
    assert result.certified or method == "mip"


@pytest.mark.parametrize("seed", range(5))
def test_plain_matchings_agree_with_networkx(method, seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(120, 400, seed=seed)
    nx.set_edge_attributes(graph, {e: rng.randint(1, 10**seed) for e in graph.edges}, "weight")
    expected = sum(graph.edges[edge]["weight"] for edge in nx.max_weight_matching(graph))
    assert trifree.solve(graph, 1, method=method).weight == expected


@pytest.mark.parametrize(("size", "b"), [(13, 1), (15, 3)])
def test_far_odd_clusters_need_edges_outside_the_core(method, size, b):
    rng = np.random.default_rng(size)
    points = np.vstack([rng.integers(40, size=(size, 2)) + 900 * shift for shift in range(4)])
    graph = trifree.from_points(rng.permutation(points), "EUC_2D")
    edge_ids = np.arange(graph.edge_count)
    rows = np.column_stack([graph.ends(edge_ids), graph.weights(edge_ids)]).tolist()
    options = {"b": [b] * len(points), "triangles": None, **LEAST_FACTOR}
    result = trifree.solve(graph, method=method, **options)
    assert result.weight == oracles.plain_mip(graph=rows, **options)


def test_reference_cases(method, data):
    for case in json.loads((data / "small" / "cases.json").read_text()):
        b = case["b"] if isinstance(case["b"], list) else [case["b"]] * case["vertices"]
        options = {name: case[name] for name in ("triangle_edges", "factor", "maximize")}
        result = trifree.solve(case["edges"], b, method=method, **options)
        assert result.weight == case["optimum"], case["name"]
        assert result.status == ("infeasible" if result.weight is None else "optimal")
        assert result.certified or method == "mip"


@pytest.mark.slow
def test_reference_tsplib_optima(method, shared_data):
    for row in csv.DictReader((shared_data / "tsplib" / "optima.csv").read_text().splitlines()):
        graph = trifree.read(shared_data / "tsplib" / f"{row['instance']}.tsp")
        for column, triangles in (("min_2_factor", None), ("min_triangle_free_2_factor", "all")):
            if row[column]:
                result = trifree.solve(graph, triangles=triangles, method=method, **LEAST_FACTOR)
                assert (result.status, result.weight) == ("optimal", int(row[column])), row
