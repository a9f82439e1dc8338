"""Tables of scores between two sides."""

import pytest

import trifree

NAMED = [("p", "x", 1), ("p", "y", 2.5), ("q", "x", 0), ("q", "y", 4)]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (",x,y\np,1,2.5\nq,0,4\n", {}, NAMED),
        ("paper;x;y\np;1;2,5\nq;0;4\n", {}, NAMED),
        ('"x" "y"\n"p" 1 2.5\n"q" 0 4\n', {}, NAMED),
        ("5 2\n3 4\n", {}, [(0, 2, 5), (0, 3, 2), (1, 2, 3), (1, 3, 4)]),
        (",0\n0,7\n1,8\n", {"header": True}, [("row 0", "column 0", 7), ("row 1", "column 0", 8)]),
        ("paper,x\n7,1\n9,2\n", {"columns": {"label": 1}}, [("7", "x", 1), ("9", "x", 2)]),
        ("x,y\n7,1\n", {"columns": {"label": "none"}}, [(0, "x", 7), (0, "y", 1)]),
    ],
)
def test_labels_may_stand_above_beside_or_nowhere(edges, text, options, expected):
    assert edges(text, format="biadjacency", **options) == expected


def test_blank_and_infinite_cells_are_no_edges(read):
    graph = read(",x,y,z\np,,-inf,-1\nq,NA,0,\n", format="biadjacency")
    assert trifree.solve(graph, None, cardinality="max").edges == (("p", "z"), ("q", "y"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("paper,x\n7,1\n9,2\n", "--columns label=paper"),
        ("paper,101,102,103\np,1,2,1\n", "--header .* or --no-header "),
        ("p 1 2\nq 1\n", "line 2"),
        (",x,y\np,1,2\nq,1,2,3\n", "line 3"),
        (",x,y\np,1,2\nq,1,high\n", "line 3.*'high'"),
        ("9,7\n#DIV/0!,3\n4,6\n", "--columns label=1"),
        ("9,high,1\n8,3,2\n", "--header .* or --no-header "),
        (",x,x\np,1,2\n", "'x' appears twice"),
        (",x,y\n", "no rows"),
    ],
)
def test_doubts_and_faults_are_refused(read, text, message):
    with pytest.raises(trifree.InputError, match=message):
        read(text, format="biadjacency")
