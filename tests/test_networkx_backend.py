"""The backend against NetworkX's own functions, and NetworkX's own tests against the backend."""

import os
import random
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from trifree import cost_scaling

pytestmark = pytest.mark.skipif(not hasattr(nx, "config"), reason="needs NetworkX 3.3 or later")

# Each with its options, and whether optima may differ in size.
MATCHINGS = [
    (nx.max_weight_matching, {}, True),
    (nx.max_weight_matching, {"maxcardinality": True}, False),
    (nx.min_weight_matching, {}, False),
]


def random_graph(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randint(0, 12), rng.random(), seed)
    for u, v in graph.edges:
        if rng.random() < 0.8:
            graph[u][v]["km"] = rng.randint(-5, 20) * (1, 0.25, Fraction(1, 3))[seed % 3]
    return nx.relabel_nodes(graph, lambda v: (v, "x") if v % 2 else v)


def size_and_weight(graph, edges):
    return len(edges), sum(graph.edges[edge].get("km", 1) for edge in edges)


def test_matchings_weigh_the_same_as_those_of_networkx():
    for seed in range(120):
        graph = random_graph(seed)
        graph.add_edge(0, 0, km=99)
        for function, options, first in MATCHINGS:
            ours = function(graph, weight="km", backend="trifree", **options)
            theirs = function(graph, weight="km", **options)
            assert (type(ours), nx.is_matching(graph, ours)) == (set, True)
            assert size_and_weight(graph, ours)[first:] == size_and_weight(graph, theirs)[first:]


FLOATS = {
    "outliers": lambda rng: rng.random() * rng.choice([1, 1, 1, 1e13, -1e13]),
    "many magnitudes": lambda rng: rng.uniform(-1, 3) * 10.0 ** rng.randint(-30, 30),
    "last digits": lambda rng: rng.randint(1, 3) / 3 + rng.randint(0, 9) * 2**-52,
    "three levels": lambda rng: sum(rng.randint(0, 2) * 2.0**-bits for bits in (0, 39, 51)),
    "mixed types": lambda rng: rng.choice([1, np.int64(2), np.float32(1 / 3), 1 / 3, 2**-70]),
}


@pytest.mark.slow
@pytest.mark.parametrize("draw", FLOATS.values(), ids=FLOATS)
def test_every_digit_of_a_float_counts(draw):
    """NetworkX's own code is exact on integers, so it judges the same weights as such."""
    for seed in range(25):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(rng.randint(4, 13), rng.uniform(0.3, 1), seed)
        graph.add_edge("a", "b", float=2**-80 / 3)  # Short floats alone would count as decimals.
        graph.add_edges_from([("a", 0), ("b", 1)])
        for *_, data in graph.edges(data=True):
            data["km"] = int(Fraction(float(data.setdefault("float", draw(rng)))) * 2**1074)
        for function, options, first in MATCHINGS:
            ours = function(graph, weight="float", backend="trifree", **options)
            theirs = function(graph, weight="km", **options)
            assert size_and_weight(graph, ours)[first:] == size_and_weight(graph, theirs)[first:]
        assert factor_or_error(graph, 2, "float", "trifree") == factor_or_error(graph, 2, "km")


def factor_or_error(graph, k, weight, backend="networkx"):
    try:
        factor = nx.k_factor(graph, k, weight, backend=backend)
    except nx.NetworkXUnfeasible as error:
        return str(error)
    return dict(factor.degree), size_and_weight(factor, factor.edges)


@pytest.mark.filterwarnings("error")
def test_factors_and_their_errors_are_those_of_networkx():
    for seed in range(0, 120, 3):
        graph = nx.convert_node_labels_to_integers(random_graph(seed))
        for k in (0, 1, 2, 3):
            assert factor_or_error(graph, k, "km", "trifree") == factor_or_error(graph, k, "km")
    with pytest.raises(nx.NetworkXNotImplemented):
        nx.max_weight_matching(nx.MultiGraph(), backend="trifree")


@pytest.mark.filterwarnings("error")
def test_a_changed_weight_is_seen():
    graph = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 1})])
    assert nx.max_weight_matching(graph, backend="trifree") == {(0, 1)}
    graph[1][2]["weight"] = 3
    assert nx.max_weight_matching(graph, backend="trifree") == {(1, 2)}


@pytest.fixture
def solved(monkeypatch):
    """With priority set: the graphs that trifree solves."""
    graphs, solve = [], cost_scaling.solve
    monkeypatch.setattr(cost_scaling, "solve", lambda g, **k: graphs.append(g) or solve(g, **k))
    with nx.config.backend_priority(algos=["trifree"]):
        yield graphs


@pytest.mark.parametrize("weight", [10**20, float("inf"), Fraction(1, 10**20 + 39)])
def test_what_cannot_be_exact_is_declined(solved, weight):
    graph = nx.complete_graph(12)
    graph[3][7]["weight"] = weight
    with pytest.raises(NotImplementedError):
        nx.max_weight_matching(graph, backend="trifree")
    if weight != float("inf"):
        assert (len(nx.max_weight_matching(graph)), solved) == (6, [])


def test_priority_serves_the_callers_of_matching_but_no_tiny_graph(solved):
    nx.max_weight_matching(nx.path_graph(5))
    assert not solved
    graph = nx.complete_graph(22)
    assert len(nx.min_edge_cover(graph)) == 11
    assert len(nx.approximation.christofides(graph)) == 23
    assert len(solved) == 2


def test_importing_networkx_loads_neither_trifree_nor_numpy():
    script = (
        "import sys, networkx; assert 'trifree' in networkx.max_weight_matching.backends;"
        "assert not {'trifree', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.slow
def test_networkxs_own_tests_pass(tmp_path):
    modules = [
        f"networkx.algorithms.tests.test_{name}" for name in ("matching", "covering", "euler")
    ]
    settings = {"NETWORKX_TEST_BACKEND": "trifree", "NETWORKX_FALLBACK_TO_NX": "True"}
    command = [sys.executable, "-m", "pytest", "-q", "--pyargs", *modules]
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
    assert "xfail" not in done.stdout


def test_boolean_weights_count_as_numbers():
    graph = nx.Graph([(0, 1, {"weight": False}), (1, 2, {"weight": True})])
    assert list(map(set, nx.max_weight_matching(graph, backend="trifree"))) == [{1, 2}]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_eulerize_doubles_as_few_edges_as_networkx(kind):
    graphs = [kind(g) for g in map(random_graph, range(80)) if len(g) and nx.is_connected(g)]
    for graph in graphs:
        graph.add_edges_from([*list(graph.edges())[:2], (next(iter(graph)),) * 2])
        ours, theirs = nx.eulerize(graph, backend="trifree"), nx.eulerize(graph)
        assert (nx.is_eulerian(ours), ours.size()) == (True, theirs.size())
        assert set(map(frozenset, ours.edges())) == set(map(frozenset, graph.edges()))
    assert len(graphs) > 30
    assert nx.eulerize(nx.empty_graph(1), backend="trifree").size() == 0
