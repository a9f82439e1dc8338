"""Arguments become a problem that means the same, or an error that names the fault."""

import itertools
import math
import pickle
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import trifree
from trifree.arguments import build_problem, edge_ids_of
from trifree.arguments.convert import as_graph
from trifree.conversion.points import from_points
from trifree.errors import InputError
from trifree.graphs.graph import EdgeList

ROWS = [("a", "b"), ("b", "c"), ("c", "a"), ("b", "a"), ("c", "d"), ("d", "d")]
SQUARE = from_points([(0, 0), (0, 1), (1, 1), (1, 0)])


@pytest.mark.parametrize("b", [10**30, 1e300, np.uint64(2**64 - 1), Decimal("1e999999999")])
def test_a_huge_b_is_cut_down_but_stays_infeasible_for_a_factor(b: object) -> None:
    assert build_problem(ROWS, b).degrees.upper.tolist() == [3, 3, 3, 3]
    assert build_problem(ROWS, b, factor=True).degrees.upper.tolist() == [4, 4, 4, 4]


@pytest.mark.parametrize("container", [dict, pd.Series])
def test_a_vertex_named_only_in_b_exists(container: type) -> None:
    problem = build_problem([("a", "b")], container({"z": 1, "b": 0, "a": 2, "y": 0}), factor=True)
    problem = pickle.loads(pickle.dumps(problem))
    assert (problem.graph.labels, problem.degrees.upper.tolist()) == (
        ["a", "b", "z", "y"],
        [2, 0, 1, 0],
    )


@pytest.mark.parametrize("container", [list, tuple, iter, np.array, np.float32])
def test_a_sequence_goes_by_label_not_by_vertex_order(container: type) -> None:
    problem = build_problem(nx.Graph([(2, 0)]), container([0, 1, 2, 0]), factor=True)
    degrees = dict(zip(problem.graph.labels, problem.degrees.upper.tolist(), strict=True))
    assert degrees == {0: 0, 1: 1, 2: 2, 3: 0}


def test_b_names_a_vertex_attribute() -> None:
    network = nx.complete_graph(3)
    nx.set_node_attributes(network, {0: 2, 1: 0, 2: 1.0}, "ports")
    assert build_problem(network, "ports").degrees.upper.tolist() == [2, 0, 1]


@pytest.mark.parametrize("container", [list, np.array])
@pytest.mark.parametrize("seed", range(10))
def test_vertex_triples_cover_every_parallel_copy(seed: int, container: type) -> None:
    rng = np.random.default_rng(seed)
    rows = rng.integers(1, 7, (22, 2)).tolist()
    corners = {
        ids: {v for edge in ids for v in rows[edge]}
        for ids in itertools.combinations(range(len(rows)), 3)
        if len({frozenset(rows[edge]) for edge in ids if len(set(rows[edge])) == 2}) == 3
    }
    chosen = [c for c in corners.values() if len(c) == 3 and sum(c) % 2]
    triples = container([rng.permutation(list(c)).tolist() for c in chosen])
    expected = [list(ids) for ids, c in corners.items() if c in chosen]
    assert build_problem(rows, triangles=triples).triangles.tolist() == expected


def test_triangle_edges_replace_all_and_add_to_triples() -> None:
    assert build_problem(ROWS).triangles is None
    for options in ({"triangles": None}, {"triangles": []}, {"triangle_edges": []}):
        assert build_problem(ROWS, **options).triangles.shape == (0, 3)
    assert build_problem(ROWS, triangle_edges=[(3, 2, 1)] * 2).triangles.tolist() == [[1, 2, 3]]
    both = build_problem(SQUARE, triangles=[{3, 2, 1}], triangle_edges=np.array([[3, 1, 0]]))
    assert both.triangles.tolist() == [[0, 1, 3], [3, 4, 5]]


def test_parallel_copies_count_against_the_limit_before_they_are_listed() -> None:
    with pytest.raises(InputError, match="1,000,000,000 listed triangles"):
        build_problem([(0, 1), (1, 2), (0, 2)] * 1000, triangles=[(0, 1, 2)])


def test_required_edges_join_the_graphs_own() -> None:
    graph = as_graph(ROWS)
    graph = EdgeList(**{**vars(graph), "required": np.array([4])})
    problem = build_problem(graph, required_edges=[("d", "d"), 1, ("c", "b")])
    assert problem.required.tolist() == [1, 4, 5]


def test_edges_are_found_in_order_and_repeats_are_kept() -> None:
    edges = [("a", "b"), ("d", "c"), ("b", "a"), 4, ["c", "d"]]
    assert edge_ids_of(as_graph(ROWS), edges, "edges").tolist() == [0, 4, 3, 4, 4]
    assert edge_ids_of(SQUARE, np.array([[3, 2], [0, 1]]), "edges").tolist() == [5, 0]


def test_multigraph_keys_pick_a_copy() -> None:
    network = nx.MultiGraph([(0, 1, "rail", {}), (0, 1, "road", {})])
    graph = as_graph(network)
    assert edge_ids_of(graph, [(1, 0, "road")], "edges").tolist() == [1]
    assert edge_ids_of(graph, network.edges, "edges").tolist() == [0, 1]
    with pytest.raises(InputError, match="no key 'air'"):
        edge_ids_of(graph, [(0, 1, "air")], "edges")


def test_the_callers_arrays_are_neither_changed_nor_kept() -> None:
    arrays = [np.array(x) for x in ([[0, 1], [1, 2], [0, 2]], [9, 9, 9], [[2, 1, 0]], [2, 0])]
    before = repr(arrays)
    problem = build_problem(*arrays[:2], triangle_edges=arrays[2], required_edges=arrays[3])
    kept = [problem.graph.endpoints, problem.degrees.upper, problem.triangles, problem.required]
    assert repr(arrays) == before
    assert not any(map(np.shares_memory, arrays, kept))


def test_the_empty_graph() -> None:
    problem = build_problem([], [], triangles=[], triangle_edges=[], required_edges=[])
    assert (len(problem.degrees.upper), len(problem.triangles), len(problem.required)) == (
        0,
        0,
        0,
    )


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        *((ROWS, {"b": b}, "b must be") for b in (-1, 1.5, math.nan, math.inf, True, {2})),
        (ROWS, {"b": {"a": 1, "b": 1, "c": -1, "d": 1}}, "b of vertex 'c'"),
        (ROWS, {"b": {"a": 1, "b": 1, "c": 1}}, "no value for vertex 'd'"),
        (ROWS, {"b": [1, 1, 1, 1]}, "pass a mapping"),
        ([(1, 2)], {"b": [1, 1]}, "no value for vertex 2"),
        ([(0, 1)], {"b": np.array([1, 0.5])}, "b of vertex 1"),
        ([(0, 1)], {"b": range(10**12)}, "too many"),
        (SQUARE, {"b": [2] * 5}, "vertex 4, which the complete graph"),
        (ROWS, {"b": "ports"}, "no vertex attribute"),
        (ROWS, {"triangles": "some"}, "triangles must be"),
        (ROWS, {"triangles": ("a", "b", "c")}, r"triangles\[0\] must be three vertices"),
        (ROWS, {"triangles": [("a", "b", "z")]}, "no vertex 'z'"),
        (ROWS, {"triangles": [("a", "c", "d")]}, "no edge joins 'd' and 'a'"),
        (ROWS, {"triangles": [("c", "d", "d")]}, "repeats a vertex"),
        (SQUARE, {"triangles": [(3, 3, 3)]}, "repeats a vertex"),
        (ROWS, {"triangle_edges": [(0, 1, 2), (0, 1, 3)]}, r"triangle_edges\[1\].*no triangle"),
        (ROWS, {"triangle_edges": [(0, 1, 6)]}, "no edge 6"),
        (ROWS, {"triangle_edges": [(0, 1, -4)]}, "not -4"),
        (ROWS, {"required_edges": [2, ("a", "b")]}, r"required_edges\[1\].*ambiguous"),
        (ROWS, {"required_edges": [("a", "d")]}, r"no edge \('a', 'd'\)"),
        (ROWS, {"required_edges": [("a", "b", 1)]}, "have keys"),
        (ROWS, {"required_edges": np.array([True, False])}, "edge id must be"),
        (SQUARE, {"required_edges": [(1, 1)]}, r"no edge \(1, 1\)"),
        (ROWS, {"maximize": "no"}, "maximize must be"),
    ],
)
def test_bad_arguments_are_named(graph: object, options: dict, message: str) -> None:
    with pytest.raises(InputError, match=message):
        build_problem(graph, **options)


@pytest.mark.parametrize(
    ("name", "more"), [("verify", [{}]), ("validate", [[]]), ("formulate", [])]
)
def test_a_mistyped_keyword_names_the_function_that_was_called(name, more):
    with pytest.raises(TypeError, match=rf"^{name}\(\) .* 'maximise'; it takes .*maximize"):
        getattr(trifree, name)([(0, 1)], *more, maximise=True)
