"""Draw the chosen edges."""

import re

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ..arrays import FloatArray, IntArray
from ..results.result import Result, bound_text, weight_text
from . import style
from .layout import positions

_MOST_LABELS = 40
_MOST_UNUSED_EDGES = 3000


def plot_solution(result: Result, ax: Axes | None = None) -> Axes:
    """Draw a solution, and shade the forbidden triangles that its proof needs.

    Vertices lie at the graph's coordinates, or else in a layout that is the same on every run.
    That puts two sides in two columns, and the partners of a pairing side by side. A vertex without
    a chosen edge is hollow. Small graphs also show their labels and, if sparse, their unused edges.

    Args:
        result: What ``solve`` returned.
        ax: Where to draw; by default a new figure.

    Returns:
        The axes that were drawn on.
    """
    ax = style.axes_or_new(ax)
    graph = result.graph
    chosen = graph.ends(np.array(result.edge_ids, dtype=np.int64))
    points, degrees = (
        positions(graph, chosen),
        np.bincount(chosen.ravel(), None, graph.vertex_count),
    )
    # Marks shrink as the vertices crowd together.
    scale = float(np.clip(12 / np.sqrt(max(len(points), 1)), 0.08, 1))
    is_placed = graph.coordinates is not None or degrees.max(initial=0) != 1
    is_sparse = graph.is_listed and graph.present_count <= _MOST_UNUSED_EDGES
    if is_placed and is_sparse:
        unused = list(points[graph.ends(graph.present_edges())])
        ax.add_collection(LineCollection(unused, colors=style.UNUSED, linewidths=scale, zorder=1))
    _draw_triangles(ax, result, points, scale)
    _draw_edges(ax, points, chosen, scale)
    fills = np.where(degrees > 0, style.VERTEX, "white")
    ax.scatter(
        points[:, 0],
        points[:, 1],
        s=14 * scale**2,
        c=fills,
        edgecolors=style.VERTEX,
        linewidths=0.7 * scale,
        zorder=4,
    )
    if len(points) <= _MOST_LABELS:
        _write_labels(ax, result, points)
    ax.set_title(_title(result), parse_math=False)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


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


def _draw_edges(ax: Axes, points: FloatArray, ends: IntArray, scale: float) -> None:
    width = 0.4 + 1.4 * scale
    lines = LineCollection(list(points[ends]), colors=style.SOLUTION, linewidths=width, zorder=3)
    ax.add_collection(lines)
    looped = points[ends[ends[:, 0] == ends[:, 1], 0]]
    if len(looped):
        outline = {"facecolors": "none", "edgecolors": style.SOLUTION, "linewidths": width}
        ax.scatter(looped[:, 0], looped[:, 1], s=200 * scale**2, zorder=3).set(**outline)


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
    ax.legend(handles=[shading], loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)


def _write_labels(ax: Axes, result: Result, points: FloatArray) -> None:
    """Beside two columns, they stand on the outside."""
    graph = result.graph
    for vertex, (label, (x, y)) in enumerate(zip(graph.labels, points.tolist(), strict=True)):
        on_left = vertex < (graph.row_count or 0)
        ax.annotate(
            style.label_text(label),
            (x, y),
            xytext=(-5 if on_left else 5, 4 if graph.row_count is None else -3),
            textcoords="offset points",
            horizontalalignment="right" if on_left else "left",
            size=8,
            parse_math=False,
        )
