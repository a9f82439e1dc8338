"""Tables and networks in Python are read as meant, refused, or read with a warning."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import trifree
from trifree import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::trifree.InputWarning")

ROADS = pd.DataFrame({"p": [1, 2, 3, 1], "q": [2, 3, 4, 4], "weight": [5, 7, 2, 6]})
DISTANCES = pd.DataFrame(
    np.abs(np.subtract.outer(*2 * [[0, 3, 7, 12]])), list("abcd"), list("abcd")
)


@pytest.mark.parametrize(
    "frame",
    [
        ROADS,
        ROADS.reset_index(),
        ROADS.reset_index().reset_index(),
        pd.concat([ROADS[:2], ROADS[2:].reset_index(drop=True)]).reset_index(),
        ROADS.reset_index(names="Unnamed: 0"),
        ROADS.rename(columns={"p": "node1", "q": "node2"})[["weight", "node2", "node1"]],
        ROADS.rename(columns={"p": "level_0", "q": "level_1"}),
        ROADS.rename(columns={"p": "id", "q": "friend_id"}),
        ROADS.assign(cost=1.5),
    ],
)
def test_the_ends_are_found(frame):
    assert sorted(map(sorted, trifree.solve(frame, 1).edges)) == [[1, 4], [2, 3]]


@pytest.mark.parametrize(
    "frame",
    [
        ROADS.assign(pair_id=[71, 75, 79, 80])[["pair_id", "p", "q", "weight"]],
        ROADS.assign(colour=list("rgbr"), kind=list("xxyy")),
        ROADS.assign(start=[10, 20, 30, 40], end=[15, 25, 35, 45]),
    ],
)
def test_a_guess_at_the_ends_is_said(frame):
    with pytest.warns(InputWarning, match="source=p,target=q"):
        assert trifree.solve(frame, 1).weight == 13


@pytest.mark.parametrize("name", ["cost", "km"])
def test_unused_numbers_are_named(name):
    frame = ROADS.rename(columns={"weight": name})
    network = nx.from_pandas_edgelist(frame.assign(edge_id=range(4)), "p", "q", True)
    for graph in (frame, network, igraph.Graph.from_networkx(network)):
        with pytest.warns(InputWarning, match=f"weight='{name}'.*weight=False"):
            assert trifree.solve(graph, 1).weight == 2
        assert trifree.solve(graph, 1, weight=name).weight == 13
        assert trifree.solve(graph, 1, weight=False).weight == 2


@pytest.mark.parametrize(
    "graph",
    [
        ROADS,
        ROADS.to_numpy(),
        [(1, 2, None), (3, 4, "far")],
        nx.from_pandas_edgelist(ROADS, "p", "q", "weight"),
        sparse.csr_array(DISTANCES.to_numpy()),
        trifree.from_matrix(DISTANCES),
        trifree.from_points(np.random.default_rng(0).random((5, 2))),
    ],
)
def test_any_graph_can_have_weights_of_one(graph):
    result = trifree.solve(graph, 1, weight=False)
    assert result.weight == trifree.verify(graph, result, 1, weight=False).weight == 2


@pytest.mark.parametrize(
    ("frame", "way_out"),
    [
        (DISTANCES, "from_matrix"),
        (DISTANCES.reset_index(), "from_matrix"),
        (DISTANCES.reset_index(drop=True) / 3, "from_matrix"),
        (pd.DataFrame(DISTANCES.to_numpy()), "from_matrix"),
        (pd.DataFrame(DISTANCES.to_numpy()[:3, :3]), "from_matrix"),
        (pd.DataFrame({"age": [31, 45, 31], "bmi": [22.5, 27.1, 24.0]}), "from_points"),
        (pd.DataFrame({"height": [1.7, 1.8], "age": [31, 45], "weight": [70, 82]}), "from_points"),
        (pd.DataFrame({"name": ["a", "b"], "x": [0, 3], "y": [0, 4]}), "from_points"),
        (pd.DataFrame(np.random.default_rng(0).random((6, 3))), "from_points"),
    ],
)
def test_other_tables_are_refused(frame, way_out):
    with pytest.raises(InputError, match=way_out):
        trifree.solve(frame)


@pytest.mark.parametrize(
    ("graph", "way_out"),
    [
        (pd.DataFrame({"age": [31, 45, 52], "income": [4100, 5200, 3900]}), "from_points"),
        (pd.DataFrame({"x": [0, 1], "y": [1, 2]}), "from_points"),
        (np.random.default_rng(0).random((6, 2)), "from_points"),
        (DISTANCES.to_numpy()[:3, :3], "from_matrix"),
        (DISTANCES.stack().reset_index(name="weight"), "from_matrix"),
    ],
)
def test_edges_that_may_be_something_else_get_a_warning(graph, way_out):
    with pytest.warns(InputWarning, match=way_out):
        assert trifree.solve(graph).graph.edge_count == len(graph)


def test_the_padding_of_blocks_is_no_edge():
    pair = np.array([[0, 1], [1, 0]])
    blocks = sparse.bsr_array(np.kron(pair, 3 * pair), blocksize=(2, 2))
    result = trifree.solve(blocks, 1, factor=True, maximize=False)
    assert (result.graph.edge_count, result.weight) == (2, 6)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "container", [np.array, lambda rows: pd.DataFrame(rows).astype({1: float})]
)
def test_large_integer_coordinates_are_exact(container, maximize):
    rng = np.random.default_rng(0)
    times = rng.integers(2000, size=300)
    early, late = ([(int(t) + start, 0) for t in times] for start in (0, 1_700_000_000_000_000_001))
    first, second = (
        trifree.solve(
            trifree.from_points(container(rows), "manhattan"), 1, factor=True, maximize=maximize
        )
        for rows in (early, late)
    )
    assert (second.weight, second.certified) == (first.weight, True)


def test_close_timestamps_in_a_long_span():
    times = [(start + step,) for start in (10**18 + 1, 2 * 10**18 + 1) for step in (0, 3)]
    result = trifree.solve(trifree.from_points(times), 1, factor=True, maximize=False)
    assert (result.weight, result.certified) == (6, True)
