"""Degree ranges, cardinality and forbidden edges, as a user meets them. The soak has the mixes."""

import itertools
import math

import networkx as nx
import numpy as np
import oracles
import pytest

import trifree
from trifree.tracking.clock import OutOfTime
from trifree.tracking.state import SolveState

METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])
PATH = [("a", "b", 1), ("b", "c", 9), ("c", "d", 1)]
K23 = list(itertools.product("abc", "xy"))


@METHODS
@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({"b": 1}, 9),
        ({"b": 1, "cardinality": "max"}, 2),
        ({"b": 1, "cardinality": 0}, 0),
        ({"b": 2, "cardinality": 2}, 10),
        ({"b": None, "min_degree": 1, "maximize": False}, 2),
        ({"b": 1, "min_degree": {"a": 1}}, 2),
        ({"b": 2, "forbidden_edges": [("c", "b"), ("a", "d")]}, 2),
        ({"b": 2, "forbidden_edges": [0]}, 10),
    ],
)
def test_cases_worked_by_hand(method, options, weight):
    result = trifree.solve(PATH, method=method, **options)
    assert (result.status, result.weight) == ("optimal", weight)
    assert trifree.validate(PATH, result.edges, **options) == weight
    assert trifree.verify(PATH, result, **options).claim == "optimal"


@pytest.mark.parametrize("seed", range(10))
def test_the_most_edges_agree_with_networkx(seed):
    graph, rng = nx.gnm_random_graph(61, 110, seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {e: int(rng.integers(100)) for e in graph.edges}, "weight")
    theirs = nx.min_weight_matching(graph)
    ours = trifree.solve(graph, 1, cardinality="max", maximize=False)
    assert ours.certified
    assert (len(ours.edges), ours.weight) == (
        len(theirs),
        graph.edge_subgraph(theirs).size("weight"),
    )


@METHODS
@pytest.mark.parametrize("seed", range(6))
def test_points_with_limits_agree_with_a_mip(method, seed):
    points = np.random.default_rng(seed).integers(100, size=(25, 2))
    pairs = itertools.combinations(range(25), 2)
    rows = [(u, v, int(abs(points[u] - points[v]).sum())) for u, v in pairs]
    problem = {
        "graph": rows,
        "b": [2] * 25,
        "factor": False,
        "maximize": seed == 0,
        "triangles": None,
    }
    problem = oracles.with_limits(problem, seed)
    graph = trifree.from_points(points, "MAN_2D")
    result = trifree.solve(**problem | {"graph": graph}, method=method)
    assert result.weight == oracles.plain_mip(**problem)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"b": 1, "min_degree": 2}, "min_degree 2 is above b = 1 at vertex 'a'"),
        (
            {"required_edges": [1], "forbidden_edges": [("c", "b")]},
            "'c'. is both required and forb",
        ),
        ({"cardinality": -1}, "cardinality.*-1"),
        ({"cardinality": "most"}, "cardinality.*most"),
        ({"cardinality": True}, "cardinality"),
        ({"b": None, "factor": True}, "b cannot be None"),
        ({"forbidden_edges": [("a", "z")]}, r"forbidden_edges\[0\].*'z'"),
    ],
)
def test_contradictions_are_named(options, message):
    with pytest.raises(trifree.InputError, match=message):
        trifree.solve(PATH, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cardinality": "max"}, "they are 1, but 2 fit"),
        ({"cardinality": 2}, "the cardinality is 2"),
        ({"min_degree": {"d": 1}}, "'d' has degree 0, below its min_degree"),
        ({"forbidden_edges": [1]}, "is forbidden"),
    ],
)
def test_validate_names_the_limit_that_is_broken(options, message):
    with pytest.raises(trifree.InputError, match=message):
        trifree.validate(PATH, [1], 1, **options)


@METHODS
@pytest.mark.parametrize(
    ("rows", "options", "reason"),
    [
        (K23, {"factor": True}, "a, b and c need 6 edges, but their neighbours x and y can take 4"),
        (
            K23,
            {"b": 1, "min_degree": dict.fromkeys("abc", 1), "cardinality": "max"},
            "need 3 edges",
        ),
        (K23, {"b": 1, "factor": True}, 'cardinality="max"'),
        (
            [*K23, ("d", "x")],
            {"b": 1, "cardinality": 3},
            "at most 2 edges, but the cardinality is 3",
        ),
        (PATH, {"min_degree": 1, "cardinality": 1}, "need at least 2 edges"),
        (PATH, {"min_degree": 1, "forbidden_edges": [0]}, "'a' has 0 edges not forbidden"),
        (["ab", "bc", "ac"], {"factor": True}, "avoids the triangles (a, b, c)"),
        (
            [
                *(p + q for t in ("abc", "def", "ghi") for p, q in itertools.combinations(t, 2)),
                "xa",
                "xd",
                "xg",
            ],
            {"b": 1, "factor": True},
            "odd total",
        ),
    ],
)
def test_infeasible_says_why(method, rows, options, reason):
    result = trifree.solve(list(map(tuple, rows)), method=method, **options)
    assert result.status == "infeasible"
    assert reason in result.reason
    assert ("triangle" in result.reason) == ("triangle" in reason)


def test_the_most_edges_need_their_own_proof():
    lighter = trifree.solve(PATH, 1).certificate.to_dict()
    proof = trifree.solve(PATH, 1, cardinality="max").certificate.to_dict()
    for forged in (
        proof | lighter | {"version": 2, "sink_potential": 0},
        proof | {"counting": None},
    ):
        with pytest.raises(trifree.CertificateError, match="edges"):
            trifree.verify(PATH, forged, 1, cardinality="max")


@pytest.mark.parametrize("method", ["auto", "lp"])
def test_a_run_stopped_at_any_moment_claims_only_what_holds(method, monkeypatch):
    rows = [(0, 1, 0), (1, 2, 0), (2, 3, 5), (3, 4, 0), (4, 5, 3), (0, 2, 1)]
    options, statuses = {"b": 1, "cardinality": "max", "maximize": False}, []
    while "optimal" not in statuses[-3:] or len(set(statuses[-3:])) > 1:
        ticks = itertools.count(len(statuses), -1)

        def tick(self, with_grace=False, ticks=ticks):
            if next(ticks) <= 0 and not with_grace:
                raise OutOfTime

        monkeypatch.setattr(SolveState, "tick", tick)
        result = trifree.solve(rows, method=method, time_limit=math.inf, **options)
        statuses.append(result.status)
        assert result.bound <= 8
        assert result.status == "feasible" or (result.weight, len(result.edges)) == (8, 3)
        claim = trifree.verify(rows, result, **options).claim
        assert (claim == "optimal") == result.certified
    assert statuses[0] == "feasible"
