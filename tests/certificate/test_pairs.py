"""Each pass that skips pairs, against the plain pass over all of them."""

from dataclasses import replace

import numpy as np
import pytest

import trifree
from trifree.arguments import build_problem
from trifree.certificate import bound
from trifree.certificate.bound import Prices
from trifree.certificate.duals import CutFamily, Duals
from trifree.geometry.metrics import METRICS
from trifree.graphs import complete, matrix, points
from trifree.graphs import graph as listed
from trifree.weights.capping import Capping

COUNT = 150
COORDINATES = {
    "uniform": lambda rng, shape: rng.random(shape) * 80,
    "ties on a grid": lambda rng, shape: rng.integers(1, 5, shape),
    "halves": lambda rng, shape: rng.integers(1, 40, shape) / 2,
    "tight clusters": lambda rng, shape: rng.integers(1, 4, shape) * 20 + rng.random(shape) * 1e-7,
    "far from the origin": lambda rng, shape: 1e12 + rng.random(shape) * 1000,
    "tiny": lambda rng, shape: (1 + rng.random(shape)) * 1e-160,
    "all magnitudes": lambda rng, shape: 10 ** rng.uniform(-30, 12, shape),
    "beyond floats": lambda rng, shape: 2**62 + rng.integers(0, 5000, shape),
    "two clouds": lambda rng, shape: rng.random(shape) * 9 + 70 * (np.arange(COUNT)[:, None] < 70),
    "a globe": lambda rng, shape: rng.uniform(-90, 90, shape) * (1 + (np.arange(shape[1]) == 1)),
    "nearly a line": lambda rng, shape: rng.random((shape[0], 1)) * 80 + rng.random(shape) * 1e-3,
}


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    for module, sizes in {
        matrix: {"EDGES_PER_BLOCK": 1000},
        complete: {"_TILE": 16, "_COLUMNS": 64},
        listed: {"EDGES_PER_BLOCK": 1000},
        points: {"_PRODUCTS_PER_TASK": 2048, "_PRODUCT_COLUMNS": 64, "_LEAST_LEAVES_PER_TASK": 6},
    }.items():
        for name, size in sizes.items():
            monkeypatch.setattr(module, name, size)
    monkeypatch.setattr(points, "_WORK_PER_TASK", 3000)
    monkeypatch.setattr(bound, "_FEW_EDGES", 0)


def tight_duals(rng, problem, scale):
    """Nested cuts on nearby vertices, and potentials that leave many edges at or just below 0."""
    graph = problem.graph
    edge_ids = np.arange(graph.edge_count)
    costs = np.full((graph.vertex_count,) * 2, 2**62)
    costs[tuple(graph.ends(edge_ids).T)] = problem.costs(edge_ids)
    cheap = np.sort(costs := np.minimum(costs, costs.T))[:, 2].astype(object)
    if rng.integers(2):  # Potentials that follow the costs, as those of long edges do.
        for _ in range(3):
            cheap = (2 * costs.astype(object) - cheap).min(axis=1) // 2 + cheap // 2
    order = getattr(graph, "spatial_order", np.arange(graph.vertex_count))
    ranges = np.array([[0, 9], [0, 40], [3, 8], [20, 33], [0, 95], [60, 91], [100, 131]])
    step = max(int(np.std(cheap.astype(float))), 1) * scale
    cuts = CutFamily(
        vertices=order, ranges=ranges, multipliers=rng.integers(0, 4, 7).astype(object) * step
    )
    other = replace(cuts, vertices=order[::-1].copy(), multipliers=cuts.multipliers // 8)
    families = [(), (cuts,), (cuts, other)][rng.integers(3)]
    return Duals(scale=scale, potentials=(cheap * scale + 1) // 2, families=families)


def check_passes(rng, problem):
    """Returns the share of the edges that a pass let through."""
    edge_ids, shares = np.arange(problem.graph.edge_count), []
    for scale, is_ray in ((2, False), (2**70 + 1, False), (1, True)):
        duals = replace(tight_duals(rng, problem, scale), ray=is_ray)
        prices = Prices(problem, duals)
        left_out, chosen = prices.edge_terms(edge_ids)
        reduced = chosen - left_out
        for margin in (0, 1, max(int(np.sort(reduced)[len(reduced) // 10]), 0) + 1):
            passed = np.concatenate(list(prices.edge_blocks(margin)))
            assert len(set(passed.tolist())) == len(passed)
            assert np.isin(edge_ids[reduced < margin], passed).all()
            shares.append(len(passed) / len(edge_ids))
    return min(shares)


@pytest.mark.parametrize("row_count", [None, 70])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "metric", [pytest.param(m, marks=() if m == "EUC_2D" else pytest.mark.slow) for m in METRICS]
)
def test_no_low_pair_of_points_is_skipped(metric, maximize, row_count):
    rng, shares = np.random.default_rng(0), []
    for number, coordinates in enumerate(COORDINATES.values()):
        for width in (
            [METRICS[metric].dimensions] if METRICS[metric].dimensions else [1 + number % 4, 12]
        ):
            try:
                graph = trifree.from_points(coordinates(rng, (COUNT, width)), metric)
            except trifree.InputError:  # Such as a latitude of 1e12.
                continue
            problem = build_problem(replace(graph, row_count=row_count), maximize=maximize)
            shares.append(check_passes(rng, problem))
            if graph.unit.rounded and graph.extent and number % 2 == 0:
                check_passes(rng, problem.rescaled(Capping.above(graph.extent / 16, problem.sign)))
    assert len(shares) >= 5
    assert min(shares) < 0.2


@pytest.mark.parametrize("maximize", [False, True])
def test_no_low_cell_or_listed_edge_is_skipped(maximize):
    rng = np.random.default_rng(0)
    cells = rng.integers(-50, 50, (COUNT, COUNT))
    square = trifree.from_matrix(cells + cells.T)
    rows = np.column_stack([*np.triu_indices(COUNT, 1), cells[np.triu_indices(COUNT, 1)]])
    marked = square.weighted_by_ends(rng.integers(0, 2, COUNT).astype(np.int8))
    table = trifree.from_biadjacency(cells[:70, :80])
    across = trifree.from_point_sets(cells[:70], cells[70:]).weighted_by_ends(marked.marks)
    for graph in (square, marked, table, across, rows):
        check_passes(rng, build_problem(graph, maximize=maximize))


@pytest.mark.parametrize("count", [2, 3, 1000, 10_000_000])
def test_an_edge_id_gives_its_pair_back(count):
    graph = replace(trifree.from_points([(0, 0)]), labels=range(count))
    tails = np.unique(np.r_[0, count - 2, np.random.default_rng(0).integers(0, count - 1, 1000)])
    for heads in (tails + 1, np.full_like(tails, count - 1)):
        assert (graph.ends(graph.edge_ids(tails, heads)) == np.c_[tails, heads]).all()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("metric", ["sqeuclidean", "EUC_2D", "manhattan", "chebyshev"])
def test_the_best_edges_are_those_of_a_sorted_table(metric, sign):
    rng = np.random.default_rng(0)
    for width in [2] if metric == "EUC_2D" else [2, 12]:
        sets = rng.integers(50, size=(60, width)), rng.integers(30, 99, size=(90, width))
        graph, counts = trifree.from_point_sets(*sets, metric), np.repeat([3, 0], [60, 90])
        costs = sign * graph.weights(np.arange(60 * 90)).reshape(60, 90)
        potentials = np.r_[np.zeros(60, int), costs.min(axis=0)]
        found = np.sort(np.concatenate(list(graph.best_edges(sign, potentials, counts))))
        reduced = costs - potentials[60:]
        assert (np.sort(reduced.ravel()[found].reshape(60, 3)) == np.sort(reduced)[:, :3]).all()
