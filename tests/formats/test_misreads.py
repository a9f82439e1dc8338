"""Files that are easy to misread are read rightly, or refused by name, and guesses are said."""

import warnings

import pytest

import trifree
from trifree import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::trifree.InputWarning")

PATH = [("1", "2", 5), ("2", "3", 7), ("1", "3", 2)]
WORDS = [("a", "b", 5), ("b", "c", 7), ("a", "c", 2)]
SQUARE = [("a", "b", 5), ("a", "c", 2), ("b", "c", 7)]
ENDS = {"columns": {"source": 2, "target": 3}}


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("source,target,weight\n1,2,5\n2,3,7\n1,3,2\n", PATH),
        ("1 2 5\n2 3 7\n1 3 2\n", PATH),
        ("index,p,q,cost\n0,1,2,5\n1,2,3,7\n2,1,3,2\n", PATH),
        ("id,friend_id,score\n1,2,5\n2,3,7\n1,3,2\n", PATH),
        ("0 a b 5\n1 b c 7\n2 a c 2\n", WORDS),
        ("SUID,from,to,cost,length_id\n81,a,b,5,1\n82,b,c,7,2\n83,a,c,2,3\n", WORDS),
        ("X1,X2,weight\n1,2,5\n2,3,7\n1,3,2\n", PATH),
        ("3 3\n1 2 5\n2 3 7\n1 3 2\n", PATH),
        ("3\n3\n1 2 5\n2 3 7\n1 3 2\n", PATH),
        ("a,b,np.float64(5.0)\nb,c,np.int64(7)\na,c,2\n", WORDS),
        (",a,b,c\na,NA,NA,NA\nb,5,NA,NA\nc,2,7,NA\n", SQUARE),
        (",a,b,c\na,inf,5,Inf\nb,5,inf,7\nc,INF,7,inf\n", [SQUARE[0], SQUARE[2]]),
        (',X1st,New.York\n1st,0,4\n"New York",4,0\n', [("1st", "New York", 4)]),
        (",a,b\na,0,0.3\nb,0.30000000000000004,0\n", [("a", "b", 0.3)]),
        ("% c\n*vertices 3\n*Arcs\n*Edges\n1 2 5\n2 3 7\n*Arcs\n", [(1, 2, 5), (2, 3, 7)]),
        ('*Vertices 2\n1 "Åre" 0 0\n2 "b c" 1 1\n*Matrix\n0 2.5\n2.5 0\n', [("Åre", "b c", 2.5)]),
    ],
)
def test_what_leaves_no_doubt_is_read_in_silence(edges, text, rows):
    assert edges(text) == rows


@pytest.mark.parametrize(
    ("text", "rows", "said", "option"),
    [
        ("GameNo,p,q,score\n11,1,2,5\n15,2,3,7\n19,1,3,2\n", PATH, "source=p,target=q", ENDS),
        ("match,team_a,team_b,w\nm,1,2,5\nn,2,3,7\nm,1,3,2\n", PATH, "source=team_a,", ENDS),
        (
            "year,round,team1,team2,score\n2020,7,1,2,5\n2020,7,2,3,7\n2020,8,1,3,2\n",
            PATH,
            "source=team1,",
            {"columns": {"source": 3, "target": 4}},
        ),
        ("0 1 2 5\n1 2 3 7\n2 1 3 2\n", PATH, "source=2,target=3", ENDS),
        (
            "gene,kind,partner,score\na,x,b,5\nb,y,c,7\na,x,c,2\n",
            WORDS,
            "source=gene,target=partner",
            {"columns": {"source": 1, "target": 3}},
        ),
        ("from,to,km\na,b,5\nb,c,7\na,c,2\n", WORDS, "--weight km", {"weight": "km"}),
        ("u,v,kind\na,b,x\n", [("a", "b", 1)], "each of weight 1", {"weight": False}),
        ("3 2\n0 1\n1 2\n", [("0", "1", 1), ("1", "2", 1)], "count", {"header": True}),
        ("3 3 3\n1 2 5\n2 3 7\n1 3 2\n", PATH, "count", {"header": True}),
        (
            "4 7\n1 2\n2 3\n1 3\n3 4\n",
            [(u, v, 1) for u, v in ("47", "12", "23", "13", "34")],
            "count",
            {"header": False},
        ),
        (
            "u,v,dist\na,a,NA\na,b,5\nb,b,NA\nb,c,7\na,c,2\nc,c,NA\n",
            WORDS,
            "diagonal",
            {"loops": "drop"},
        ),
        (
            "a,a,1\nb,b,2\na,b,5\n",
            [("a", "a", 1), ("b", "b", 2), WORDS[0]],
            "loop",
            {"loops": "keep"},
        ),
        ("a,b,0.3\nb,a,0.30000000000000004\n", [("a", "b", 0.3)], "once", {"mirrored": "merge"}),
        (
            "12 80\n45 7\n91 33\n",
            [("12", "80", 1), ("45", "7", 1), ("91", "33", 1)],
            "--format points",
            {"format": "edges"},
        ),
        ("0 0.5\n3 4.5\n", [("1", "2", 5)], "points", {"format": "points"}),
        (",a,b,c,Note\na,0,5,2,ok\nb,5,0,7,\nc,2,7,0,ok\n", SQUARE, "'Note'", {"format": "matrix"}),
    ],
)
def test_a_guess_is_said_unless_its_option_is_given(edges, text, rows, said, option):
    with pytest.warns(InputWarning, match=said):
        assert edges(text) == rows
    assert edges(text, **option) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("game,p,q,score\n71,1,2,5\n75,2,3,7\n79,1,3,2\n", "--columns"),
        ("edge_id,p,q\n71,1,2\n75,2,3\n79,1,3\n", "--columns"),
        ("1 2 50 9\n2 3 70 9\n3 1 20 9\n", "--columns"),
        ("4 5\n0 1 5\n1 2 7\n", "line 1 .* count"),
        ("2 2\n0 1 5\n1 2 7\n", "counts 2 vertices"),
        ("3 2\n1 2\n1 3\n", "--header"),
        ("4\n0 0\n3 5\n6 0\n2 9\n", "--format points"),
        ("% c\n4 3\n2\n1 3\n2 4\n3\n", "METIS"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS"),
        ("3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n", "METIS"),
        ('// c\nstrict digraph "a b" {\ngraph [rankdir=LR]\na -> b\n}', "DOT"),
        ("graph{a--b}", "DOT"),
        ("1 binds 2\n2 binds 3\n3 binds 1\n", "SIF"),
        ("a\tbinds\tb\tc\nb\tcuts\tc\nd\n", "SIF"),
        ("a b c\nb c\nc\n", "adjacency"),
        ("0: 1 3\n1: 0 2\n2: 1 3\n3: 0 2\n", "adjacency"),
        (",J1,J2\nAnn,4,1\nBo,2,7\nCy,3,3\n", "--format"),
        ("worker,t1,t2,t3\n1,4,1,3\n2,2,7,5\n", "--format"),
        (",a,b,c\na,0,1,Inf\nb,1,0,2\nc,4,2,0\n", "line 4: the matrix is not symmetric"),
        (",a,b,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\n", "column 'd' has no row"),
        (",a,b,c\na,0,1,2\nb,1,0,4\nc,2,4,0\nMean,1,2,2\n", "row 'Mean' has no column"),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges\n", "directed"),
        ("*Vertices 2\n*Edges\n1 7\n", r"vertex ID \(7\)"),
        ("*Vertices 99999999999\n*Edges\n", "exceed the limit"),
    ],
)
def test_a_refusal_names_the_kind_or_the_way_out(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_numbers_that_became_floats_are_the_same_vertices(edges):
    with pytest.warns(InputWarning, match="'2.0' and '2'.* one vertex"):
        assert edges("u,v,w\n1,2.0,5\n2,3.0,7\n1,3.0,2\n") == PATH
    with pytest.warns(InputWarning, match="one vertex"):
        assert edges("u,v\n1e+05,2\n100000,3\n") == [("100000", "2", 1), ("100000", "3", 1)]
    with pytest.warns(InputWarning, match="'NA' is read as a vertex"):
        assert edges("u,v\n1,2\n3,NA\n") == [("1", "2", 1), ("3", "NA", 1)]
    with pytest.warns(InputWarning, match="different vertices"):
        assert edges("u,v\n1,1.0\n1,x\n") == [("1", "1.0", 1), ("1", "x", 1)]


def test_a_count_line_keeps_the_vertices_without_edges(read):
    assert read("4 1\n0 2 5\n").labels == ["0", "2", "1", "3"]
    assert read("3 1\n3 2 5\n").labels == ["3", "2", "1"]
    assert read("2 2\n0 0\n3 4\n", format="points", header=True).vertex_count == 2


def test_totals_are_no_vertex_of_a_matrix(edges):
    with pytest.warns(InputWarning, match="(?i)total"):
        assert edges(",a,b,c,Total\na,0,5,2,7\nb,5,0,7,12\nc,2,7,0,9\nTotal,7,12,9,28\n") == SQUARE


def test_timestamps_keep_their_last_digit(edges):
    start = 1_700_000_000_000_000_001
    assert edges(f"x,y\n{start},0\n{start + 3},4\n") == [("1", "2", 5)]


TSP = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n{}NODE_COORD_SECTION\n0 0 0\n5 3 0\n9 3 4\n{}"


def test_tsplib_edges_name_nodes_by_their_own_numbers(read, edges):
    text = TSP.format("", "EDGE_DATA_SECTION\n0 9\n5 9\n-1\nFIXED_EDGES :\n9 5\n-1\nEOF\n")
    assert (edges(text), read(text).required.tolist()) == ([(0, 9, 5), (5, 9, 4)], [1])


@pytest.mark.parametrize(
    "extra",
    [
        ("", "FORBIDDEN_EDGES_SECTION\n0 5\n-1\n"),
        ("FORBIDDEN_EDGES :\n0 5\n-1\n", ""),
        ("FORBIDDEN_EDGES : 0 5 -1\n", ""),
        ("", "EDGE_WEIGHT_SECTION\n1 2 3\n"),
        ("", "EOF\nFIXED_EDGES_SECTION\n0 5\n-1\n"),
    ],
)
def test_no_tsplib_section_is_dropped_in_silence(read, extra):
    with pytest.warns(InputWarning, match=r"line \d+: .*EDGE.* skipped"):
        assert read(TSP.format(*extra)).edge_count == 3


def graphml(keys, data):
    return (
        f'<graphml xmlns="g" xmlns:y="y">{keys}<graph><node id="a"/><node id="b"/><y:node/>'
        f'<edge source="a" target="b">{data}</edge></graph></graphml>'
    )


def test_graphml_weights(edges):
    cost = '<key id="c" for="edge" attr.name="cost"><default>5</default></key>'
    assert edges(graphml(cost, '<data key="year">1999</data>')) == [("a", "b", 5)]
    assert edges(graphml("", '<data key="edgeID">81</data>')) == [("a", "b", 1)]
    label = '<data key="g"><y:Edge><y:EdgeLabel>2.5<y:Model/></y:EdgeLabel><node/></y:Edge></data>'
    with pytest.warns(InputWarning, match="'label'"):
        assert edges(graphml("", label)) == [("a", "b", 2.5)]


def test_a_warning_names_the_file_and_the_callers_line(saved):
    path = saved("from,to,km\na,b,5\n")
    with warnings.catch_warnings(record=True, action="always") as caught:
        trifree.read(path)
    assert [(w.filename, str(path) in str(w.message)) for w in caught] == [(__file__, True)]
