"""graph6 and sparse6: decoding, telling them from tables, and reading a line at a time."""

import gzip
import io
import random
import shutil
import subprocess
import sys
import tracemalloc

import networkx as nx
import pandas as pd
import pytest

import trifree
from trifree import InputError

LINES = ["G?bFF_", ":Fa@x^", "Bw", "?", "@", "D|c"]


def shape(graph):
    return graph.vertex_count, sorted(map(tuple, graph.endpoints.tolist()))


def shape_in_networkx(graph):
    return len(graph), sorted((min(edge), max(edge)) for edge in graph.edges())


@pytest.fixture
def names(saved):
    return lambda content, **options: [g.name for g in trifree.read_all(saved(content), **options)]


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_what_networkx_writes_is_read_back(saved, write):
    sizes = [0, 1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 62, 63, 64, 65]
    graphs = [nx.gnp_random_graph(n, p, seed=n) for n in sizes for p in (0, 0.1, 0.5, 1)]
    found = trifree.read_all(saved(b"".join(map(write, graphs))))
    assert list(map(shape, found)) == list(map(shape_in_networkx, graphs))


def test_sparse6_keeps_loops_and_parallel_edges(saved):
    rng, graphs = random.Random(0), []
    for n in [2, 3, 4, 8, 16] * 60:
        graphs.append(nx.empty_graph(n, nx.MultiGraph))
        graphs[-1].add_edges_from(rng.choices(range(n), k=2) for _ in range(rng.randrange(7)))
    found = trifree.read_all(saved(b"".join(map(nx.to_sparse6_bytes, graphs))))
    assert list(map(shape, found)) == list(map(shape_in_networkx, graphs))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (":CcJ", (4, [(0, 1), (0, 2), (1, 2)])),  # Padding with ones alone would add a loop at 3.
        (":CcN", (4, [(0, 1), (0, 2), (1, 2), (3, 3)])),
        (":@^", (1, [(0, 0)])),
        (":~~??@???", (2**18, [])),
        ("~??Bw", (3, [(0, 1), (0, 2), (1, 2)])),
    ],
)
def test_corners_of_the_formats(read, text, expected):
    assert shape(read(text)) == expected


@pytest.mark.skipif(shutil.which("nauty-geng") is None, reason="needs nauty")
@pytest.mark.parametrize("flags", ["-g", "-sh"])
def test_what_nauty_writes(saved, flags):
    data = subprocess.check_output(["nauty-geng", "-q", "6"])
    expected = [shape_in_networkx(nx.from_graph6_bytes(line)) for line in data.split()]
    data = subprocess.check_output(["nauty-geng", "-q", flags, "6"])
    assert (len(expected), list(map(shape, trifree.read_all(saved(data))))) == (156, expected)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \n\n", "\n>>sparse6<<"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_line_ends_and_headers(names, monkeypatch, pack, end, encoding):
    data = pack(end.join(LINES).encode(encoding))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert names(data) == [graph.name for graph in trifree.read_all("-")] == LINES


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_line_longer_than_the_sample(read, pack):
    rng = random.Random(0)
    rest = bytes(63 + rng.randrange(64) for _ in range(1200 * 1199 // 12))
    graph = read(pack(b"~?Qo" + rest))
    assert (graph.vertex_count, graph.edge_count) == (1200, sum((x - 63).bit_count() for x in rest))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("G????", "8 vertices take a length of 5, not 4"),
        ("Bx", "beyond the last pair"),
        ("not a graph", "' ' cannot stand"),
        ("B\N{LATIN SMALL LETTER E WITH ACUTE}", "cannot stand"),
        ("~?", "ends within the number"),
        (":", "ends within the number"),
        ("~~~~~~~~", "too many"),
        ("~~??@~~~??", "take a length"),
        (":Fa@x^~?", "beyond its 7 vertices"),
        (":~?@c_", "cut short"),
        ("&BHo", "digraph6"),
        (";w", "incremental sparse6"),
    ],
)
def test_a_bad_line_is_named_after_the_graphs_before_it(saved, line, message):
    graphs = trifree.read_all(saved(f"Bw\n\n{line}\nBw\n"))
    assert next(graphs).edge_count == 3
    with pytest.raises(InputError, match=f"file: line 3: .*{message}"):
        next(graphs)


@pytest.mark.parametrize("text", ["&BHo", ">>digraph6<<&B??\n&BG_\n", "&D|????\n"])
def test_digraph6_is_refused_by_name(read, text):
    with pytest.raises(InputError, match="line 1: this is digraph6"):
        read(text)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Graphs\na,b,1\n", 1),
        ("Dog\na b\nb c\n", 2),
        ("CA\nfrom,to\na,b\n", 1),
        ("a|b\nb|c\n", 2),
        ("D|C\nD|G\nA|B\n", 3),
        ("@ann|@bob\n@bob|@cy\n", 2),
        ("```\na|b\n```\n", 1),
    ],
)
def test_tables_stay_tables(read, text, count):
    graph = read(text, header=text.startswith("CA"))
    assert (graph.reading.kind, graph.edge_count) == ("edges", count)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dog\nCat\nMouse\n", "an edge needs two labels"),
        ("G?bFF_\nit failed\nfor some\nodd reason\n", "line 2: ' ' cannot stand"),
        ("Bw\nbad line\n", "line 2: ' ' cannot stand"),
        ("O?~|?[^_@`{}?", "line 1: in graph6"),
    ],
)
def test_neither_is_read_as_the_other(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_line_that_is_both_needs_a_name_or_a_format(read, tmp_path):
    with pytest.raises(InputError, match="--format graph6 or --format csv"):
        read("D|c\n")
    (named := tmp_path / "one.g6").write_text("D|c\n")
    graphs = [read("D|c", format="graph6"), trifree.read(named)]
    graphs += [read("D|c", format="csv"), read("D|c", delimiter="|")]
    assert [graph.vertex_count for graph in graphs] == [5, 5, 2, 2]


def test_read_takes_exactly_one_graph(read):
    with pytest.raises(InputError, match=r"several graphs; use trifree\.read_all"):
        read("Bw\nBw\n")
    with pytest.raises(InputError, match="no graph"):
        read(">>graph6<<")


def test_read_all_of_nothing_and_of_other_formats(names):
    assert names("", format="graph6") == names(">>graph6<<") == []
    assert names("a,b,1\n", weight="none") == ["file"]
    assert len(list(trifree.read_all(pd.DataFrame({"source": ["a"], "target": ["b"]})))) == 1
    with pytest.raises(TypeError, match="wieght"):
        names("Bw", wieght=1)


def test_a_stream_is_not_held_in_memory(saved):
    path = saved((" " * 10_000 + "G?bFF_\n") * 500)
    tracemalloc.start()
    count = sum(1 for _ in trifree.read_all(path))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (count, peak < path.stat().st_size / 5) == (500, True)


def test_a_title_that_comes_alone_through_a_pipe_is_no_graph(monkeypatch):
    class Slow(io.BytesIO):
        def read1(self, _):
            return self.readline()

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Slow(b"Graphs\nfrom,to\na,b\n")))
    assert [graph.labels for graph in trifree.read_all("-")] == [["a", "b"]]
