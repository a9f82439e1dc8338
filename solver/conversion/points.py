"""Make a complete graph from points, or from two sets of them."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import FloatArray
from ..columns.names import role_of
from ..columns.reading import Reading
from ..errors import InputError
from ..geometry.metrics import Metric, metric_named
from ..graphs.points import Points
from ..limits import MAX_WEIGHT
from ..notes import Unsettled, counted, warn
from ..python_values import is_from, row_length, shown
from ..weights.unit import Unit
from .biadjacency import two_sides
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

    Example:
        >>> solve(from_points([0, 9, 1, 7]), b=1, factor=True, maximize=False).edges
        ((0, 2), (1, 3))
    """
    measure = metric_named(metric)
    xy, labels, reading = _without_series(xy, labels, measure)
    return graph_of_points(xy, measure, labels, reading)


def from_point_sets(
    first: Any,
    second: Any,
    metric: str = "euclidean",
    *,
    rows: object = None,
    columns: object = None,
) -> Points:
    """The graph that joins each point of one set to each of another, weighted by distance.

    It is the graph that ``from_biadjacency`` makes of their table of distances, with the first set
    as its rows, but the table is never made.

    Args:
        first, second: Points as ``from_points`` takes them. Two pandas tables must have the same
            columns, in any order.
        metric: As in ``from_points``. "mahalanobis" uses the covariance of both sets together.
        rows, columns: A label for each point of the first set, and of the second. The default is
            a set's own. Without any, the first is numbered from 0, and the second goes on from
            there. So it is if both have the labels 0, 1, ... No label may be in both sets.

    Raises:
        InputError: Naming the set, and the point or column at fault.

    Example:
        >>> graph = from_point_sets({"Al": (0, 0)}, {"near": (1, 1), "far": (5, 0)})
        >>> solve(graph, b=1, min_degree=graph.by_side(1, 0), maximize=False).edges
        (('Al', 'near'),)
    """
    measure, sets, readings = metric_named(metric), [], []
    given = (("first", first, rows), ("second", _aligned(first, second, measure), columns))
    for name, xy, labels in given:
        try:
            xy, labels, reading = _without_series(xy, labels, measure)
            sets.append(labelled_points(xy, labels, measure))
        except InputError as error:
            raise InputError(f"in the {name} set, {error}") from None
        readings.append(reading)
    (own, other), tables, residues = zip(*sets, strict=True)
    widths = [table.shape[1] for table in tables if len(table)] or [tables[0].shape[1]]
    if widths[0] != widths[-1]:
        raise InputError(
            f"the first set has {counted(widths[0], 'coordinate')}, but the second {widths[-1]}"
        )
    has_own = isinstance(second, Mapping) or is_from(second, "pandas", "Series", "DataFrame")
    if columns is None and _are_counted(other) and (_are_counted(own) or not has_own):
        other = None
    is_plain = other is None and _are_counted(own)
    sides = two_sides(None if is_plain else own, other, *map(len, tables))
    points, lost = (np.vstack([x.reshape(-1, widths[0]) for x in of]) for of in (tables, residues))
    graph = _complete(sides["labels"], points, lost, measure, readings[0] or readings[1])
    return replace(graph, row_count=len(own))


def graph_of_points(xy: Any, measure: Metric, labels: object, reading: Reading | None) -> Points:
    """``reading`` is that of the table which the coordinates come from, if there is one."""
    return _complete(*labelled_points(xy, labels, measure), measure, reading)


def _without_series(xy: Any, labels: Any, measure: Metric) -> tuple[Any, Any, Reading | None]:
    """The points, their labels, and how a pandas table is read."""
    if is_from(xy, "pandas", "Series") and len(xy) and row_length(xy.iloc[0]) is not None:
        return xy.tolist(), xy.index if labels is None else labels, None  # Each cell is a vector.
    if not is_from(xy, "pandas", "Series", "DataFrame"):
        return xy, labels, None
    frame, reading = in_order_of_axes(xy.to_frame() if xy.ndim == 1 else xy, measure)
    return frame, labels, reading


def _are_counted(labels: Sequence[Hashable]) -> bool:
    return labels == range(len(labels)) or labels == list(range(len(labels)))


def _aligned(first: Any, second: Any, measure: Metric) -> Any:
    """The second set, with the columns of a pandas table in the order of the first's."""
    tables = [list(xy.columns) for xy in (first, second) if is_from(xy, "pandas", "DataFrame")]
    roles = [[role_of(str(name)) for name in names] for names in tables if measure.radians]
    if roles == [["lon", "lat"]]:
        warn("one set has the longitude first, but the other is read as (latitude, longitude)")
    are_places = roles and all(set(named) == {"lat", "lon"} for named in roles)
    if len(tables) < 2 or tables[0] == tables[1] or are_places:
        return second
    for names, others, lacking in ((*tables, "second"), (*tables[::-1], "first")):
        for name in names:
            if (count := others.count(name)) != 1:
                has = f"{count} columns" if count else "no column"
                raise InputError(f"the {lacking} set has {has} named {shown(name)}")
    return second[tables[0]]


def _complete(
    labels: Sequence[Hashable],
    points: FloatArray,
    residues: FloatArray,
    measure: Metric,
    reading: Reading | None,
) -> Points:
    if measure.name == "mahalanobis" and residues.any():
        points = points - points[0] + residues  # Only differences count, and these are small.
    graph = Points(
        labels=labels,
        reading=reading,
        coordinates=_for_drawing(points, measure),
        holds_distances=True,
        metric=measure,
        axes=_axes(points, measure, reading),
        residues=residues.T.copy() if residues.any() and not measure.transform else None,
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
    varying_axes = (graph.axes != graph.axes[:, :1]).any(axis=1).sum()
    on_a_line = graph.metric.name == "euclidean" and varying_axes <= 1
    are_whole = (graph.axes == np.rint(graph.axes)).all()
    if (graph.metric.keeps_whole or on_a_line) and fits and are_whole:
        return Unit(kind=float)
    return graph.as_rounded().unit
