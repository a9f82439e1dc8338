"""Two sets of points, against their table of distances and against SciPy."""

import pickle

import numpy as np
import pandas as pd
import pytest
from families import CLOUDS
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist, pdist, squareform

import trifree
from trifree import InputError, from_biadjacency, from_point_sets, solve
from trifree.cli import main
from trifree.geometry.metrics import METRICS
from trifree.graphs.points import Points

LEAST = {"factor": True, "maximize": False}
FRAME = pd.DataFrame({"age": [30, 50, 41], "mass": [60, 90, 70]})


def table_of(graph):
    weights = np.reshape(graph.values(np.arange(graph.edge_count)), (graph.row_count, -1))
    return from_biadjacency(weights)


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cosine", "mahalanobis"])
def test_weights_and_ids_are_those_of_scipys_table(metric):
    first, second = np.split(np.random.default_rng(0).normal(size=(12, 3)), [5])
    graph = from_point_sets(first, second, metric)
    assert graph.values(np.arange(35)) == pytest.approx(cdist(first, second, metric).ravel())
    assert graph.named_edges(np.arange(35)) == table_of(graph).named_edges(np.arange(35))


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("name", CLOUDS)
def test_clouds_are_assigned_as_by_scipy(name, maximize):
    first, second = CLOUDS[name](1600 if name == "subjects" else 301, np.random.default_rng(1))
    graph, costs = (
        from_point_sets(first, second, "sqeuclidean"),
        cdist(first, second, "sqeuclidean"),
    )
    options = {"min_degree": graph.by_side(1, 0), "maximize": maximize}
    result = solve(graph, 1, **options)
    assert result.weight == costs[linear_sum_assignment(costs, maximize)].sum()
    assert trifree.verify(graph, result.certificate.to_dict(), 1, **options).claim == "optimal"


@pytest.mark.parametrize("seed", [*range(12), pytest.param(range(12, 200), marks=pytest.mark.slow)])
def test_every_argument_gives_what_the_table_gives(seed):
    for rng in map(np.random.default_rng, np.ravel(seed)):
        metric = list(METRICS.values())[rng.integers(len(METRICS))]
        height, width = rng.integers(1, 130, 2)
        shape = (height + width + 12, metric.dimensions or rng.choice([1, 2, 3, 10]))
        xy = rng.integers(1, 5, shape) if rng.integers(2) else rng.uniform(1, 60, shape)
        xy[:height] += rng.integers(2) * 25
        graph = from_point_sets(xy[:height], xy[height:], metric.name)
        upper = rng.integers(1, 4, len(xy)) if rng.integers(2) else graph.by_side(3, None)
        options = {"maximize": bool(rng.integers(2))} | [
            {"cardinality": "max"},
            {"cardinality": int(height)},
            {"min_degree": graph.by_side(1, 0), "forbidden_edges": range(0, graph.edge_count, 7)},
            {"min_degree": graph.by_side(1, 1), "required_edges": [3]},
        ][rng.integers(4)]
        result, expected = (solve(g, upper, **options) for g in (graph, table_of(graph)))
        assert (result.status, result.certified) == (expected.status, True)
        assert (result.weight or 0) == pytest.approx(expected.weight or 0, 1e-8)


@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
def test_methods_girths_constraints_and_listings(method):
    graph = from_point_sets(*np.random.default_rng(0).integers(99, size=(2, 9, 2)), "manhattan")
    for options in ({}, {"girth": 5}, {"constraints": [trifree.Constraint(range(0, 81, 2), 16)]}):
        result, expected = (
            solve(g, method=method, **LEAST, **options) for g in (graph, table_of(graph))
        )
        assert result.weight == expected.weight
    ranked = (trifree.solutions(g, 1, **LEAST) for g in (graph, table_of(graph)))
    assert all(a.weight == b.weight for _, a, b in zip(range(5), *ranked, strict=False))


def test_unequal_sides_have_no_factor_and_an_empty_side_no_edge():
    result = solve(from_point_sets(np.arange(100), np.arange(104)), 1, **LEAST)
    assert (result.status, result.certified) == ("infeasible", True)
    for sets in (([], FRAME), (np.ones((99, 3)), []), ([], [])):
        assert solve(from_point_sets(*sets)).edges == ()


def test_a_stopped_assignment_has_a_solution_and_a_graph_pickles():
    graph = pickle.loads(
        pickle.dumps(from_point_sets(*CLOUDS["apart"](999, np.random.default_rng(0))))
    )
    assert len(solve(graph, 1, time_limit=1e-9, **LEAST).edges) == 999


def test_labels_are_kept_unless_both_sets_are_merely_numbered():
    assert from_point_sets(FRAME, FRAME).labels == range(6)
    assert from_point_sets(FRAME[2:], FRAME[:2]).labels == [2, 0, 1]
    assert from_point_sets({"a": (0, 1)}, [(1, 1), (2, 2)]).labels == ["a", 1, 2]
    assert from_point_sets([1], [2], rows=["r"], columns=["c"]).labels == ["r", "c"]
    with pytest.raises(InputError, match="both have the label 1"):
        from_point_sets(FRAME[1:], FRAME)


def test_tables_are_aligned_by_name():
    assert solve(from_point_sets(FRAME, FRAME[["mass", "age"]]), 1, **LEAST).weight == 0
    here = pd.DataFrame({"lon": [10.0], "lat": [50.0]})
    there = pd.DataFrame({"Latitude": [50.0], "Longitude": [10.0]})
    assert solve(from_point_sets(here, there, "haversine")).weight == 0
    with pytest.warns(trifree.InputWarning, match="longitude first"):
        from_point_sets(here, [(10, 50)], "haversine")


def test_huge_integers_stay_exact_across_the_sets():
    assert from_point_sets([2**62], [2**62 + 3, 2**62 - 1]).values(np.arange(2)) == [3, 1]
    stamps = 2**62 + np.array([0, 3, 7, 20])
    found = from_point_sets(stamps[:2], stamps[2:], "mahalanobis").values(np.arange(4))
    assert found == pytest.approx(np.array([7, 20, 4, 17]) / np.std([0, 3, 7, 20], ddof=1))


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (np.ones((2, 3)), "the first set has 2 coordinates, but the second 3"),
        (
            FRAME.replace(90, np.nan),
            "in the second set, column 'mass', row 1: the value is missing",
        ),
        (FRAME[["age"]], "the second set has no column named 'mass'"),
        (FRAME.assign(height=1), "the first set has no column named 'height'"),
        (FRAME[["age", "mass", "age"]], "the second set has 2 columns named 'age'"),
    ],
)
def test_a_bad_set_is_refused(second, message):
    with pytest.raises(InputError, match=message):
        from_point_sets(FRAME, second)


def test_a_column_splits_a_table(tmp_path, capsys):
    (path := tmp_path / "people.csv").write_text(
        "id,treated,age,load\n1,1,30,2\n1,0,31,1\n2,0,52,1\n2,1,50,1\n3,0,28,1\n4,0,70,1\n"
    )
    flags = ["--format", "points", "--columns", "side=treated", "--b", "load", "--minimize"]
    assert main(["solve", str(path), *flags, "--min-degree", "load,0"]) == 0
    shown = "".join(capsys.readouterr())
    assert "row 1 - column 1, row 1 - column 3, row 2 - column 2" in shown
    assert 'points with the coordinates "age", labels "id", sides by "treated"' in shown
    assert "the first side is '1'" in shown
    (degrees := tmp_path / "b.txt").write_text("1\n" * 6)
    assert main(["solve", str(path), *flags[:4], "--b", str(degrees)]) != 0
    assert "each row needs a vertex" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("sides", "options", "message"),
    [
        ("aaa", {}, "column 'g' must name two sides"),
        ("abc", {}, "line 4: column 'g' has a third side, 'c', after 'a' and 'b'"),
        (["a", "", "b"], {}, "line 3: column 'g' has no side"),
        ("aba", {"format": "edges"}, "'side' is for a table of points"),
        ("010", {"columns": {"side": "g", "x": "g"}}, "both the side and a coordinate"),
    ],
)
def test_a_bad_side_column_is_refused(tmp_path, sides, options, message):
    (path := tmp_path / "people.csv").write_text("x,y,g\n" + "".join(f"1,2,{g}\n" for g in sides))
    with pytest.raises(InputError, match=message):
        trifree.read(path, **{"columns": {"side": "g"}} | options)


def test_two_sets_are_drawn_at_their_coordinates_in_two_shapes():
    plot = pytest.importorskip("trifree.plot")
    first, second = CLOUDS["alike"](30, np.random.default_rng(0))
    dots = plot.plot_solution(solve(from_point_sets(first, second), 1, **LEAST)).collections[-1]
    assert (dots.get_offsets() == np.vstack([first, second])).all()
    assert len({len(path.vertices) for path in dots.get_paths()}) == 2


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean"])
def test_the_heaviest_solution_on_one_set_is_that_of_its_matrix(metric):
    xy = np.random.default_rng(0).normal(size=(201, 2))
    for b in (1, 2):
        expected = solve(trifree.from_matrix(squareform(pdist(xy, metric))), b).weight
        assert solve(trifree.from_points(xy, metric), b).weight == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("unit", [1, 0.3])
def test_the_pairs_seen_among_coinciding_points_are_few(unit, monkeypatch):
    seen, low_edges = [], Points.low_edges

    def counting(graph, wanted):
        seen.append(sum(map(len, blocks := list(low_edges(graph, wanted)))))
        return iter(blocks)

    monkeypatch.setattr(Points, "low_edges", counting)
    ratings = np.random.default_rng(0).integers(3, size=(6000, 2))
    odd = [x for x, k in zip(*np.unique(ratings, axis=0, return_counts=True), strict=True) if k % 2]
    result = solve(trifree.from_points(unit * ratings), 1, **LEAST)
    expected = solve(trifree.from_points(unit * np.array(odd)), 1, **LEAST).weight
    assert result.weight == pytest.approx(expected)
    assert seen[-1] < len(ratings)  # Two neighbouring groups alone have 400,000 ties.


@pytest.mark.parametrize(("b", "wanted"), [("1", "the closest pairs"), ("2", "shortest cycles")])
def test_the_hint_for_distances_suits_b(tmp_path, capsys, b, wanted):
    (path := tmp_path / "towns.csv").write_text("x,y\n0,0\n1,2\n4,1\n5,5\n")
    main(["solve", str(path), "--b", b, "--minimize"])
    assert wanted in "".join(capsys.readouterr())
