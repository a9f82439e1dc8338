"""Draw the chosen edges."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ..arrays import FloatArray, IntArray
from ..graphs.complete import Complete
from ..results.result import Result
from . import style
from .layout import positions

_MOST_LABELS = 40
_MOST_UNUSED_EDGES = 3000
_LONGEST_LABEL = 20


def plot_solution(result: Result, ax: Axes | None = None) -> Axes:
    """Draw a solution, and shade the forbidden triangles that its proof needs.

    Vertices lie at the graph's coordinates, or else in a layout that is the same on every run.
    Small graphs also show their labels and, unless they are complete, their unused edges.

    Args:
        result: What ``solve`` returned.
        ax: Where to draw; by default a new figure.

    Returns:
        The axes that were drawn on.
    """
    ax = style.axes_or_new(ax)
    graph = result.graph
    points = positions(graph)
    # Marks shrink as the vertices crowd together.
    scale = float(np.clip(12 / np.sqrt(max(len(points), 1)), 0.08, 1))
    if not isinstance(graph, Complete) and graph.edge_count <= _MOST_UNUSED_EDGES:
        edge_ids = np.arange(graph.edge_count)
        unused = points[graph.ends(edge_ids[~graph.lacks(edge_ids)])]
        ax.add_collection(
            LineCollection(list(unused), colors=style.UNUSED, linewidths=scale, zorder=1)
        )
    _draw_triangles(ax, result, points, scale)
    _draw_edges(ax, points, graph.ends(np.array(result.edge_ids, dtype=np.int64)), scale)
    ax.scatter(
        points[:, 0], points[:, 1], s=18 * scale**2, color=style.VERTEX, linewidths=0, zorder=4
    )
    if len(points) <= _MOST_LABELS:
        _write_labels(ax, result, points)
    weight = "" if result.weight is None else f", weight {style.figure_text(result.weight)}"
    ax.set_title(f"{result.status}{weight}")
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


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
    for label, (x, y) in zip(result.graph.labels, points.tolist(), strict=True):
        text = "".join(c if c.isprintable() else "?" for c in str(label)[:_LONGEST_LABEL])
        ax.annotate(
            text, (x, y), xytext=(4, 4), textcoords="offset points", size=8, parse_math=False
        )
