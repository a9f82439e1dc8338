"""Place the vertices in the plane, and judge whether that can be read. Nothing here is random."""

from collections.abc import Callable

import igraph
import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.spatial import KDTree

from ..arrays import FloatArray, IntArray, component_labels, distinct, groups_by_label, without
from ..graphs.complete import Complete
from ..graphs.graph import Graph
from ..graphs.points import Points
from ..graphs.solution_graph import SolutionGraph
from . import style

_MOST_INK, _MOST_PASSED = 0.8, 3  # TSPLIB's maps pass, but not 100 vertices of a random graph.
_LETTER_AREA, _SAMPLE_OF_EDGES = 40, 1000
_PIVOTS = 30
_MOST_FOR_SPRINGS = 300
_MOST_FOR_CIRCLE = 3


def readable_positions(graph: Graph, chosen: IntArray, side: float) -> FloatArray | None:
    """Points (n, 2) at which the chosen edges, given by their ends, can be told apart; or None.

    ``side`` is the size of the picture in typographic points. Two columns, and a drawing of the
    solution alone, say nothing without names, so only a small graph gets those.
    """
    count = graph.vertex_count
    is_named, is_pairing = count <= style.MOST_NAMES, 0 < len(distinct(chosen)) == chosen.size
    points = None
    if isinstance(graph, Points) and graph.metric.transform is not None and len(graph.axes) > 1:
        points = _in_a_plane(graph.embedding())
    elif graph.coordinates is not None and len(graph.coordinates) == count:
        points = _in_a_plane(graph.coordinates)
        if not (isinstance(graph, Points | SolutionGraph) and graph.holds_distances):
            return points  # They were given for drawing, and are not the data.
    elif graph.row_count is None and not is_pairing and (is_named or len(chosen)):
        points = positions(graph)
    if points is not None and _can_be_read(graph, points, chosen, side):
        return points
    if not is_named:
        return None
    if graph.row_count is not None:
        points = _two_columns(graph.row_count, count, chosen)
        return points if _can_be_read(graph, points, chosen, side, may_tangle=False) else None
    points = _pair_by_pair(count, chosen) if is_pairing else _by_components(count, chosen)
    return points if len(chosen) <= count or _can_be_read(graph, points, chosen, side) else None


def _can_be_read(
    graph: Graph, points: FloatArray, chosen: IntArray, side: float, may_tangle: bool = True
) -> bool:
    """Whether the dots, lines and names have room, and the edges are no tangle.

    Room is short where vertices are too many, or lie along a line or on a few spots. In a tangle,
    the average edge passes many vertices: they lie in the disc that has it as its diameter.
    """
    count, spots = len(points), len(np.unique(points @ (1, 1j)))
    if spots < 3:
        return spots == count
    points = (points - points.mean(axis=0)) * (side / np.ptp(points, axis=0).max())
    lengths = np.linalg.norm(points[chosen[:, 0]] - points[chosen[:, 1]], axis=1)
    _, dot, width = style.mark_sizes(count)
    names = "".join(map(style.label_text, graph.labels)) if count <= style.MOST_NAMES else ""
    ink = count * dot + lengths.sum() * width + len(names) * _LETTER_AREA
    room = 12 * np.sqrt(abs(np.linalg.det(np.cov(points.T))))  # A rectangle of that covariance.
    if ink > _MOST_INK * room * spots / count:
        return False
    sample = slice(None, None, 1 + len(chosen) // _SAMPLE_OF_EDGES)
    centres, radii = points[chosen[sample]].mean(axis=1), 0.499 * lengths[sample]
    passed = KDTree(points).query_ball_point(centres, radii, return_length=True)
    return not may_tangle or bool(np.sum(passed) <= _MOST_PASSED * len(radii))


def positions(graph: Graph) -> FloatArray:
    """Points (n, 2) that follow from the edges of a listed graph, or a complete one's weights."""
    count = graph.vertex_count
    if not isinstance(graph, Complete):
        return _by_components(count, graph.ends(graph.present_edges()))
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


def _by_components(count: int, ends: IntArray) -> FloatArray:
    """Each component gets a square that suits its size; the squares fill rows, largest first."""
    tails, heads = ends.T.astype(np.int32)  # The only indices that dijkstra takes in SciPy 1.13.
    adjacency = csr_array((np.ones(len(tails)), (tails, heads)), shape=(count, count))
    labels = component_labels(count, ends)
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
