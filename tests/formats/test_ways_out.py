"""Directions that differ, triangles without a diagonal, two-sided Matrix Market, and fillers."""

import io
import itertools
import random
import sys
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite

import trifree
from trifree import InputError, InputWarning
from trifree.formats import frames

RULES = {"min": min, "max": max, "mean": lambda x: sum(x) / len(x)}
RULES["mutual"] = RULES["mean"]


def listed(graph):
    ids = graph.present_edges()
    pairs = [tuple(sorted(map(str, pair))) for pair in graph.named_edges(ids)]
    return sorted(zip(pairs, graph.values(ids), strict=True))


def as_matrix_market(matrix, **options):
    mmwrite(data := io.BytesIO(), matrix, **options)
    return data.getvalue()


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(6))
def test_both_directions_combine_alike_in_every_format(read, rule, seed):
    rng, names = random.Random(seed), "12345"
    pairs = rng.sample(list(itertools.permutations(names, 2)), 20 if seed < 2 else 13)
    arcs = {pair: str(rng.randint(1, 99) / 10 ** (seed % 3)) for pair in pairs}
    expected = []
    for pair in itertools.combinations(names, 2):
        weights = [Fraction(arcs[arc]) for arc in (pair, pair[::-1]) if arc in arcs]
        if len(weights) > (rule == "mutual"):
            expected.append((pair, float(RULES[rule](weights))))
    rows = "".join(f"{u} {v} {w}\n" for (u, v), w in arcs.items())
    cells = [[arcs.get((u, v), "-") for v in names] for u in names]
    network = nx.DiGraph([(u, v, {"weight": float(w)}) for (u, v), w in arcs.items()])
    texts = [
        "from to cost\n" + rows,
        f"%%MatrixMarket matrix coordinate real general\n5 5 {len(arcs)}\n{rows}",
        pd.DataFrame(cells, list(names), list(names)).to_csv(),
        "\n".join(nx.generate_graphml(network)),
    ]
    for text in texts:
        assert listed(graph := read(text, mirrored=rule)) == expected
        assert not graph.unit.rounded


def test_what_is_undirected_is_mutual_already(read):
    network = nx.Graph([("a", "b"), ("b", "c")])
    half = as_matrix_market(nx.to_scipy_sparse_array(network), symmetry="symmetric")
    for text in ("\n".join(nx.generate_gml(network)), half, ",a,b,c\na\nb,1\nc,,1\n"):
        assert read(text, mirrored="mutual").present_count == 2


def test_a_matrix_with_directions_says_that_they_are_ignored(read):
    with pytest.warns(InputWarning, match="direction is ignored.*--mirrored mutual"):
        read(",a,b,c\na,,1,\nb,,,2\nc,3,,\n")


@pytest.mark.parametrize("rule", RULES)
def test_the_id_of_a_combined_row_names_its_edge(monkeypatch, rule):
    monkeypatch.setattr(frames, "Options", partial(frames.Options, mirrored=rule))
    rows = [("a", "c", 1), ("a", "b", 2), ("b", "c", 5), ("b", "a", 4), ("c", "b", 5)]
    graph = frames.from_frame(pd.DataFrame(rows, columns=["u", "v", "weight"]), None)
    assert graph.merged_into.tolist() == [0, 1, 2, 1, 2]
    assert graph.present_edges().tolist() == [0, 1, 2][rule == "mutual" :]


@pytest.mark.parametrize(
    "text",
    [
        "  a b c\nb 3\nc 8 4\nd 6 9 2\n",
        ",b,c,d\na,3,8,6\nb,,4,9\nc,,,2\n",
        "km,a,B,C\nb,3,NA,NA\nc,8,4,NA\nd,6,9,2\n",
    ],
)
def test_a_triangle_needs_no_diagonal(read, text):
    pairs = itertools.combinations("abcd", 2)
    assert listed(read(text)) == list(zip(pairs, [3, 8, 6, 4, 9, 2], strict=True))


@pytest.mark.parametrize("layout", [np.array, sparse.coo_array])
@pytest.mark.parametrize("cells", [[[1, 2, 3], [4, 5, 6]], [[1, 2], [3, 4]], [[1, 2], [2, 3]]])
def test_matrix_market_has_two_sides_on_request(read, layout, cells):
    graph = read(as_matrix_market(layout(cells)), format="biadjacency")
    expected = [((f"column {j + 1}", f"row {i + 1}"), w) for (i, j), w in np.ndenumerate(cells)]
    assert (listed(graph), graph.row_count) == (sorted(expected), 2)


@pytest.mark.parametrize("filler", [repr(sys.float_info.max), "1.79769e+308", str(2**63 - 1)])
@pytest.mark.parametrize(
    "text",
    [
        "u,v,w\na,b,{0}\nb,c,2\na,c,3\n",
        ",a,b,c\na,0,{0},3\nb,{0},0,2\nc,3,2,0\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n{0}\n3\n0\n2\n0\n",
    ],
)
def test_the_largest_number_may_stand_for_no_edge(read, text, filler):
    with pytest.raises(InputError) as refusal:
        read(text.format(filler))
    assert f"--missing {filler} (2 edges" in str(refusal.value)
    assert sorted(w for _, w in listed(read(text.format(filler), missing=filler))) == [2, 3]


@pytest.mark.parametrize("odd", [lambda table: 0.1, lambda table: table.age / 3 - table.bmi])
def test_a_singular_covariance_names_the_column(odd):
    table = pd.DataFrame(np.random.default_rng(0).random((9, 3)), columns=["age", "bmi", "pay"])
    table.insert(2, "odd", odd(table))
    with pytest.raises(InputError, match="column 'odd' is constant or follows"):
        trifree.from_points(table, "mahalanobis")
    with pytest.raises(InputError, match=r"column 'odd' .* --ignore odd \(9 points with 3"):
        trifree.read(table, metric="mahalanobis")


def test_sparse6_may_be_padded_with_whole_bytes(read):
    network = nx.petersen_graph()
    line = nx.to_sparse6_bytes(network).strip()
    for padding in range(1, 8):
        assert listed(read(line + b"~" * padding)) == listed(read(line))


def test_each_side_takes_an_array_or_values_by_label():
    graph = trifree.from_biadjacency(np.ones((2, 3)), rows=["p", "q"], columns=list("xyz"))
    expected = {"p": 2, "q": 1, "x": 0, "y": 1, "z": 2}
    assert graph.by_side(pd.Series({"q": 1, "p": 2}), np.arange(3)) == expected
    assert trifree.solve(graph, graph.by_side([2, None], np.arange(3))).weight == 3
    for wrong in ([1, 2, 3], {1, 2}, pd.Series([1, 2]), {"p": 1}):
        with pytest.raises(InputError, match="the rows"):
            graph.by_side(wrong, 1)
