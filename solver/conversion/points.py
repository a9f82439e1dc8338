"""Make a complete graph from points."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import FloatArray
from ..columns.reading import Reading
from ..errors import InputError
from ..geometry.metrics import Metric, metric_named
from ..graphs.points import Points
from ..limits import MAX_WEIGHT
from ..notes import Unsettled
from ..python_values import is_from, row_length, shown
from ..weights.unit import Unit
from .coordinates import in_order_of_axes, labelled_points


def from_points(xy: Any, metric: str = "euclidean", *, labels: object = None) -> Points:
    """The complete graph on points, weighted by distance. Its edges are never listed.

    Args:
        xy: A row of coordinates for each point, as lists, an array or a pandas table, or a
            mapping from label to coordinates. A Series or a flat list has one score for each
            point. Booleans count as 0 and 1.
        metric: In any letter case, one of these.

            - "euclidean", "sqeuclidean", "manhattan", "chebyshev", "cosine" or "mahalanobis", in
              any dimension, as ``scipy.spatial.distance.pdist`` defines them by default.
            - "haversine": kilometres on a sphere of radius 6371.0088, between rows (latitude,
              longitude) in degrees. Columns named "lat" and "lon" may come in either order.
            - TSPLIB's integer distances "EUC_2D", "EUC_3D", "CEIL_2D", "MAN_2D", "MAN_3D",
              "MAX_2D", "MAX_3D", "ATT", "GEO", "XRAY1" and "XRAY2".

            Real distances are rounded to ``unit.step``, the least power of ten that puts the
            distance across the points' bounding box within 10^12 steps. Between whole
            coordinates, Manhattan, Chebyshev and squared distances are exact, and those on a line.
        labels: A distinct name for each point. The default is the table's index, the mapping's
            keys, or 0, 1, ...

    Raises:
        InputError: Naming the point or argument at fault.
    """
    measure, reading = metric_named(metric), None
    if is_from(xy, "pandas", "Series") and len(xy) and row_length(xy.iloc[0]) is not None:
        xy, labels = xy.tolist(), xy.index if labels is None else labels  # Each cell is a vector.
    elif is_from(xy, "pandas", "Series", "DataFrame"):
        xy, reading = in_order_of_axes(xy.to_frame() if xy.ndim == 1 else xy, measure)
    return graph_of_points(xy, measure, labels, reading)


def graph_of_points(xy: Any, measure: Metric, labels: object, reading: Reading | None) -> Points:
    """``reading`` is that of the table which the coordinates come from, if there is one."""
    names, coordinates, residues = labelled_points(xy, labels, measure)
    graph = Points(
        labels=names,
        reading=reading,
        coordinates=_for_drawing(coordinates, measure),
        holds_distances=True,
        metric=measure,
        axes=_axes(coordinates, measure, reading),
        residues=None if residues is None else residues.T.copy(),
    )
    return replace(graph, unit=_unit(graph))


def _axes(points: FloatArray, metric: Metric, reading: Reading | None) -> FloatArray:
    try:
        return metric.axes(points)
    except InputError:
        if metric.name != "mahalanobis" or len(points) <= points.shape[1]:
            raise
    # The diagonal of R says how much of each column those before it leave unexplained.
    centred = points - points[0] - (points - points[0]).mean(axis=0)
    rest = np.linalg.qr(centred / np.maximum(np.ptp(centred, axis=0), 1e-300))[1].diagonal()
    axis = int(np.maximum(np.abs(rest), 1e-9).argmin())
    column = reading.names[reading.axes[axis]] or reading.axes[axis] + 1 if reading else axis
    fault = "is constant or follows from those before it, so the covariance is singular"
    raise Unsettled(f"column {shown(column)} {fault}", {"ignore": str(column)})


def _for_drawing(coordinates: FloatArray, metric: Metric) -> FloatArray:
    """Across, then up: a map has longitude first, and a line needs a second coordinate."""
    if metric.radians is not None:
        return coordinates[:, ::-1].copy()
    if coordinates.shape[1] == 1:
        return np.column_stack([coordinates, np.zeros(len(coordinates))])
    return coordinates


def _unit(graph: Points) -> Unit:
    fits = graph.extent < MAX_WEIGHT + 1
    if graph.metric.integral:
        if not fits:
            raise InputError(
                f"the points span {graph.extent:.3g}, but {graph.metric.name} distances are "
                f"limited to {MAX_WEIGHT:,}"
            )
        return Unit()
    on_a_line = (
        graph.metric.name == "euclidean"
        and (graph.axes != graph.axes[:, :1]).any(axis=1).sum() <= 1
    )
    if (
        (graph.metric.keeps_whole or on_a_line)
        and fits
        and (graph.axes == np.rint(graph.axes)).all()
    ):
        return Unit(kind=float)
    return graph.as_rounded().unit
