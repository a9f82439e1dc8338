"""Draw the chosen edges, or what can be read of them."""

import re
import textwrap

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Bbox

from ..arrays import FloatArray, IntArray
from ..graphs.graph import Graph
from ..results.result import Result, bound_text, weight_text
from . import style
from .distributions import draw_distributions
from .layout import readable_positions

_LEAST_SIDE = 280  # In points. Smaller axes are judged as those of a default figure.
_MOST_UNUSED_EDGES = 3000


def plot_solution(result: Result, ax: Axes | None = None) -> Axes:
    """Draw a solution, and shade the forbidden triangles that its proof needs.

    Vertices lie at the graph's coordinates, or else in a layout that is the same on every run. A
    vertex without a chosen edge is hollow, and a point of a second set is square. Small graphs also
    show the labels that fit and, if sparse, their unused edges. Without coordinates, two sides
    stand in two columns, and partners side by side.

    Where the edges could not be told apart at the size of the axes, histograms of the chosen
    weights and of the degrees take the drawing's place, as ``ax.child_axes``. A graph that brings
    positions for its vertices, such as a NetworkX graph with "pos", is always drawn.

    Args:
        result: What ``solve`` returned.
        ax: Where to draw; by default a new figure.

    Returns:
        The axes that were drawn on.

    Example:
        >>> plot_solution(solve([(0, 1, 3), (1, 2, 4)])).figure.savefig("solution.png")
    """
    ax = style.axes_or_new(ax)
    graph, edge_ids = result.graph, np.array(result.edge_ids, dtype=np.int64)
    chosen = graph.ends(edge_ids)
    degrees = np.bincount(chosen.ravel(), None, graph.vertex_count)
    side = max(72 * min(ax.bbox.size) / ax.figure.dpi, _LEAST_SIDE)
    if (points := readable_positions(graph, chosen, side)) is not None:
        _draw_graph(ax, result, points, chosen, degrees)
    elif len(chosen):
        draw_distributions(ax, np.array(graph.values(edge_ids), float), degrees, graph.row_count)
    if not len(chosen):
        note = result.reason if result.weight is None else "no edge is chosen"
        place = (0.5, 0.6 if points is None else -0.02)
        note = textwrap.fill(style.label_text(note, 400), 60)
        ax.text(*place, note, transform=ax.transAxes, ha="center", va="top", parse_math=False)
    ax.set_title(_title(result), parse_math=False)
    ax.set_axis_off()
    return ax


def _draw_graph(
    ax: Axes, result: Result, points: FloatArray, chosen: IntArray, degrees: IntArray
) -> None:
    graph = result.graph
    scale, dot, width = style.mark_sizes(len(points))
    is_placed = graph.coordinates is not None or degrees.max(initial=0) != 1
    if is_placed and graph.is_listed and graph.present_count <= _MOST_UNUSED_EDGES:
        unused = list(points[graph.ends(graph.present_edges())])
        ax.add_collection(LineCollection(unused, colors=style.UNUSED, linewidths=scale, zorder=1))
    _draw_triangles(ax, result, points, scale)
    lines = LineCollection(list(points[chosen]), colors=style.SOLUTION, linewidths=width, zorder=3)
    ax.add_collection(lines)
    if len(looped := points[chosen[chosen[:, 0] == chosen[:, 1], 0]]):
        outline = {"facecolors": "none", "edgecolors": style.SOLUTION, "linewidths": width}
        ax.scatter(looped[:, 0], looped[:, 1], s=200 * scale**2, zorder=3).set(**outline)
    fills = np.where(degrees > 0, style.VERTEX, "white")
    x, y = points.T
    dots = ax.scatter(x, y, dot, fills, edgecolors=style.VERTEX, linewidths=0.7 * scale, zorder=4)
    if graph.row_count is not None and graph.coordinates is not None:
        circle, square = (MarkerStyle(shape) for shape in "os")
        shapes = [mark.get_path().transformed(mark.get_transform()) for mark in (circle, square)]
        dots.set_paths([shapes[vertex >= graph.row_count] for vertex in range(len(points))])
    if len(points) <= style.MOST_NAMES:
        ax.add_artist(_Names(ax, graph, points))
    ax.set_aspect("equal", adjustable="datalim")


def _title(result: Result) -> str:
    graph, known = result.graph, []
    name = style.label_text(graph.name, 60) if graph.name else f"{graph.vertex_count:,} vertices"
    if result.weight is not None:
        known.append(f"weight {_grouped(weight_text(result))}")
    if result.bound is not None:
        known.append(f"bound {_grouped(bound_text(result, result.bound))}")
    return f"{name}: {result.status}\n{', '.join(known)}".strip()


def _grouped(number: str) -> str:
    return re.sub(r"^-?\d{4,}", lambda whole: f"{int(whole[0]):,}", number.removesuffix(".0"))


def _draw_triangles(ax: Axes, result: Result, points: FloatArray, scale: float) -> None:
    if not result.triangles:
        return
    numbers = {label: number for number, label in enumerate(result.graph.labels)}
    corners = [points[[numbers[label] for label in triangle]] for triangle in result.triangles]
    # The outline keeps a triangle visible when it is smaller than a pixel.
    shading = PolyCollection(
        corners,
        color=style.PROOF,
        alpha=0.9 - 0.45 * scale,
        linewidths=2.5 - 1.5 * scale,
        joinstyle="round",
        zorder=2,
        label=f"forbidden triangles that mattered ({len(corners):,})",
    )
    ax.add_collection(shading)
    below = 0 if result.edges else -0.15  # Without edges, a note stands there.
    ax.legend(handles=[shading], loc="upper center", bbox_to_anchor=(0.5, below), frameon=False)


class _Names(Artist):
    """Moves each vertex's name to a free side of it, and hides it if there is none.

    That is done at every drawing, since only then are the figure's size and layout known.
    """

    def __init__(self, ax: Axes, graph: Graph, points: FloatArray) -> None:
        super().__init__()
        self.set(zorder=0, in_layout=False)  # Its turn comes before the names are drawn.
        self._names = []
        for vertex, (label, (x, y)) in enumerate(zip(graph.labels, points.tolist(), strict=True)):
            name = ax.annotate(style.label_text(label), (x, y), (0, 0), textcoords="offset points")
            name.set(size=8, va="center", parse_math=False, zorder=5)
            across = -5 if vertex < (graph.row_count or 0) else 5  # Outside of two columns.
            offsets = [(dx, dy) for dx in (across, -across) for dy in (6, -6)]
            offsets = offsets if graph.row_count is None else [(across, 0), *offsets]
            name.set(position=offsets[0], ha="left" if across > 0 else "right")
            self._names.append((name, offsets))

    def draw(self, renderer: RendererBase) -> None:
        taken: list[Bbox] = []
        for name, offsets in self._names:
            for offset in offsets:
                name.set(position=offset, ha="left" if offset[0] > 0 else "right", visible=True)
                if not (box := name.get_window_extent(renderer)).count_overlaps(taken):
                    taken.append(box)
                    break
            else:
                name.set_visible(False)
