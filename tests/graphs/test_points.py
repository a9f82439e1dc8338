"""Distances agree with their definitions, and the bounds used for pricing are true."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from trifree.conversion.points import from_points
from trifree.errors import InputError
from trifree.geometry.metrics import METRICS


def gaps(p: list[float], q: list[float]) -> list[float]:
    return [abs(a - b) for a, b in zip(p, q, strict=True)]


def att(p: list[float], q: list[float]) -> int:
    exact = math.sqrt(sum(gap * gap for gap in gaps(p, q)) / 10)
    nearest = int(exact + 0.5)
    return nearest + (nearest < exact)


def geo(p: list[float], q: list[float]) -> int:
    a, b, c, d = (3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in (*p, *q))
    q1, q2, q3 = math.cos(b - d), math.cos(a - c), math.cos(a + c)
    return int(6378.388 * math.acos(0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) + 1)


def haversine(p: list[float], q: list[float]) -> float:
    a, b, c, d = map(math.radians, (*p, *q))
    h = math.sin((a - c) / 2) ** 2 + math.cos(a) * math.cos(c) * math.sin((b - d) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h))


def xray(p: list[float], q: list[float], speeds: tuple[float, float, float]) -> int:
    phi, chi, theta = gaps(p, q)
    turn = min(phi, abs(phi - 360))
    return int(100 * max(turn / speeds[0], chi / speeds[1], theta / speeds[2]) + 0.5)


DEFINITIONS = {
    "euclidean": math.dist,
    "manhattan": lambda p, q: sum(gaps(p, q)),
    "chebyshev": lambda p, q: max(gaps(p, q)),
    "haversine": haversine,
    **dict.fromkeys(["EUC_2D", "EUC_3D"], lambda p, q: int(math.dist(p, q) + 0.5)),
    **dict.fromkeys(["MAN_2D", "MAN_3D"], lambda p, q: int(sum(gaps(p, q)) + 0.5)),
    **dict.fromkeys(["MAX_2D", "MAX_3D"], lambda p, q: max(int(g + 0.5) for g in gaps(p, q))),
    "CEIL_2D": lambda p, q: math.ceil(math.dist(p, q)),
    "ATT": att,
    "GEO": geo,
    "XRAY1": lambda p, q: xray(p, q, (1, 1, 1)),
    "XRAY2": lambda p, q: xray(p, q, (1.25, 1.5, 1.15)),
}


def sample(metric: str, count: int = 40) -> np.ndarray:
    """On a coarse grid, so that distances fall on halves; the first two points coincide."""
    spread = [85, 180] if METRICS[metric].radians else [250, 30, 30, 30]
    width = METRICS[metric].dimensions or 4
    points = np.round(np.random.default_rng(2).uniform(-4, 4, (count, width)) * spread[:width]) / 4
    points[1] = points[0]
    return points


@pytest.mark.parametrize("metric", sorted(METRICS.keys() - DEFINITIONS.keys()))
def test_other_distances_are_those_of_pdist(metric):
    points = sample(metric) + 0.1
    graph = from_points(pd.DataFrame(points, index=[f"p{i}" for i in range(len(points))]), metric)
    assert graph.values(np.arange(graph.edge_count)) == pytest.approx(pdist(points, metric))
    assert graph.labels[:2] == ["p0", "p1"]


@pytest.mark.parametrize("metric", DEFINITIONS)
def test_distances_follow_their_definition(metric: str) -> None:
    points = sample(metric)
    graph = pickle.loads(pickle.dumps(from_points(points, metric.swapcase())))
    ids = np.arange(graph.edge_count)
    expected = [DEFINITIONS[metric](p, q) for p, q in itertools.combinations(points.tolist(), 2)]
    assert graph.values(ids) == pytest.approx(expected, rel=1e-12)
    assert graph.weights(ids).max() <= graph.weight_ceiling <= 10**12
    for value, multiple in zip(graph.values(ids), graph.weights(ids).tolist(), strict=True):
        assert abs(Fraction(value) / graph.unit.step - multiple) <= Fraction(1, 2)


def test_real_distances_on_ties_stay_within_half_a_step() -> None:
    line = (np.random.default_rng(4).integers(0, 10**12, 2000) + 0.5) / 10**12
    graph = from_points(np.append(0, line)[:, None])
    ids = np.arange(len(line))
    assert graph.values(ids) == pytest.approx(line, abs=1e-15, rel=0)
    for value, multiple in zip(graph.values(ids), graph.weights(ids).tolist(), strict=True):
        assert abs(Fraction(value) / graph.unit.step - multiple) <= Fraction(1, 2)


@pytest.mark.parametrize("metric", METRICS)
def test_weights_do_not_depend_on_shape_or_direction(metric: str) -> None:
    graph = from_points(sample(metric), metric)
    vertices = np.arange(graph.vertex_count)
    table = graph.pair_weights(vertices[:, None], vertices)
    assert (table == table.T).all()
    assert (graph.pair_weights(vertices[7], vertices[::-1]) == table[7, ::-1]).all()
    assert [graph.pair_weights(vertices[3], v) for v in vertices] == table[3].tolist()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("metric", METRICS)
def test_floors_are_lower_bounds_and_tight_for_one_point(metric: str, sign: int) -> None:
    graph = from_points(sample(metric, 200), metric)
    vertices = np.argsort(graph.embedding()[:, 0])
    for tile in np.split(vertices, [1, 2, 4, 8, 50, 190, 198]):
        least = (sign * graph.pair_weights(tile[:, None], vertices)).min(axis=0)
        floors = graph.weight_floors(tile, vertices, sign)
        assert (floors <= least).all()
        if len(tile) == 1 and not graph.metric.wraps:
            assert (floors >= least - 1).all()


def test_whole_manhattan_distances_are_exact() -> None:
    graph = from_points([(0, 0), (10**14, 1)], "manhattan")
    assert (graph.unit.rounded, graph.weights(np.array([0]))[0]) == (False, 10**14 + 1)


def test_labels_come_from_a_table_or_a_mapping() -> None:
    table = pd.DataFrame({"x": [0, 3], "y": [0.0, 4.0]}, index=["a", "b"])
    for graph in (from_points(table), from_points({"a": (0, 0), "b": np.array([3, 4])})):
        assert (graph.labels, graph.values(np.array([0]))) == (["a", "b"], [5])
        assert graph.holds_distances
        assert graph.coordinates.tolist() == [[0, 0], [3, 4]]


@pytest.mark.parametrize("count", [0, 1, 3])
@pytest.mark.parametrize("metric", ["euclidean", "EUC_2D", "haversine"])
def test_few_or_equal_points(metric: str, count: int) -> None:
    graph = from_points([(1, 1)] * count, metric)
    assert graph.total(np.arange(graph.edge_count)) == graph.weight_ceiling == 0


def test_points_are_copied() -> None:
    points = np.array([[0.0], [2.0]])
    graph = from_points(points)
    points[:] = 9
    assert graph.values(np.array([0])) == [2]


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (
            [(0, 0), (1, math.nan)],
            {"labels": ["a", "b"]},
            "column 1, row 'b': the value is missing",
        ),
        ([(0, 0), (1, "2")], {}, "column 1, row 1: '2' is not a number"),
        ([(0, 0), (1, 10**400)], {}, "row 1: the coordinate"),
        ([(0, 0), (1, 2, 3)], {}, "point 1 must be a row of 2"),
        (np.zeros(4), {"metric": "haversine"}, "point 0 must be a row"),
        (np.zeros((4, 2)), {"metric": "EUC_3D"}, "3 coordinates for EUC_3D"),
        ([(0, 0), (0, 1e16)], {"metric": "EUC_2D"}, "limited to"),
        ([(120, 30)], {"metric": "haversine"}, "latitude 120"),
        ([(0, 0)], {"metric": "cosinus"}, "'cosinus' is unknown"),
        ([(1, 0), (0, 0)], {"metric": "cosine"}, "point 1 is all zeros"),
        ([(0, 0)], {"labels": [1, 2]}, "2 names for 1"),
        ([(0, 0), (1, 1)], {"labels": ["a", "a"]}, "label 'a'"),
    ],
)
def test_bad_points_are_named(points: object, options: dict, message: str) -> None:
    with pytest.raises(InputError, match=message):
        from_points(points, **options)
