"""A matrix gives a complete graph, whatever its diagonal holds."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest

from trifree.conversion.matrix import from_matrix
from trifree.errors import InputError


@pytest.mark.parametrize("diagonal", [0, math.inf, math.nan, None, 10**30])
@pytest.mark.parametrize("container", [list, np.array])
def test_the_diagonal_is_ignored(diagonal: object, container: type) -> None:
    d = container([[diagonal, 1, -7], [1, diagonal, 0], [-7, 0, diagonal]])
    before = repr(d)
    graph = pickle.loads(pickle.dumps(from_matrix(d)))
    assert graph.values(np.arange(3)) == [1, -7, 0]
    assert (graph.weight_ceiling, repr(d)) == (7, before)


def test_float_noise_between_the_halves_is_tolerated() -> None:
    upper = np.triu(np.random.default_rng(3).random((200, 200)), 1)
    graph = from_matrix(upper + upper.T * (1 + 1e-15))
    vertices = np.arange(200)
    table = graph.pair_weights(vertices[:, None], vertices)
    assert (table == table.T).all()
    assert graph.values(np.arange(graph.edge_count)) == upper[np.triu_indices(200, 1)].tolist()


def test_a_table_keeps_its_labels_and_is_aligned_by_them() -> None:
    d = pd.DataFrame([[0, 1, 2], [1, 0, 3], [2, 3, 0]], index=list("abc"), columns=list("abc"))
    for table in (d, d[["c", "a", "b"]], d.reset_index(drop=True)):
        graph = from_matrix(table)
        assert (graph.labels, graph.values(np.arange(3))) == (["a", "b", "c"], [1, 2, 3])


@pytest.mark.parametrize("d", [[], [[5]], np.empty((0, 0))])
def test_matrices_without_edges(d: list) -> None:
    graph = from_matrix(d)
    assert (graph.vertex_count, graph.edge_count, graph.weight_ceiling) == (len(d), 0, 0)


@pytest.mark.parametrize(
    ("d", "message"),
    [
        ([[0, 1, 2], [1, 0, 3], [2, 4, 0]], r"cell \[1, 2\] is 3 but cell \[2, 1\] is 4"),
        ([[0, math.pi], [math.e, 0]], "not symmetric"),
        ([[0, 1], [math.nan, 0]], r"is 1 but cell \[1, 0\] is no edge"),
        ([[0, 1], [1]], "row 1 of d"),
        (np.zeros((2, 3)), "row 0 of d"),
        (np.broadcast_to(0, (10**6, 10**6)), "too many"),
        (pd.DataFrame(0, index=["a", "b"], columns=["a", "c"]), "row 'b'"),
        (7, "square matrix"),
    ],
)
def test_bad_matrices_are_named(d: object, message: str) -> None:
    with pytest.raises(InputError, match=message):
        from_matrix(d)
