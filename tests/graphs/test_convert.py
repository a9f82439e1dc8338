"""Every kind of graph comes through with its own labels and weights."""

import math
import pickle
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from trifree.arguments.convert import as_graph
from trifree.errors import InputError


def rows_of(source: object, weight: str | None = None) -> list[tuple]:
    graph = pickle.loads(pickle.dumps(as_graph(source, weight)))
    ids = np.arange(graph.edge_count)
    return [(*edge, w) for edge, w in zip(graph.named_edges(ids), graph.values(ids), strict=True)]


@pytest.mark.parametrize("pool", [range(-3, 9), range(0, 24, 2), range(0, 10**12, 10**11)])
@pytest.mark.parametrize(
    "container", [list, iter, np.array, pd.DataFrame, lambda rows: np.array(rows, dtype=float)]
)
def test_integer_labels_ascend_in_every_container(pool: range, container: type) -> None:
    rng = np.random.default_rng(0)
    rows = [(*rng.choice(pool, 2).tolist(), int(rng.integers(-9, 9))) for _ in range(80)]
    assert rows_of(container(rows)) == rows
    labels = list(as_graph(container(rows)).labels)
    assert labels == sorted({label for row in rows for label in row[:2]})
    assert set(map(type, labels)) == {int}


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        ([("b", (1, 2)), (7, "b"), ("7", None)], ["b", (1, 2), 7, "7", None]),
        ([(2**70, 2**63), (2**63 - 1, -1)], [-1, 2**63 - 1, 2**63, 2**70]),
        ([(np.uint64(2**64 - 1), np.int8(-1))], [-1, 2**64 - 1]),
        (np.array([[2**64 - 1, 0]], dtype=np.uint64), [0, 2**64 - 1]),
        (np.array([["b", "a"]]), ["b", "a"]),
        (np.array([[2.0, 0.5]]), [2, 0.5]),
        (np.array([("b", "a")], dtype="U1, U1"), ["b", "a"]),
        ([(np.str_("b"), np.int64(1))], ["b", 1]),
        ([], []),
    ],
)
def test_labels_come_back_as_python_objects(rows: list, labels: list) -> None:
    assert repr(list(as_graph(rows).labels)) == repr(labels)
    assert rows_of(rows) == [(*row, 1) for row in rows]


@pytest.mark.parametrize("width", [2, 3])
def test_an_array_is_copied(width: int) -> None:
    rows = np.array([[0, 1, 1]])[:, :width].copy()
    graph = as_graph(rows)
    assert not np.shares_memory(graph.endpoints, rows)
    assert not np.shares_memory(graph.multiples, rows)
    assert as_graph(graph) is graph


def test_networkx_keeps_keys_isolated_nodes_and_attributes() -> None:
    network = nx.MultiGraph([("a", "b", "rail", {"cost": 2.5}), ("a", "b", "road", {"cost": 1})])
    network.add_node("c", size=3, hook=lambda: None)
    nx.set_node_attributes(network, {"a": (0, 0), "b": (1, 0), "c": (1, 2)}, "pos")
    assert rows_of(network, "cost") == [("a", "b", "rail", 2.5), ("a", "b", "road", 1)]
    assert [row[-1] for row in rows_of(network)] == [1, 1]
    graph = as_graph(network)
    assert (graph.labels, graph.vertex_data) == (["a", "b", "c"], {"size": {"c": 3}})
    assert graph.coordinates.tolist() == [[0, 0], [1, 0], [1, 2]]


def test_igraph_uses_names_where_it_has_them() -> None:
    network = igraph.Graph(4, [(0, 1), (2, 2)], edge_attrs={"weight": [4, 5]})
    assert rows_of(network) == [(0, 1, 4), (2, 2, 5)]
    network.vs["name"], network.vs["size"] = list("wxyz"), 2
    assert rows_of(network) == [("w", "x", 4), ("y", "y", 5)]
    assert as_graph(network).vertex_data == {"size": dict.fromkeys("wxyz", 2)}


@pytest.mark.parametrize(
    "empty", [nx.Graph(), igraph.Graph(), pd.DataFrame(), sparse.csr_array((0, 0))]
)
def test_empty_graphs(empty: object) -> None:
    assert as_graph(empty).vertex_count == 0


@pytest.mark.parametrize("layout", [sparse.coo_array, sparse.csr_matrix, sparse.csc_array])
def test_sparse_halves_give_one_edge_and_a_stored_zero_counts(layout: type) -> None:
    upper = [(0, 1, 0), (0, 2, 5), (1, 1, 7), (1, 2, -3)]
    lower = [(v, u, w) for u, v, w in upper]
    for entries in (upper, lower, sorted({*upper, *lower})):
        rows, columns, weights = zip(*entries, strict=True)
        matrix = layout((weights, (rows, columns)), shape=(4, 4))
        assert (rows_of(matrix), as_graph(matrix).vertex_count) == (upper, 4)


def test_repeated_sparse_entries_add_up_without_overflow() -> None:
    matrix = sparse.coo_array((np.int8([100, 100]), ([0, 0], [1, 1])), shape=(2, 2))
    assert rows_of(matrix) == [(0, 1, 200)]
    assert matrix.data.tolist() == [100, 100]
    assert rows_of(sparse.csr_array(np.array([[False, True], [True, False]]))) == [(0, 1, 1)]


def test_table_columns_are_found_by_name_and_keep_their_types() -> None:
    table = pd.DataFrame({"id": [9], "Target": [2**60 + 1], "Source": ["a"], "weight": [0.5]})
    assert rows_of(table) == [("a", 2**60 + 1, 0.5)]
    assert rows_of(table, "id") == [("a", 2**60 + 1, 9)]
    unnamed_ends = pd.DataFrame({"km": [3], "p": [1], "q": [2]}).convert_dtypes()
    assert rows_of(unnamed_ends, "km") == [(1, 2, 3)]


@pytest.mark.parametrize(
    ("graph", "weight", "message"),
    [
        ([("a", "b", 1), ("b", "c", math.nan)], None, r"edge 1 \('b', 'c'\): the weight nan"),
        ([(0, 1, 1), (1, 2)], None, "edge 1 must be"),
        (["ab"], None, "edge 0 must be"),
        ([{1, 2, 3}], None, "edge 0 is a set"),
        ([(0, 1), (1, [2])], None, r"edge 1: the label \[2\]"),
        (np.array([[0, 1], [1, np.nan]]), None, "edge 1: NaN"),
        (np.zeros((4, 4)), None, "from_matrix"),
        (np.broadcast_to(0, (10**9, 2)), None, "too many"),
        ({(0, 1): 5}, None, "mapping"),
        ("cities.tsp", None, "trifree.read"),
        (None, None, "graph must be"),
        ([(0, 1, 1)], "cost", "weight='cost'"),
        (nx.DiGraph([(0, 1)]), None, "directed"),
        (igraph.Graph([(0, 1)], directed=True), None, "directed"),
        (nx.Graph([(0, 1, {"weight": 1}), (1, 2)]), None, r"edge 1 \(1, 2\) has no attribute"),
        (igraph.Graph([(0, 1), (1, 2)], edge_attrs={"w": [1, None]}), "w", "edge 1"),
        (nx.path_graph(3), "cost", "no edge has"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), None, "label 'a'"),
        (sparse.csr_array([[0, 1], [2, 0]]), None, r"\[0, 1\] is 1 but \[1, 0\] is 2"),
        (sparse.csr_array([[0, 1, 0], [1, 0, 0], [0, 4, 0]]), None, r"\[2, 1\] but not \[1, 2\]"),
        (sparse.csr_array([[0, np.inf], [0, 0]]), None, r"entry \[0, 1\]"),
        (
            sparse.coo_array(([2**49] * 2**15, np.zeros((2, 2**15), int))),
            None,
            rf"\[0, 0\].* {2**64} ",
        ),
        (sparse.csr_array((2, 3)), None, "square"),
        (sparse.coo_array((10**12, 10**12)), None, "too many"),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), None, "edge 1 has no value"),
        (pd.DataFrame({"u": [0], "v": [1]}), "cost", "weight='cost'"),
    ],
)
def test_bad_graphs_are_named(graph: object, weight: str | None, message: str) -> None:
    with pytest.raises(InputError, match=message):
        as_graph(graph, weight)


def test_optional_libraries_stay_unloaded() -> None:
    code = (
        "import sys; from trifree.arguments.convert import as_graph; as_graph([(0, 1)]);"
        "assert not {'networkx', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
