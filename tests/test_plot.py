import io
import math
from dataclasses import replace
from pathlib import Path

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
