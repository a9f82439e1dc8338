"""Tables with two sides, and cells that are no edge."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import pdist, squareform

import trifree


def edges_of(graph):
    result = trifree.solve(graph, None, triangles=None, cardinality="max")
    return dict(zip(result.edges, result.to_pandas()["weight"], strict=True))


@pytest.mark.parametrize(
    "scores",
    [
        [[1, np.inf, 0], [np.nan, -2.5, -np.inf]],
        np.ma.masked_equal([[1, 7, 0], [7, -2.5, 7]], 7),
        pd.DataFrame([[1, None, 0], [None, -2.5, None]]).astype("Float64"),
        sparse.coo_array(([1, 0, -2.5], ([0, 0, 1], [0, 2, 1]))),
    ],
)
def test_every_form_of_a_table_gives_the_same_edges(scores):
    assert edges_of(trifree.from_biadjacency(scores)) == {(0, 2): 1, (0, 4): 0, (1, 3): -2.5}


def test_labels_and_sides():
    graph = trifree.from_biadjacency(pd.DataFrame([[1, 2]], index=["p"], columns=["x", "y"]))
    assert graph.by_side(2, None) == {"p": 2, "x": None, "y": None}
    assert trifree.solve(graph, graph.by_side(2, None)).weight == 3
    with pytest.raises(trifree.InputError, match="both have the label 'x'"):
        trifree.from_biadjacency([[1]], rows=["x"], columns=["x"])
    with pytest.raises(trifree.InputError, match="no two sides"):
        trifree.from_matrix([1]).by_side(1, 1)


@pytest.mark.parametrize("shape", [(0, 0), (0, 20), (20, 0), (1, 30), (70, 90), (90, 70)])
def test_assignments_agree_with_scipy(shape):
    costs = np.random.default_rng(0).integers(1000, size=shape)
    result = trifree.solve(trifree.from_biadjacency(costs), 1, cardinality="max", maximize=False)
    assert result.certified
    assert result.weight == costs[linear_sum_assignment(costs)].sum()


@pytest.mark.parametrize(
    "d",
    [
        [2, np.inf, 0.5],
        [[0, 2, np.nan], [2 + 4e-16, 0, 0.5], [np.inf, 0.5, np.nan]],
        np.ma.masked_equal([[0, 2, 9], [2, 0, 0.5], [9, 0.5, 0]], 9),
    ],
)
def test_a_matrix_may_be_condensed_noisy_or_have_gaps(d):
    assert edges_of(trifree.from_matrix(d)) == {(0, 1): 2, (1, 2): 0.5}


def test_a_labelled_matrix_is_read_by_its_labels():
    frame = pd.DataFrame([[0, 1, 2], [1, 0, 3], [2, 3, 0]], index=list("abc"), columns=list("abc"))
    expected = {("a", "b"): 1, ("a", "c"): 2, ("b", "c"): 3}
    assert edges_of(trifree.from_matrix(frame[["c", "a", "b"]])) == expected


@pytest.mark.parametrize("kind", [np.float32, np.float64, np.int32])
def test_a_matrix_needs_at_most_twice_its_memory(kind):
    matrix = squareform(pdist(1000 * np.random.default_rng(0).random((2000, 2)))).astype(kind)
    tracemalloc.start()
    trifree.from_matrix(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= 2 * matrix.nbytes
