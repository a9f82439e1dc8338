"""What only large or dense graphs meet: renumbering, blocks, cores and threads."""

import numpy as np
import pytest
from families import nearest_neighbours
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

import trifree
from trifree.geometry.boxes import LEAF_SIZE
from trifree.geometry.neighbours import near_points
from trifree.methods.auto import tuning
from trifree.methods.auto.relaxation.guesses import engine_order

LEAST_FACTOR = {"factor": True, "maximize": False}


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem",
    [
        {"b": 1, **LEAST_FACTOR},
        {"b": 2, **LEAST_FACTOR},
        {"b": 3, "min_degree": 1, "maximize": False, "triangles": None},
        {"b": 2, "cardinality": 7000, "triangles": None, "forbidden_edges": range(0, 9000, 7)},
    ],
)
@pytest.mark.parametrize("side", [300, 10**6])
def test_renumbering_and_blocks_change_no_optimum(monkeypatch, problem, side):
    rows = nearest_neighbours(np.random.default_rng(1).random((9000, 2)) * side, 8)
    plain = trifree.solve(rows, **problem)
    monkeypatch.setattr(tuning, "LEAST_VERTICES_TO_RENUMBER", 0)
    monkeypatch.setattr(tuning, "CLOSE_NUMBERS", 100)
    assert engine_order(9000, rows[:, :2], rows[:, 2])[0] is not None
    result = trifree.solve(rows, **problem)
    assert (result.weight, result.certified) == (plain.weight, True)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(20_000, 2), (3000, 20)])
def test_the_number_of_threads_changes_nothing(shape):
    graph = trifree.from_points(np.random.default_rng(0).random(shape))
    one, *others = (trifree.solve(graph, 1, **LEAST_FACTOR, threads=count) for count in (1, 2, 5))
    assert one.certified
    assert [other.certificate for other in others] == [one.certificate] * 2


@pytest.mark.parametrize("threads", [0, 1.5, True, "2"])
def test_a_wrong_number_of_threads_is_refused(threads):
    with pytest.raises(trifree.InputError, match="threads must be"):
        trifree.solve([(0, 1)], threads=threads)


@pytest.mark.parametrize("kind", ["random", "shared favourites", "equal"])
def test_a_dense_listed_graph_is_priced_to_scipys_optimum(kind):
    rng = np.random.default_rng(0)
    costs = rng.integers(0, 1000, (300, 300)) * (kind != "equal")
    costs += 1000 * np.add.outer(np.arange(300), np.arange(300)) * (kind == "shared favourites")
    rows = np.column_stack(
        [np.indices(costs.shape).reshape(2, -1).T + np.array([0, 300]), costs.ravel()]
    )
    result = trifree.solve(rows, 1, **LEAST_FACTOR)
    assert (result.weight, result.certified) == (costs[linear_sum_assignment(costs)].sum(), True)


@pytest.mark.parametrize("width", [1, 2, 3, 6])
def test_near_points_are_those_of_scipy_and_of_each_orthant(width):
    boxes = trifree.from_points(np.random.default_rng(0).random((300, width))).boxes[0]
    points, each = boxes.points, int(width < 3)
    found = near_points(points, boxes.corners, LEAF_SIZE, np.arange(300), 4, each)
    assert (found[:, :4] == KDTree(points).query(points, 5)[1][:, 1:]).all()
    gaps = points[None] - points[:, None]
    orthants = (gaps > 0) @ (1 << np.arange(width))
    for orthant in range(each << width):
        sizes = np.where((orthants == orthant) & gaps.any(axis=2), (gaps**2).sum(axis=2), np.inf)
        nearest = np.where(np.isfinite(sizes.min(axis=1)), sizes.argmin(axis=1), np.arange(300))
        assert (found[:, 4 + orthant] == nearest).all()


@pytest.mark.parametrize("axes", [1, 2, 12])
def test_widening_at_triangles_keeps_to_the_constraints(axes):
    """A listed graph of this size has no core to widen."""
    for seed, problem in enumerate(
        [
            {"b": 2, **LEAST_FACTOR},
            {"b": 3, **LEAST_FACTOR},
            {"b": 3, "min_degree": [0, 2, 3] * 6, "maximize": False},
            {"b": 3, "cardinality": 20, "maximize": False},
        ]
    ):
        points = np.random.default_rng(seed).integers(30, size=(18, axes))
        pairs = np.transpose(np.triu_indices(18, 1))
        rows = np.column_stack([pairs, ((points[pairs[:, 0]] - points[pairs[:, 1]]) ** 2).sum(1)])
        problem["forbidden_edges"] = range(0, len(pairs), 11)
        result = trifree.solve(trifree.from_points(points, "sqeuclidean"), **problem)
        assert (result.status, result.weight) == ("optimal", trifree.solve(rows, **problem).weight)
