import numpy as np
import pytest

import trifree
from trifree import InputError

PAIRS = [(1, 2, 1), (1, 3, 2), (1, 4, 3), (2, 3, 4), (2, 4, 5), (3, 4, 6)]
LAYOUTS = {
    "FULL_MATRIX": "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0",
    "UPPER_ROW": "1 2 3 4\n5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_COL": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_DIAG_COL": "9 1 9 2 4 9 3 5 6 9",
}


def explicit(layout, weights):
    head = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{weights}\n"


def two_nodes(kind, nodes):
    return f"dimension:2\nEdge_Weight_Type : {kind}\nNODE_COORD_SECTION:\n{nodes}\n EOF\n"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_matrix_layouts(edges, layout):
    assert edges(explicit(layout, LAYOUTS[layout])) == PAIRS


@pytest.mark.parametrize(
    ("kind", "distance"),
    [("EUC_2D", 32), ("CEIL_2D", 33), ("MAN_2D", 42), ("MAX_2D", 30), ("ATT", 11)],
)
def test_distances_in_the_plane(edges, kind, distance):
    assert edges(two_nodes(kind, "1 0 0\n2\t3.0e+01\t12")) == [(1, 2, distance)]


@pytest.mark.parametrize(("kind", "distance"), [("EUC_3D", 7), ("MAN_3D", 11), ("MAX_3D", 6)])
def test_distances_in_space(edges, kind, distance):
    assert edges(two_nodes(kind, "1 0 0 0\n2 2 3 6")) == [(1, 2, distance)]


def test_one_degree_along_the_equator(edges):
    assert edges(two_nodes("GEO", "1 0 0\n2 0 1")) == [(1, 2, 112)]


def test_labels_are_the_node_numbers(read):
    graph = read(two_nodes("EUC_2D", "7 3 4\n0 1 2"))
    assert list(graph.labels) == [0, 7]
    assert graph.coordinates.tolist() == [[1, 2], [3, 4]]
    assert graph.holds_distances


def test_display_data_and_fixed_edges(read):
    more = "DISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 1 1\n4 0 1\nFIXED_EDGES_SECTION\n4 2\n-1\n"
    graph = read(explicit("UPPER_ROW", "1 2 3 4 5 6") + more)
    assert graph.coordinates.tolist() == [[0, 0], [1, 0], [1, 1], [0, 1]]
    assert graph.named_edges(graph.required) == ((2, 4),)


@pytest.mark.parametrize(
    ("layout", "data"), [("EDGE_LIST", "1 2\n1 3\n2 3\n-1"), ("ADJ_LIST", "1 2 3 -1\n2 1 3 -1\n-1")]
)
def test_hamiltonian_cycle_problems(read, edges, layout, data):
    text = f"TYPE: HCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: {layout}\nEDGE_DATA_SECTION\n{data}\n"
    assert edges(text) == [(1, 2, 1), (1, 3, 1), (2, 3, 1)]
    graph = read(text + "FIXED_EDGES_SECTION\n3 2\n-1\n")
    assert (graph.vertex_count, graph.required.tolist(), graph.holds_distances) == (4, [2], False)


def test_a_sparse_problem_takes_its_weights_from_the_matrix(edges):
    text = explicit("UPPER_ROW", "1 2 3 4 5 6") + "EDGE_DATA_SECTION\n4 2\n1 3\n-1\n"
    assert edges(text) == [(4, 2, 5), (1, 3, 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("NAME: a\nTYPE: ATSP\nDIMENSION: 2\n", "line 2: .*asymmetric"),
        (explicit("FULL_MATRIX", "0 9 2 3 1 0 4 5 2 4 0 6 3 5 6 0"), "not symmetric"),
        (explicit("UPPER_ROW", "1 2 3"), "6 weights promised, 3 found"),
        (explicit("UPPER_ROW", "1 2 3\nnan 5 6"), "line 7: 'nan'"),
        (explicit("UPPER_ROW", "1 2 3\nx4 5 6\n7"), "line 7: .*interrupts"),
        (explicit("UPPER_ROW", "1 2 3 4 5 6\nFIXED_EDGES_SECTION\n1 5"), "line 8: vertex 5"),
        (two_nodes("EUC_2D", "1 0 0"), "2 nodes promised, 1 found"),
        (two_nodes("EUC_2D", "1 0 0\n1 0 1"), "line 5: node 1 appears twice"),
        (two_nodes("EUC_2D", "1 0 0\n2 0"), "line 5: expected a node number and 2"),
        (two_nodes("SPECIAL", "1 0 0\n2 0 1"), "line 2: the distance type"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.slow
def test_every_published_instance_reads(shared_data):
    paths = [*shared_data.glob("tsplib/*.tsp"), *shared_data.glob("tsplib/*.hcp")]
    assert len(paths) > 100
    for path in paths:
        assert str(trifree.read(path).vertex_count) in path.stem


def test_published_tours_measure_their_length(shared_data):
    lines = (shared_data / "tsplib" / "optimal-tour-lengths.txt").read_text().splitlines()
    lengths = {words[0]: words[2] for words in map(str.split, lines) if len(words) > 2}
    tours = list(shared_data.glob("tsplib/*.opt.tour"))
    assert tours
    for path in tours:
        name = path.name.removesuffix(".opt.tour")
        graph = trifree.read(path.with_name(f"{name}.tsp"))
        words = path.read_text().split("TOUR_SECTION")[1].split()
        tour = np.array(words[: graph.vertex_count], dtype=np.int64) - 1
        assert graph.total(graph.edge_ids(tour, np.roll(tour, 1))) == int(lengths[name])
