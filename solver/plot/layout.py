"""Find a place in the plane for each vertex. Nothing here is random."""

from collections.abc import Callable

import igraph
import numpy as np
from scipy.sparse import csgraph, csr_array

from ..arrays import FloatArray, IntArray, component_labels, distinct, groups_by_label, without
from ..graphs.complete import Complete
from ..graphs.graph import Graph

_PIVOTS = 30
_MOST_FOR_SPRINGS = 300
_MOST_FOR_CIRCLE = 3


def positions(graph: Graph, chosen: IntArray | None = None) -> FloatArray:
    """Points (n, 2): the graph's own coordinates, or a layout that suits the chosen edges' ends."""
    count, chosen = graph.vertex_count, np.empty((0, 2), np.int64) if chosen is None else chosen
    if graph.row_count is not None:
        return _two_columns(graph.row_count, count, chosen)
    if graph.coordinates is not None and len(graph.coordinates) == count:
        return _in_a_plane(graph.coordinates)
    if len(chosen) and len(distinct(chosen)) == chosen.size:
        return _pair_by_pair(count, chosen)
    if not isinstance(graph, Complete):
        return _by_components(graph)
    vertices = np.arange(count)
    if count <= _MOST_FOR_CIRCLE or np.ptp(graph.pair_weights(vertices[:1], vertices[1:])) == 0:
        return _circle(count)
    return _scaling(
        count, lambda pivot: np.abs(graph.pair_weights(vertices[[pivot]], vertices)) * 1.0
    )


def _in_a_plane(points: FloatArray) -> FloatArray:
    """Space is seen from above, and more dimensions along their two principal axes."""
    if points.shape[1] <= 3 or len(points) < 2:
        return points[:, :2]
    centred = points - points.mean(axis=0)
    return np.asarray(centred @ np.linalg.svd(centred, full_matrices=False)[2][:2].T)


def _two_columns(row_count: int, count: int, chosen: IntArray) -> FloatArray:
    """The second side is ordered by the mean height of its partners, so that few edges cross."""
    heights = np.linspace(1, 0, row_count)
    rows, columns = np.sort(chosen, axis=1).T
    sums, degrees = (np.bincount(columns, w, count)[row_count:] for w in (heights[rows], None))
    order = np.argsort(np.where(degrees > 0, -sums / np.maximum(degrees, 1), 1), kind="stable")
    heights = np.append(heights, np.linspace(1, 0, len(order))[np.argsort(order)])
    return np.stack([0.6 * (np.arange(count) >= row_count), heights], axis=1, dtype=np.float64)


def _pair_by_pair(count: int, pairs: IntArray) -> FloatArray:
    """Partners side by side, in columns, and then the unmatched vertices."""
    order = np.append(pairs, without(np.arange(count), pairs))
    cells, sides = np.divmod(np.argsort(order), 2)
    columns, lines = np.divmod(cells, int(np.sqrt(3 * count)))
    return np.column_stack([6.0 * columns + 2 * sides, -lines])


def _by_components(graph: Graph) -> FloatArray:
    """Each component gets a square that suits its size; the squares fill rows, largest first."""
    count = graph.vertex_count
    tails, heads = graph.ends(graph.present_edges()).T
    adjacency = csr_array((np.ones(len(tails)), (tails, heads)), shape=(count, count))
    labels = component_labels(count, np.column_stack([tails, heads]))
    members = groups_by_label(labels, labels.max(initial=-1) + 1)
    points = np.zeros((count, 2))
    left = top = height = 0.0
    for vertices in sorted(members, key=len, reverse=True):
        side = np.sqrt(len(vertices))
        if left + side > 1.3 * np.sqrt(count):
            left, top, height = 0.0, top + height, 0.0
        small = len(vertices) <= _MOST_FOR_CIRCLE
        shape = _circle(len(vertices)) if small else _connected(adjacency[vertices][:, vertices])
        shape -= shape.min(axis=0)
        points[vertices] = shape * (0.8 * side / (shape.max() or 1)) + (left, -top - side)
        left, height = left + side, max(height, side)
    return points


def _connected(adjacency: "csr_array[np.float64, tuple[int, int]]") -> FloatArray:
    count = adjacency.shape[0]
    if count <= _MOST_FOR_SPRINGS:
        springs = igraph.Graph(n=count, edges=np.transpose(adjacency.nonzero()).tolist())
        return np.array(springs.layout_kamada_kawai().coords, dtype=np.float64)
    return _scaling(
        count, lambda pivot: csgraph.dijkstra(adjacency, False, [pivot], unweighted=True).ravel()
    )


def _circle(count: int) -> FloatArray:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _scaling(count: int, distances_from: Callable[[int], FloatArray]) -> FloatArray:
    """Multidimensional scaling on the distances to a few far-apart pivots, in linear time."""
    columns, nearest = [], np.full(count, np.inf)
    for _ in range(min(_PIVOTS, count)):
        columns.append(distances_from(int(nearest.argmax())))
        nearest = np.minimum(nearest, columns[-1])
    squares = np.column_stack(columns) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    directions, strengths, _ = np.linalg.svd(squares, full_matrices=False)
    points: FloatArray = directions[:, :2] * np.sqrt(strengths[:2])
    # Distances without a shape, such as those in a star, put all vertices on a few spots.
    return points if len(np.unique(points.round(6), axis=0)) > count // 4 + 2 else _circle(count)
