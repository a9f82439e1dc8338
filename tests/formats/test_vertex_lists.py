"""The files of --b and --triangles."""

import pytest

from trifree import InputError
from trifree.formats.lists.degrees import read_degrees
from trifree.formats.lists.triangles import read_triangles


@pytest.fixture
def named(read):
    return read("Åre,Umeå,1\nUmeå,Luleå,1\nLuleå,Åre,1\n")


@pytest.fixture
def numbered(read):
    return read("p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n")


@pytest.mark.parametrize(
    "content",
    [
        "Åre 1\nUmeå 2\nLuleå 0\n",
        "Limits\nPlätze;Ort\n1,0;Åre\n2;Umeå\n0;Luleå\n;\n".encode("cp1252"),
        ",vertex,b,year\n0,Åre,1,1990\n1,Umeå,2,1991\n2,Luleå,0,1992\n".encode("utf-16"),
    ],
)
def test_degrees_by_label(named, saved, content):
    assert read_degrees(saved(content), named) == {"Åre": 1, "Umeå": 2, "Luleå": 0}


@pytest.mark.parametrize(
    "text", ["1 5\n2 0\n3 1\n", "5\n0\n1\n", "b\n5\n0\n1\n", "b,id\n5,1\n0,2\n1,3\n", "5 0 1\n"]
)
def test_degrees_of_numbered_vertices(numbered, saved, text):
    assert read_degrees(saved(text), numbered) == {1: 5, 2: 0, 3: 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Åre,1\nUmeå,-1\n", "line 2: the degree is negative"),
        ("Åre,1\nUmeå,1.5\n", "line 2: '1.5' is not a whole number"),
        ("Åre,1\nÅre,2\n", "line 2: 'Åre' appears twice"),
        ("1\n1\n1\n", "each row needs a vertex"),
    ],
)
def test_faulty_degrees(named, saved, text, message):
    with pytest.raises(InputError, match=message):
        read_degrees(saved(text), named)


@pytest.mark.parametrize(
    "text",
    ["Åre Umeå Luleå\n", "Forbidden\n,a,b,c\n0,Åre,Umeå,Luleå\n", "# one\nÅre;Umeå;Luleå;\n"],
)
def test_triangles(named, saved, text):
    assert read_triangles(saved(text), named) == [("Åre", "Umeå", "Luleå")]


def test_triangles_of_numbered_vertices(numbered, saved):
    assert read_triangles(saved("u,v,w\n3,1,2\n"), numbered) == [(3, 1, 2)]
    assert read_triangles(saved("# none\n"), numbered) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 2\n", "line 1: '0' is not a vertex"),
        ("1 2 3\n1 2\n", "line 2: expected the three corners"),
        ("a b c\n", "no row names vertices"),
    ],
)
def test_faulty_triangles(numbered, saved, text, message):
    with pytest.raises(InputError, match=message):
        read_triangles(saved(text), numbered)
