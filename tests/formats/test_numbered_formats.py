"""DIMACS and Matrix Market."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from trifree import InputError

ROWS = [(1, 2, 9), (2, 3, 8)]
BANNER = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize(
    "text",
    [
        "c two roads\np edge 4 2\nn 1 5\ne 1 2 9\n\ne 2 3 8\n",
        "p edge 4 2\ne 1 2 9\ne 2 1 9\ne 2 3 8\ne 3 2 8\n",
        "p sp 4 4\na 1 2 9\na 2 3 8\na 3 2 8\na 2 1 9\n",
        "p sp 4 2\na 1 2 9\na 2 3 8\n",
        BANNER + "% two roads\n4 4 4\n1 2 9\n2 1 9\n2 3 8\n3 2 8\n",
        "%MatrixMarket MATRIX Coordinate Real Symmetric\n4 4 2\n1 2 9.0\n2 3 .8e1\n",
    ],
)
def test_each_edge_once_and_isolated_vertices_kept(read, edges, text):
    assert edges(text) == ROWS
    assert list(read(text).labels) == [1, 2, 3, 4]


def test_without_values_every_edge_weighs_one(edges):
    assert edges("p col 2 1\ne 1 2\n") == [(1, 2, 1)]
    assert edges(BANNER.replace("integer", "pattern") + "2 2 1\n2 2\n") == [(2, 2, 1)]


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("store", [np.asarray, scipy.sparse.coo_array])
def test_what_scipy_writes(edges, tmp_path, store, symmetry):
    matrix = np.array([[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]])
    scipy.io.mmwrite(tmp_path / "m.mtx", store(matrix), symmetry=symmetry)
    rows = edges((tmp_path / "m.mtx").read_bytes())
    assert sorted((*sorted(ends), w) for *ends, w in rows) == [(1, 2, 1.5), (1, 3, 2), (2, 3, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 3 2\ne 1 2\n", "2 edges promised, 1 found"),
        ("p edge 3 1\ne 0 2\n", "line 2: vertex 0 is not between 1 and 3"),
        ("p edge 3 2\ne 1 2 5\ne 2 3\n", "line 3: a number is missing"),
        ("p max 3 1\na 1 2 5\n", "expected 'p edge"),
        ("p sp 3 3\na 1 2 9\na 2 1 9\na 2 3 8\n", "line 4: the graph is directed"),
        (BANNER + "2 2 2\n1 2 9\n2 1 8\n", "line 3: the graph is directed"),
        (BANNER + "3 3 4\n1 2 9\n", "4 entries promised, 1 found"),
        (BANNER + "2 3 0\n", "square"),
        (BANNER.replace("integer", "complex") + "1 1 0\n", "not 'complex'"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "entries", ["2 1 9\n3 1 4\n", "2 1 1\n3 1 4\n", "1 1 5\n2 1 4\n", "2 1 0.5\n"]
)
def test_a_missing_size_line_is_named(read, entries):
    with pytest.raises(InputError, match=r"line 2: .*the size"):
        read(f"%%MatrixMarket matrix coordinate real symmetric\n{entries}")
