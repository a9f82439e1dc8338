"""GraphML and GML."""

import igraph
import networkx as nx
import pytest

from trifree import InputError

ROWS = [("Åre", 'a "b" & c', 1.5), ('a "b" & c', "d", 2)]


@pytest.fixture(params=[nx.generate_graphml, nx.generate_gml])
def written(request):
    return lambda graph: "\n".join(request.param(graph))


def weighted(kind=nx.Graph, rows=ROWS, name="weight"):
    graph = kind()
    graph.add_weighted_edges_from(rows, weight=name)
    return graph


def test_what_networkx_writes(read, edges, written):
    graph = weighted()
    graph.add_node("alone")
    for number, node in enumerate(graph):
        graph.nodes[node].update(x=number, y=0.5, slots=2)
    assert edges(written(graph)) == ROWS
    result = read(written(graph))
    assert result.coordinates.tolist() == [[0, 0.5], [1, 0.5], [2, 0.5], [3, 0.5]]
    assert result.vertex_data["slots"] == dict.fromkeys(graph, 2)


@pytest.mark.parametrize("format", ["graphml", "gml"])
def test_what_igraph_writes(edges, tmp_path, format):
    graph = igraph.Graph.TupleList([("a", "b", 1.5), ("b", "c", 2)], weights=True)
    graph.write(str(tmp_path / "written"), format=format)
    rows = edges((tmp_path / "written").read_bytes())
    assert [(*sorted(ends), w) for *ends, w in rows] == [("a", "b", 1.5), ("b", "c", 2)]


def test_parallel_edges_stay(edges, written):
    assert edges(written(weighted(nx.MultiGraph, [("a", "b", 1)] * 2))) == [("a", "b", 1)] * 2


def test_directed_graphs_need_both_directions_or_consent(edges, written):
    assert edges(written(weighted().to_directed())) == ROWS
    with pytest.raises(InputError, match=r"directed.*--mirrored"):
        edges(written(weighted(nx.DiGraph)))
    assert edges(written(weighted(nx.DiGraph)), mirrored="merge") == ROWS


def test_the_choice_of_weights(edges, written):
    graph = weighted(name="km")
    assert edges(written(graph)) == ROWS
    nx.set_edge_attributes(graph, 7, "toll")
    with pytest.raises(InputError, match="--weight"):
        edges(written(graph))
    assert edges(written(graph), weight="km") == ROWS
    graph.add_edge("d", "e")
    with pytest.raises(InputError, match=r"line \d+: this edge has no 'km'"):
        edges(written(graph), weight="km")


def test_graphml_defaults_and_declared_encodings(edges):
    text = (
        '<?xml version="1.0" encoding="windows-1251"?><graphml>'
        '<key id="d" for="edge" attr.name="Weight"><default>4</default></key>'
        '<graph><edge source="я" target="я"/><node id="я"/></graph></graphml>'
    )
    assert edges(text.encode("cp1251")) == [("я", "я", 4)]


def test_gml_without_labels_and_with_deep_lists(edges):
    nest = "a [ " * 5000 + "] " * 5000
    text = f"graph [ node [ id 4 {nest} ] node [ id 7 ] edge [ source 4 target 7 value 3 ] ]"
    assert edges(text) == [(4, 7, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
        ("<graphml>\n<graph>\n<node id='a'>", "line 3: the XML is not well-formed"),
        ("<graphml><graph>\n<edge source='a' target='a'/></graph></graphml>", "line 2: .*no node"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("<graphml><graph/><graph/></graphml>", "second"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: .*twice"),
        ("graph [ node [ id 1 ]", "ends within a list"),
        ("graph [\nedge [ source 1 ] ]", "line 2: .*lacks 'target'"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
