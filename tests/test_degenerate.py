"""Graphs of up to three vertices, with few edges or none, in every type of input."""

import itertools
import random

import igraph
import networkx as nx
import numpy as np
import oracles
import pandas as pd
import pytest
from scipy import sparse

import trifree

pytestmark = pytest.mark.filterwarnings("ignore::trifree.InputWarning")


def every_type(count, rows, path):
    yield rows
    yield np.array(rows).reshape(-1, 3)
    yield pd.DataFrame(rows, columns=["source", "target", "weight"])
    network = nx.empty_graph(count, nx.MultiGraph)
    network.add_weighted_edges_from(rows)
    yield network
    yield igraph.Graph(
        count, [row[:2] for row in rows], edge_attrs={"weight": [r[2] for r in rows]}
    )
    tails, heads, weights = np.array(rows, dtype=int).reshape(-1, 3).T
    yield sparse.coo_array((weights, (tails, heads)), shape=(count, count))
    edges = "".join(f"edge [ source {u} target {v} weight {w} ]" for u, v, w in rows)
    path.write_text(f"graph [ {''.join(f'node [ id {v} ]' for v in range(count))} {edges} ]")
    yield trifree.read(path)


def check(graph, rows, degrees, method):
    for factor, maximize in itertools.product([False, True], repeat=2):
        problem = {"b": degrees, "triangles": "all", "factor": factor, "maximize": maximize}
        result = trifree.solve(graph, method=method, **problem)
        assert result.weight == oracles.brute_force(graph=rows, **problem), (rows, problem)
        assert result.status == ("infeasible" if result.weight is None else "optimal")
        assert trifree.verify(graph, result, **problem).weight == result.weight
        assert result.status in str(result)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
@pytest.mark.parametrize("count", range(4))
def test_listed_graphs(count, method, tmp_path):
    rng = random.Random(count)
    pairs = list(itertools.combinations_with_replacement(range(count), 2))
    loops = [(u, v) for u, v in pairs if u == v]
    for chosen in ([], loops, pairs, rng.sample(pairs, len(pairs) // 2)):
        rows = [(u, v, rng.randint(-3, 3)) for u, v in chosen]
        for degrees in ([0] * count, [2] * count, rng.choices(range(3), k=count)):
            for graph in every_type(count, rows, tmp_path / "graph.gml"):
                check(graph, rows, degrees, method)


@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
@pytest.mark.parametrize("count", range(4))
def test_complete_graphs(count, method):
    places = np.arange(count) ** 2
    rows = [(u, v, v * v - u * u) for u, v in itertools.combinations(range(count), 2)]
    for b in range(3):
        check(trifree.from_points(places[:, None], "manhattan"), rows, [b] * count, method)
        check(trifree.from_matrix(np.abs(places[:, None] - places)), rows, [b] * count, method)


def test_a_factor_of_nothing_with_the_default_degree():
    result = trifree.solve([], factor=True)
    assert (result.status, result.weight, result.certified) == ("optimal", 0, True)
