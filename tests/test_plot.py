import io
import math
from collections import Counter
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

import trifree
from trifree.arguments.convert import as_graph
from trifree.plot import plot_progress, plot_solution
from trifree.plot.layout import positions
from trifree.plot.page import draw_page

CLUSTERS = [(0, 0), (1, 0), (0, 1), (9, 0), (10, 0), (10, 1)]


@pytest.fixture(scope="module")
def result():
    return trifree.solve(trifree.from_points(CLUSTERS), factor=True, maximize=False)


def drawn(ax, kind):
    (collection,) = [item for item in ax.collections if isinstance(item, kind)]
    return {frozenset(map(tuple, path.vertices.tolist())) for path in collection.get_paths()}


def at_points(groups):
    return {frozenset(CLUSTERS[vertex] for vertex in group) for group in groups}


def test_edges_and_triangles_lie_on_the_coordinates(result):
    ax = Figure().add_subplot()
    assert plot_solution(result, ax) is ax
    assert drawn(ax, LineCollection) == at_points(result.edges)
    assert drawn(ax, PolyCollection) == at_points(result.triangles) != set()


def test_progress_ends_at_the_result(result):
    ax = plot_progress(result, Figure().add_subplot())
    ends = {line.get_label(): line.get_ydata()[-1] for line in ax.lines}
    assert ends == pytest.approx({"best solution": result.weight, "bound": result.bound})


def test_a_new_figure_is_made_when_no_axes_are_given(result):
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    assert plot_solution(result).figure is not plot_progress(result).figure
    pyplot.close("all")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("rows", "options"),
    [([], {}), ([("$\\x{$", "\x1b東", 1), ("a", "a", 2)], {}), ([(0, 1, 1)], {"factor": True})],
)
def test_empty_odd_and_infeasible_results_draw(rows, options):
    picture = io.BytesIO()
    draw_page(trifree.solve(rows, **options), picture, "svg")
    assert b"<svg" in picture.getvalue()


@pytest.mark.parametrize(
    "graph",
    [
        as_graph([(v, (v + 1) % 400) for v in range(400)] + [(400, 401), (402, 402)]),
        as_graph([(u, v) for u in range(6) for v in range(u)]),
        trifree.from_matrix(np.ones((50, 50))),
        trifree.from_matrix(np.zeros((5, 5))),
    ],
)
def test_layouts_keep_vertices_apart_and_repeat(graph):
    points = positions(graph)
    assert len(np.unique(points.round(6), axis=0)) == graph.vertex_count
    assert (points == positions(graph)).all()


def test_the_title_names_the_instance_and_the_bound():
    towns = trifree.read(Path(__file__).parents[1] / "examples" / "data" / "towns.tsp")
    ax = plot_solution(trifree.solve(towns, factor=True, maximize=False), Figure().add_subplot())
    assert ax.get_title() == "towns.tsp: optimal\nweight 5,581, bound 5,581"


@pytest.mark.parametrize("seconds", [0, 5])
def test_only_a_long_run_gets_the_progress_panel(result, seconds):
    picture, stats = io.BytesIO(), replace(result.stats, seconds={"gadgets": seconds})
    draw_page(replace(result, stats=stats, _graph=result.graph), picture, "svg")
    assert (b"best solution" in picture.getvalue()) == bool(seconds)


def test_partners_stand_side_by_side_and_an_assignment_has_no_crossing():
    rng = np.random.default_rng(0)
    scores = rng.random((9, 9))
    for graph in (trifree.from_matrix(scores + scores.T), trifree.from_biadjacency(scores)):
        ax = plot_solution(trifree.solve(graph, 1), Figure().add_subplot())
        assert {len({y for _, y in edge}) for edge in drawn(ax, LineCollection)} == {1}


@pytest.mark.parametrize("sign", [1, -1])
def test_the_titles_bound_is_rounded_outward(sign):
    for weight in (math.pi * 1000, math.e, 1234.56789012):
        title = plot_solution(trifree.solve([(0, 1, weight)], 1, factor=True, maximize=sign > 0))
        shown = title.get_title().rpartition("bound ")[2].replace(",", "")
        assert sign * float(shown) >= sign * weight


def picture(graph, size=(6.4, 4.8), **options):
    result = trifree.solve(graph, **options)
    return result, plot_solution(result, Figure(size, layout="constrained").add_subplot())


def bars(ax):
    return {round(bar.get_center()[0], 9): bar.get_height() for bar in ax.patches}


def names(ax):
    ax.figure.savefig(io.BytesIO(), format="raw")
    return {name.get_text(): name.get_window_extent() for name in ax.texts if name.get_visible()}


PAIRS = {"b": 1, "cardinality": "max", "maximize": False}
NORMAL = np.random.default_rng(0).normal(size=(300, 8))


def test_a_large_assignment_shows_its_weights_and_the_degrees_of_each_side():
    scores = np.random.default_rng(0).integers(1, 20, (80, 30))
    graph = trifree.from_biadjacency(scores)
    result, ax = picture(graph, b=graph.by_side(2, 6))
    weights, rows, columns = map(bars, ax.child_axes)
    degrees = Counter(vertex for edge in result.edges for vertex in edge)
    assert weights == Counter(scores[row, column - 80] for row, column in result.edges)
    assert rows == Counter(degrees[row] for row in range(80))
    assert columns == Counter(degrees[column] for column in range(80, 110))
    assert not ax.collections


@pytest.mark.parametrize(
    "weights",
    [
        np.random.default_rng(1).random(60) + 0.5,
        np.random.default_rng(1).integers(1, 10**9, 60),
        np.arange(1, 62),
        np.full(60, 0.25),
        np.array([0.3, 0.1 + 0.2] * 30),
    ],
)
def test_each_bar_counts_the_weights_nearest_to_it(weights):
    edges = [(2 * k, 2 * k + 1, weight) for k, weight in enumerate(weights.tolist())]
    heights = bars(picture(edges, b=1)[1].child_axes[0])
    assert heights == Counter(min(heights, key=lambda x: abs(x - weight)) for weight in weights)
    assert len(heights) <= 30


@pytest.mark.parametrize(
    ("points", "metric", "is_drawn"),
    [
        (NORMAL[:, :2], "euclidean", True),
        (NORMAL[:, :2] * (3, 5) + (50, 10), "haversine", True),
        (NORMAL[:, :2] * (1, 1000), "mahalanobis", True),
        (NORMAL[:, :2] * (1, 1000), "euclidean", False),
        (NORMAL[:, 0], "euclidean", False),
        (NORMAL[:, [0, 0]], "euclidean", False),
        (NORMAL[:, :2] > 0, "euclidean", False),
        (NORMAL * 0, "euclidean", False),
        (NORMAL, "euclidean", False),
    ],
)
def test_points_are_drawn_unless_they_collapse_or_tangle(points, metric, is_drawn):
    _, ax = picture(trifree.from_points(points, metric), **PAIRS)
    assert (bool(ax.collections), bool(ax.child_axes)) == (is_drawn, not is_drawn)


def test_larger_axes_have_room_for_more():
    strip = trifree.from_points(NORMAL[:, :2] * (20, 1))
    assert picture(strip, **PAIRS)[1].child_axes
    assert not picture(strip, (20, 20), **PAIRS)[1].child_axes


def test_a_tangle_is_drawn_if_the_user_has_placed_it():
    graph = nx.gnm_random_graph(100, 300, seed=1)
    assert picture(graph)[1].child_axes
    nx.set_node_attributes(graph, {v: tuple(NORMAL[v, :2]) for v in graph}, "pos")
    _, ax = picture(graph)
    assert not ax.child_axes
    assert (ax.collections[-1].get_offsets() == NORMAL[:100, :2]).all()


def test_a_few_pairs_on_one_covariate_are_listed_with_all_their_names():
    ages = {f"${age} and ${age}": float(age) for age in (20, 21, 22, 23, 24, 25, 60, 61)}
    result, ax = picture(trifree.from_points(list(ages.values()), labels=list(ages)), **PAIRS)
    boxes = names(ax)
    assert set(boxes) == set(ages)
    assert all(boxes[u].y0 == pytest.approx(boxes[v].y0, abs=2) for u, v in result.edges)
    assert len({round(boxes[u].y0) for u, _ in result.edges}) == 4
    assert not any(name.get_parse_math() for name in ax.texts)


def test_names_never_overlap_and_return_in_a_larger_figure():
    graph = nx.path_graph(f"a long name {k}" for k in range(16))
    nx.set_node_attributes(graph, dict(zip(graph, NORMAL[:, :2].tolist(), strict=False)), "pos")
    _, ax = picture(graph, (2.5, 1.6))
    few = names(ax)
    ax.figure.set_size_inches(12, 10)
    more = names(ax)
    assert 5 < len(few) < len(more) == 16
    for boxes in (few, more):
        assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))


@pytest.mark.parametrize("count", [5, 101])
def test_a_result_without_a_solution_says_why(count):
    result, ax = picture(nx.path_graph(count), factor=True)
    assert ax.texts[-1].get_text().split() == result.reason.split()


def test_a_small_assignment_stands_in_two_columns():
    graph = trifree.from_biadjacency(np.random.default_rng(0).random((16, 4)))
    _, ax = picture(graph, b=graph.by_side(2, 12))
    assert Counter(ax.collections[-1].get_offsets()[:, 0].tolist()) == {0: 16, 0.6: 4}
