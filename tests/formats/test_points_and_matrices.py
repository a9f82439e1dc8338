import pytest

from trifree import InputError, InputWarning

PAIRS = [("a", "b", 1), ("a", "c", 2), ("a", "d", 3), ("b", "c", 4), ("b", "d", 5), ("c", "d", 6)]


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\na,0.5,0\nb,3.5,4\n",
        "Towns\n;Y;X;Town\n0;0;0,5;a\n1;4;3,5;b\n",
        "a 0.5 0\nb 3.5 4\n",
        "id,x,y,z\na,0,0,0\nb,0,3,4\n",
    ],
)
def test_points(edges, read, text):
    assert edges(text) == [("a", "b", 5)]
    assert read(text).holds_distances


def test_points_without_labels_are_numbered(edges):
    assert edges("0.5 0.5\n3.5 4.5\n") == [("1", "2", 5)]
    assert edges("x,y\n0,0\n3,4\n", metric="manhattan") == [("1", "2", 7)]
    assert edges("p,q\n0,0\n3,4\n", columns={"x": "p", "y": 2}) == [("1", "2", 5)]


def test_latitude_and_longitude_give_kilometres(edges):
    ((_, _, distance),) = edges("city,longitude,latitude\na,0,60\nb,180,60\n")
    assert distance == pytest.approx(6671.7, abs=0.1)


def test_other_columns_can_serve_as_b(read):
    assert read("name,x,y,slots\na,0,0,1\nb,3,4,2\n").vertex_data["slots"] == {"a": 1, "b": 2}


def test_numbered_whole_points_could_be_edges(read):
    text = "1 10 10\n2 20 10\n3 30 40\n4 50 10\n"
    with pytest.raises(InputError, match=r"line 1: .*--format points"):
        read(text)
    assert read(text, format="points").coordinates.tolist()[2] == [30, 40]


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n",
        "Distances\nkm;D;C;B;A\na;3;2;1,0;-\nb;5;4;-;1\nc;6;-;4;2\nd;-;6;5;3\n",
        "a b c d\na 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6\nd 3 5 6 0\n",
        "a,b,c,d\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n",
        "a 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6\nd 3 5 6 0\n",
        ",a,b,c,d\na\nb,1\nc,2,4\nd,3,5,6\n",
        ",a,b,c,d\na,,1,2,3\nb,,,4,5\nc,,,,6\nd\n",
        ",a,b,c,d\n0,0,1,2,3\n1,1,0,4,5\n2,2,4,0,6\n3,3,5,6,0\n",
    ],
)
def test_matrices(edges, text):
    assert edges(text) == PAIRS


def test_matrices_without_names(edges):
    assert [w for *_, w in edges("0\n1 0\n2 4 0\n3 5 6 0\n")] == [1, 2, 3, 4, 5, 6]
    assert edges("0 7\n7 0\n", format="matrix") == [("1", "2", 7)]
    assert edges(",0,1\n0,0,7\n1,7,0\n") == [("0", "1", 7)]


def test_a_pair_left_blank_is_no_edge(edges):
    assert edges(",a,b,c\na,0,0,\nb,0,0,4\nc,,4,0\n") == [("a", "b", 0), ("b", "c", 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b\na,0,1\nb,2,0\n", "line 3: the matrix is not symmetric"),
        (",a,b,c\na,0,1,2\nb,1,0,far\nc,2,3,0\n", "column 'c', line 3: 'far'"),
        ("name,x,y\na,0,0\na,1,1\n", "line 3: 'a' appears twice"),
        ("name,x,y\na,0,0\nb,1,\n", "line 3: a number is missing"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("size", range(4, 9))
@pytest.mark.parametrize("lower", [False, True])
def test_a_first_row_that_counts_is_still_data(edges, size, lower):
    rows = [[abs(u - v) for v in range(u + 1 if lower else size)] for u in range(size)]
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    assert [w for *_, w in edges(text)] == [v - u for u in range(size) for v in range(u + 1, size)]


def test_a_metric_does_not_turn_named_edges_into_points(edges):
    assert edges("from,to,w\n1,2,3\n2,3,4\n", metric="manhattan") == [("1", "2", 3), ("2", "3", 4)]


@pytest.mark.parametrize(
    "names", ["x1,x2,x3,x4", "V1,V2,V3,V4", "0,1,2,3", "age,weight,size,score"]
)
def test_points_have_any_dimension(edges, names):
    text = f"name,{names}\nu,1.5,0,2,3\nv,3,0.5,1,1\n"
    assert edges(text, metric="sqeuclidean") == [("u", "v", 7.5)]


def test_what_may_be_lost_of_a_long_point_is_said(read):
    with pytest.raises(InputError, match="line 1 may number the columns"):
        read("0,1,2,3\n1.5,0,2,3\n3,0.5,1,1\n", format="points")
    with pytest.warns(InputWarning, match="'t' is not used"):
        read("x,y,z,t\n1.5,0,2,3\n3,0.5,1,7\n")
