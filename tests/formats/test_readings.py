"""A table's reading is shown, accounts for each column, is judged, and can be stated."""

import io
import json
import random
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import trifree
from trifree import InputError, InputWarning
from trifree.cli import main

pytestmark = pytest.mark.filterwarnings("error::trifree.InputWarning")

SIDES = {"columns": {"row": "paper", "column": "reviewer"}}
SCORES, POINTS = {"format": "biadjacency"}, {"format": "points"}
CASES = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize(
    ("folder", "case"),
    [
        pytest.param(folder, case, id=case["file"])
        for folder in ("misreads", "tables", "advice")
        for case in json.loads((CASES / folder / "expected.json").read_text())
    ],
)
def test_files_that_are_easy_to_misread(folder, case, capsys, monkeypatch):
    monkeypatch.chdir(CASES / folder)
    code = main(["solve", case["file"], "--json", "--quiet", *case["args"]])
    out, err = capsys.readouterr()
    said = err.replace(case["file"], "")
    right = bool(out) and json.loads(out)["weight"] == pytest.approx(case["weight"])
    refused = code == 2 and "or_refusal" in case and re.search(case["or_refusal"], said)
    noted = code != 3 and "or_note" in case and re.search(case["or_note"], said)
    assert right or refused or noted


@pytest.mark.parametrize(
    ("text", "options", "line"),
    [
        (
            "from,to,km,lanes\na,b,5,2\n",
            {"weight": "km"},
            'edges from "from" to "to", weights "km"; not used: "lanes"',
        ),
        ("a b\nb c\n", {}, "edges from column 1 to column 2, each of weight 1"),
        (
            "Roads\nu,v,w\na,b,1\nu,v,w\nb,a,1\n",
            {"mirrored": "merge"},
            "skipped: a title of 1 line, 1 repeated header, 1 mirrored row",
        ),
        ("paper,reviewer,score\n1,1,3\n1,2,\n", SIDES, 'rows "paper" to columns "reviewer"'),
        ("town,lon,lat\na,1,2\n", {}, 'latitude "lat" and longitude "lon", labels "town"'),
        (",a,b,c,d,e,f,g,h\np,1,2,3,4,5,6,7,8\n", SCORES, '"a", "b", "c", "d", "e" and 3 more'),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", {"ignore": "b"}, 'over "a", "c"'),
        ("p edge 2 1\ne 1 2\n", {}, "DIMACS"),
    ],
)
def test_the_reading_is_said_in_a_line(read, text, options, line):
    assert line in str(read(text, **options).reading)


@pytest.mark.parametrize(
    ("text", "options", "said", "stated"),
    [
        ("Name,Rating\nAnn,1620\nBo,1710\n", {}, "--format points", {"format": "edges"}),
        ("p,q,w\na,b,1\nc,d,1\ne,f,2\n", {}, "--format points", {"format": "edges"}),
        ("paper,reviewer,score\n1,1,9\n1,2,1\n", {}, "row=paper,column=reviewer", SIDES),
        ("name,elo\nAl,about 9\nBo,7\nCy,8\n", POINTS, "for a title", {"ignore": "none"}),
        ("u,v,dist\na,b,-1\nb,c,4\n", {}, "negative value, -1", {"missing": -1}),
        (",a,b,c\na,0,-1,2\nb,-1,0,3\nc,2,3,0\n", {}, "negative", {"missing": "none"}),
        ("u,v,w,capacity\na,b,1,2\n", {}, "'capacity' is not used", {"ignore": "capacity"}),
        ("id,age,sex\na,30,M\nb,31,F\n", POINTS, "'sex' is not used", {"ignore": ["sex"]}),
        ("name,case_no,age\na,7,30\nb,9,31\n", POINTS, "like an id", {"columns": {"x": "age"}}),
        ("name,load,mon\na,9,1\nb,9,4\n", SCORES, "'load'.* a limit", {"ignore": "none"}),
        (",x,y\na,1,2\nb,3,4\nDemand,1,1\n", SCORES, "'Demand'.* a limit", {"ignore": "Demand"}),
        ("name,x,y\na,10,60\n", {"metric": "haversine"}, "lat=", {"columns": {"lat": 3, "lon": 2}}),
    ],
)
def test_an_unlikely_outcome_is_a_warning_until_it_is_stated(read, text, options, said, stated):
    with pytest.warns(InputWarning, match=said):
        read(text, **options)
    read(text, **options | stated)


def test_ignoring_a_column_that_is_not_there_is_an_error(read):
    with pytest.raises(InputError, match="no column 'lane'"):
        read("u,v,w,lanes\na,b,1,2\n", ignore="lane")


def test_points_have_any_number_of_named_coordinates(edges):
    text = "name,p,q,r,s,t\na,0,0,0,0,0\nb,1,2,4,8,16\n"
    for axes, distance in (("q", 2), (["p", "t"], 17), (["p", "q", "r", 6], 23)):
        assert edges(text, columns={"x": axes}, metric="manhattan") == [("a", "b", distance)]


@pytest.mark.parametrize("count", [6, 500])
def test_a_long_table_has_two_sides(read, count):
    """The larger one takes the quick reader."""
    scores = np.random.default_rng(count).integers(1, 10**6, size=(count, count))
    rows = [f"{p},{r},{score}\n" for (p, r), score in np.ndenumerate(scores)]
    graph = read("paper,reviewer,score\n" + "".join(rows), **SIDES)
    best = scores[linear_sum_assignment(scores, maximize=True)].sum()
    assert trifree.solve(graph, graph.by_side(1, 1)).weight == best


def test_a_gap_in_a_long_table_is_no_edge_and_a_repeat_is_refused(read):
    text = "paper,reviewer,score\n1,1,NA\n1,2,4\n2,1,Inf\n2,2,\n"
    assert (len((graph := read(text, **SIDES)).labels), graph.edge_count) == (4, 1)
    with pytest.raises(InputError, match=r"line 6: .* have a row already"):
        read(text + "1,2,5\n", **SIDES)


@pytest.mark.parametrize(
    ("flags", "weight"),
    [
        ("--b 1,loads", 16),
        ("--b 1,loads --jobs 2 --output-dir out", 16),
        ("--b 2,1 --forbidden-edges conflicts", 10),
        ("--b 1,2 --min-degree 0,loads", 16),
    ],
)
def test_side_files_name_vertices_as_the_long_table_does(
    tmp_path, monkeypatch, capsys, flags, weight
):
    monkeypatch.chdir(tmp_path)
    Path("bids").write_text("paper,reviewer,score\n1,1,9\n1,2,1\n2,1,7\n2,2,8\n")
    Path("loads").write_text("load,reviewer\n2,1.0\n0,2.0\n")
    Path("conflicts").write_text("reviewer,paper\n2,2\n1,2\n")
    main(f"solve bids --columns row=paper,column=reviewer --json --quiet {flags}".split())
    out, err = capsys.readouterr()
    assert (json.loads(out).get("bids", json.loads(out))["weight"], err) == (weight, "")


def test_a_column_of_a_two_sided_table_may_give_its_rows_limits(saved, capsys):
    path = saved("name,capacity,mon,tue\nant,2,5,4\nbee,0,9,9\n")
    main(["solve", str(path), "--format", "biadjacency", "--b", "capacity,1"])
    out, err = capsys.readouterr()
    assert ('degrees "capacity"' in out, "weight     9 " in out, err) == (True, True, "")


def random_table(seed):
    rng = random.Random(seed)
    labels = rng.choice([["Ann", "Bo", "Cy", "Di", "Ed"], [1, 2, 3, 4, 5], [17, 230, 41, 9, 88]])
    rows = [(*rng.sample(labels, 2), rng.choice([1, 2.5, 7])) for _ in range(rng.randint(4, 9))]
    rows = rng.choice([rows, rows, [*rows, *((v, u, w) for u, v, w in rows)]])
    ends = rng.choice([("source", "target"), ("player1", "player2"), ("paper", "reviewer")])
    frame = pd.DataFrame(rows, columns=[*ends, "weight"])
    for name in rng.sample(["note", "capacity", "pair_id"], rng.randint(0, 2)):
        frame[name] = "ok" if name == "note" else range(500, 500 + len(rows))
    return frame.to_csv(index=rng.random() < 0.3)


def outcome(make_graph):
    """The edges, the reading and the warnings, without their places; or None for a refusal."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            graph = make_graph()
        except InputError:
            return None
    ids = graph.present_edges()
    edges = [(str(u), str(v)) for u, v in graph.named_edges(ids)]
    places = r"^(/\S+|the table): |line \d+|edge \d+ \(.*?\)|; trifree\.read.*"
    said = [re.sub(places, "", str(warning.message)) for warning in caught]
    return edges, graph.values(ids), graph.reading, said


@pytest.mark.slow
def test_a_table_is_read_alike_from_a_file_and_from_pandas(saved):
    warned = 0
    for seed in range(300):
        frame = pd.read_csv(io.StringIO(text := random_table(seed)))
        expected = outcome(lambda text=text: trifree.read(saved(text)))
        assert outcome(lambda frame=frame: trifree.read(frame)) == expected
        if expected is not None:  # In doubt, solve warns where a file is refused.
            assert outcome(lambda frame=frame: trifree.solve(frame, 1).graph) == expected
            warned += bool(expected[3])
    assert 50 < warned < 270


@pytest.mark.parametrize("name", sorted(path.name for path in (CASES / "tables").glob("*.csv")))
@pytest.mark.parametrize("options", [{}, SCORES, POINTS])
def test_so_is_every_other_kind(name, options):
    path = CASES / "tables" / name
    expected = outcome(lambda: trifree.read(path, **options))
    # pandas takes the first line for the header, and drops the sign of a gap.
    if not name.startswith(("biadjacency-count", "biadjacency-title")):
        assert outcome(lambda: trifree.read(pd.read_csv(path), **options)) == expected


@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
def test_a_frames_mirrored_rows_count_once_and_keep_their_ids(method):
    rows = [("a", "b", 9), ("b", "c", 8), ("a", "c", 7), ("c", "d", 4), ("d", "a", 1)]
    both = [row for u, v, w in rows for row in ((u, v, w), (v, u, w))]
    frame = pd.DataFrame(both, columns=["source", "target", "weight"])
    with pytest.warns(InputWarning, match="both directions"):
        result = trifree.solve(frame, method=method, required_edges=[("b", "a")])
    assert (result.weight, result.certified, result.edge_ids) == (22, True, (0, 2, 6, 8))


def paired(graph):
    return trifree.solve(graph, 1, cardinality="max", maximize=False)


def test_points_may_be_scores_booleans_or_named_degrees():
    scores = [0.1, 0.5, 0.52, 0.9]
    assert paired(trifree.from_points(scores)).weight == pytest.approx(0.78)
    assert paired(trifree.from_points(pd.Series(scores, list("abcd")))).edges[0] == ("a", "b")
    dummies = pd.DataFrame({"age": [30, 30], "male": [True, False]})
    assert paired(trifree.from_points(dummies)).weight == 1
    north = pd.DataFrame({"lon": [0, 180], "lat": [60, 60]})
    assert paired(trifree.from_points(north, "haversine")).weight == pytest.approx(6671.7, abs=0.1)


def test_scores_may_be_booleans_or_a_series():
    free = [[True, False], [True, True]]
    for table in (free, np.array(free), pd.DataFrame(free), sparse.csr_array(free)):
        assert paired(trifree.from_biadjacency(table)).edges == ((0, 2), (1, 3))
    bids = pd.Series({("p", "x"): 3, ("q", "y"): 4})
    assert paired(trifree.from_biadjacency(bids)).edges == (("p", "x"), ("q", "y"))
    assert trifree.solve(trifree.from_biadjacency([3, 5]), 1).edges == ((1, 2),)


@pytest.mark.parametrize("make", [trifree.from_points, trifree.from_biadjacency])
def test_python_names_an_id_column_and_a_faulty_cell(make):
    for name in ("id", "Unnamed: 0", "index", "subject_no"):
        with pytest.warns(InputWarning, match=f"'{name}' .* like an id"):
            make(pd.DataFrame({name: [101, 102], "r1": [1, 3]}))
    with pytest.raises(InputError, match=r"'bmi', row 'bo'|\['bo', 'bmi'\]"):
        make(pd.DataFrame({"age": [1, 2], "bmi": [3, "high"]}, index=["ann", "bo"]))


def test_sparse_vectors_are_refused_with_the_way_out():
    vectors = sparse.csr_matrix(np.eye(3))
    for xy in (vectors, sparse.csr_array(vectors), list(vectors)):
        with pytest.raises(InputError, match="toarray"):
            trifree.from_points(xy, "cosine")
