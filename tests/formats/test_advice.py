"""A reading is silent only if it is evident, nothing vanishes unsaid, and all advice works."""

import io
import json
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from generated_tables import GENERATORS, advice_in, attempt, check

import trifree
from trifree import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::trifree.InputWarning")

CASES = Path(__file__).parents[1] / "data"
POINTS, SCORES = {"format": "points"}, {"format": "biadjacency"}
ROSTER = "name,elo\nAl,1410\nBo,1502\nCy,1880\nDi,1495\n"


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["advice", "tables", "misreads"])
def test_all_advice_about_the_files_works(folder, monkeypatch):
    monkeypatch.chdir(CASES / folder)
    followed = 0
    for case in json.loads(Path("expected.json").read_text()):
        for flags in (case["args"], [], ["--format", "points"], ["--format", "biadjacency"]):
            for advice in advice_in(attempt(case["file"], flags)[1]):
                # Degrees and lists may name the vertices of another reading.
                graph, said = attempt(case["file"], [*flags, *advice, "--b", "1"])
                assert graph or "side.csv" in said[0], (case["file"], flags, advice, said)
                followed += 1
    assert followed > 50


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_generated_tables_are_never_misread_in_silence(generator, tmp_path):
    assert list(check(generator, range(150), tmp_path / "table", tally := Counter())) == []
    assert min(tally["plain"], tally["refused"], tally["mended by advice"]) > 5


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("who,whom,km\na,b,1\nb,c,2\n", ""),
        ("1 2 6\n2 2 10\n3 2 12\n4 5 7\n5 5 9\n", ""),
        ("1 2 1\n2 3 2\n1 3 3\n3 4 4\n", ""),
        ("V1,V2\n3,4\n10,22\n7,19\n", ""),
        ("0,1,2\n5,7,1\n7,8,2\n5,8,5\n5,9,3\n9,8,1\n", ""),
        ("from,to,2024\na,b,1\nb,c,2\nc,a,5\n", ""),
        ("x1,y1,x2,y2,cost\n0,1,1,2,5\n1,2,2,0,4\n", ""),
        ("lat,lon,station\n1,2,7\n3,4,2\n", ""),
        ("Land,2019\nA,1\nB,3\n", "--format points"),
        ("3.5\n8.5 4.5\n6.5 9.5 2.5\n", "--format matrix"),
        (ROSTER + "Schnitt,1571.8\n", "--format points"),
        ("Shift,Al,Bo\nMon,1,3\nTue,2,5\nGesamt,3,8\n", "--format biadjacency"),
        ("Shift,Al,Bo,Alle\nMon,1,3,4\nTue,2,5,7\n", "--format biadjacency"),
        ("Spring draft\n\nSpieler 2021\nAl 61\nBo 88\n", "--format points"),
        ("by,Al,today\nu,v,w\na,b,1\n", ""),
    ],
)
def test_a_guess_gives_one_warning_and_its_first_advice_confirms_it(saved, text, flags):
    graph, said = attempt(path := saved(text), flags.split())
    confirmed, again = attempt(path, flags.split() + advice_in(said)[0])
    assert (len(said), again, confirmed.reading) == (1, [], graph.reading)


def test_advice_says_what_it_gives_and_leaves_out_what_fails(read):
    with pytest.raises(
        InputError, match=r"--format biadjacency \(3 rows by 4 columns\)"
    ) as refusal:
        read(",1,2,3,4\nArt,26,51,33,60\nLaw,64,70,31,90\nZoo,50,8,66,95\n")
    assert not any(x in str(refusal.value) for x in ("--weight", "--format matrix"))


def test_a_fault_far_down_is_tried_on_the_whole_table(read):
    rows = "".join(f"{n},{n + 1},1\n" for n in range(5000))
    with pytest.raises(InputError, match=r"--missing x \(5000 edges"):
        read(f"u,v,w\n{rows}0,2,x\n")
    with pytest.raises(InputError, match=r"number$"):
        read(f"u,v,w\n{rows}0,2,x\n0,3,y\n")


def test_a_label_that_looks_like_a_comment_is_named(read):
    with pytest.warns(InputWarning, match="'#tag b 5' is skipped"):
        read("#tag b 5\na b 3\nb c 2\nc a 1\n")


def test_an_ignored_row_is_left_out_and_is_no_header(read):
    for text in (ROSTER, ROSTER.partition("\n")[2]):
        graph = read(text + "Average,1572\n", ignore="Average", **POINTS)
        assert (graph.labels, "'Average'" in str(graph.reading)) == (["Al", "Bo", "Cy", "Di"], True)


def test_rows_of_edges_are_not_ignored_by_a_label(read):
    with pytest.warns(InputWarning, match="no row of edges is ignored"):
        assert read("u,v\na,b\nb,c\n", ignore="b").edge_count == 2


def test_a_stated_header_is_the_first_row_but_for_titles(read):
    with pytest.raises(InputError, match="line 2: 'unrated'"):
        read("name,elo\nAl,unrated\nBo,7\nCy,8\n", header=True, **POINTS)
    assert read(f"Club\n{ROSTER}", header=True, **POINTS).vertex_count == 4


def test_a_weight_that_points_cannot_use_is_named(read):
    with pytest.warns(InputWarning, match="weight is not used"):
        read(ROSTER, weight="elo", **POINTS)


@pytest.mark.parametrize(
    ("flag", "is_named"),
    [("1,0", True), ("yes,No", True), ("x,", True), ("1,1", False), ("3,4", False)],
)
def test_a_column_that_says_no_to_some_pairs_is_named(saved, tmp_path, flag, is_named):
    first, second = flag.split(",")
    (pairs := tmp_path / "pairs").write_text(f"u,v,clash\na,b,{first}\nb,c,{second}\n")
    _, said = attempt(saved("u,v\na,b\nb,c\n"), ["--forbidden-edges", str(pairs)])
    assert ["'clash'" in message for message in said] == [True] * is_named


def test_a_forbidden_pair_that_could_never_be_an_edge_is_named():
    costs = trifree.from_biadjacency([[7, 1], [2, 8]])
    for graph, pair in ((costs, (0, 1)), (trifree.from_points([0, 1, 5]), (1, 1))):
        with pytest.warns(InputWarning, match=r"forbidden_edges\[1\].* forbids nothing"):
            trifree.solve(graph, 1, forbidden_edges=[(0, 2), pair])
    assert trifree.solve(costs, 1, forbidden_edges=[(1, 3)]).weight == 7


def test_a_pandas_index_is_kept_or_its_loss_is_said():
    people = pd.DataFrame({"x": [9, 0, 4], "y": [9, 0, 3]}).loc[[2, 1]]
    with pytest.warns(InputWarning, match=r"rename_axis\('label'\)"):
        trifree.read(people)
    assert trifree.read(people.rename_axis("label")).labels == ["2", "1"]
    table = pd.DataFrame([[0, 1, 9], [1, 0, 7], [9, 7, 0]], index=[7, 3, 9], columns=[7, 3, 9])
    assert trifree.solve(trifree.read(table), 1).edges == (("7", "9"),)


def test_a_decimal_comma_leaves_what_pandas_has_parsed_alone():
    table = pd.read_csv(io.StringIO('u,v,w\na,b,"2,5"\n')).astype(object)
    table.loc[1] = ["b", "c", 1.234]
    assert trifree.read(table, decimal=",").values(np.arange(2)) == [2.5, 1.234]
