"""The complete graph on a set of points, with distances worked out on demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import FloatArray, IntArray
from ..errors import InputError
from ..limits import MAX_WEIGHT
from .capping import Capping, Remainder
from .complete import Complete
from .coordinates import in_order_of_axes, labelled_points
from .grids import near_ties, nearest_within_half_a_step, rounding_step
from .inputs import is_from, row_length
from .metrics import FULL_TURN, Gaps, Metric, metric_named
from .size_table import SizeTable
from .unit import Number, Unit

_ARCSINE_SLACK = 1e-14  # Unlike + and sqrt, arcsin need not be monotone in its last bits.
_MOST_AXES_FOR_BOXES = 8
_SMALLEST_EXTENT = 1e-100  # Keeps the step well above where squares underflow.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Points(Complete):
    """A complete graph in memory linear in its vertices. ``from_points`` makes one.

    Attributes:
        metric: How distances are measured.
        axes: The points, as ``metric.axes`` lays them out.
        residues: What floats lose of integer coordinates beyond 2^53, in the same layout.
    """

    metric: Metric
    axes: FloatArray
    residues: FloatArray | None = None

    @property
    def weight_ceiling(self) -> int:
        return abs(int(self._in_units(np.array([self.extent]))[0]))

    @property
    def weight_range(self) -> tuple[float, float]:
        return 0.0, self.extent

    def rescaled(self, rule: Capping | Remainder) -> "Points":
        return replace(self, unit=Unit.of(rule))

    @cached_property
    def extent(self) -> float:
        """No distance exceeds this."""
        if self.vertex_count == 0:
            return 0.0
        spans = np.ptp(self.axes, axis=1, keepdims=True) + self._residue_spans[:, None]
        return self.metric.length(spans).item() * self._slack(-1)

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        return self._in_units(self.metric.length(self._gaps(tails, heads)))

    def embedding(self) -> FloatArray:
        return self.axes.T

    def weight_floors(self, tile: IntArray, others: IntArray, sign: int) -> IntArray:
        return self._floors(self._box_gaps(tile, others, sign), sign)

    @property
    def norm(self) -> int | None:
        """That of ``size_table.py``, if the weights follow from one."""
        return self.metric.norm if self.residues is None else None

    @property
    def suits_products(self) -> bool:
        """Whether matrix products find close pairs sooner than bounding boxes do."""
        return self.norm == 2 and len(self.axes) > _MOST_AXES_FOR_BOXES

    @cached_property
    def centred(self) -> FloatArray:
        """The points (n, d) around their median, which keeps the errors of products small."""
        return np.subtract(self.axes.T, np.median(self.axes, axis=1), order="C")

    @cached_property
    def floors_by_size(self) -> dict[int, tuple[int, IntArray]]:
        """For each sign, the first bucket of sizes, and the least ``sign * weight`` in each."""
        table = SizeTable.over(np.ptp(self.axes, axis=1), self.norm or 0)
        gaps = {1: table.shorter, -1: table.longer}
        return {sign: (table.first, self._floors([gaps[sign]], sign)) for sign in gaps}

    def _floors(self, gaps: Gaps, sign: int) -> IntArray:
        lengths = np.minimum(self.metric.length(gaps) * self._slack(sign), self.extent)
        # Capping turns a long edge's weight negative when maximising, but keeps it the largest.
        return sign * np.abs(self._in_units(lengths))

    def values(self, edge_ids: IntArray) -> list[Number]:
        if not self.unit.rounded:
            return super().values(edge_ids)
        tails, heads = self.ends(edge_ids).T
        lengths = self.metric.length(self._gaps(tails, heads))
        if self.unit.rule is not None:
            return list(lengths.tolist())
        steps, values = lengths * self._units_per_length, lengths.tolist()
        # Weights round in floating point for speed, so a distance on a tie yields its last bits.
        for index in near_ties(steps):
            multiple = round(float(steps[index]))
            values[index] = nearest_within_half_a_step(values[index], multiple, self.unit.step)
        return list(values)

    def _gaps(self, tails: IntArray, heads: IntArray) -> Iterator[FloatArray]:
        for index, axis in enumerate(self.axes):
            gap = np.asarray(axis.take(tails) - axis.take(heads))
            if self.residues is not None:
                gap += self.residues[index].take(tails) - self.residues[index].take(heads)
            if index == 0 and self.metric.wraps:
                np.minimum(np.abs(gap), np.abs(np.abs(gap) - FULL_TURN), out=gap)
            yield gap

    def _box_gaps(self, tile: IntArray, others: IntArray, sign: int) -> Iterator[FloatArray]:
        """Gaps to the tile's bounding box: the nearest for sign 1, the farthest for -1."""
        for index, axis in enumerate(self.axes):
            inside, outside = axis.take(tile), axis.take(others)
            below, above = inside.min() - outside, outside - inside.max()
            if self.residues is not None:
                below -= self._residue_spans[index]
                above -= self._residue_spans[index]
            if sign < 0:  # Going the other way round only shortens a gap.
                yield np.minimum(below, above, out=below)
                continue
            nearest = np.maximum(np.maximum(below, above), 0)
            if index == 0 and self.metric.wraps:
                farthest = -np.minimum(below, above)
                np.minimum(nearest, np.maximum(FULL_TURN - farthest, 0), out=nearest)
            yield nearest

    @cached_property
    def _residue_spans(self) -> FloatArray:
        """For each axis, the most by which residues change a gap."""
        return np.zeros(len(self.axes)) if self.residues is None else np.ptp(self.residues, axis=1)

    def _slack(self, sign: int) -> float:
        return 1.0 if self.metric.radians is None else 1 - sign * _ARCSINE_SLACK

    def _in_units(self, lengths: FloatArray) -> IntArray:
        if self.unit.rule is not None:
            return self.unit.rule.multiples(lengths)
        if self.unit.rounded:
            lengths *= self._units_per_length
            np.rint(lengths, out=lengths)
        return lengths.astype(np.int64)

    @cached_property
    def _units_per_length(self) -> float:
        return float(1 / self.unit.step)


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
            distance across the points' bounding box within 10^12 steps. Manhattan, Chebyshev
            and squared distances between whole coordinates are exact.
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
    names, coordinates, residues = labelled_points(xy, labels, measure)
    graph = Points(
        labels=names,
        reading=reading,
        coordinates=_for_drawing(coordinates, measure),
        holds_distances=True,
        metric=measure,
        axes=measure.axes(coordinates),
        residues=None if residues is None else residues.T.copy(),
    )
    return replace(graph, unit=_unit(graph))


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
    whole = graph.metric.keeps_whole and (graph.axes == np.rint(graph.axes)).all()
    if whole and fits:
        return Unit(kind=float)
    return Unit(rounding_step(max(graph.extent, _SMALLEST_EXTENT)), float, rounded=True)
