import pytest

from trifree import InputError, InputWarning

VERTICES = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
PATH = [("a", "b", 3), ("b", "c", 1)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        '*Edges :1 "road"\n1 2 3\n2 3 1\n',
        "*Edges\n1: 1 2 3\n1: 2 3 1\n",
        "\n*Arcs\n\n*Edges\n1 2 3 c Blue\n\n% a remark\n2 3 1\n",
    ],
)
def test_relations_and_empty_lines_lose_no_edge(edges, text):
    assert edges(VERTICES + text) == PATH


def test_several_relations_are_joined_aloud(edges):
    with pytest.warns(InputWarning, match="2 relations"):
        assert edges(VERTICES + '*Edges :1 "road"\n1 2 3\n*Edges :2 "rail"\n2 3 1\n') == PATH


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1 2 near", "the value 'near' is not a number"),
        ("1 2 very near", "the value 'very' is not a number"),
        ("1 2 3 near", "'1 2 3 near' is not a valid line"),
    ],
)
def test_a_faulty_value_is_named(edges, line, message):
    with pytest.raises(InputError, match=f"line 6: {message}"):
        edges(f"{VERTICES}*Edges\n{line}\n2 3 1\n")
    assert edges(f"{VERTICES}*Edges\n{line}\n", weight=False) == [("a", "b", 1)]


def test_attributes_times_vertices_are_limited(read):
    attributes = " ".join(f"key{number} 1" for number in range(100))
    with pytest.raises(InputError, match="attributes times vertices"):
        read(f'*Vertices 9000000\n1 "a" 0 0 {attributes}\n*Edges\n1 2\n')
