"""The distances between points: TSPLIB's integer ones and a few real-valued ones.

Each is a function of the gaps along the axes and grows with every gap. That is what lets a
bounding box bound it. Places on a globe, and the points of cosine and Mahalanobis distances, are
moved first so that this holds for them too.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import FloatArray
from ..errors import InputError
from ..python_values import shown

Gaps = Iterable[FloatArray]
"""A difference of either sign for each axis. The arrays are scratch space, and get overwritten."""

FULL_TURN = 360.0

_LEAST_INDEPENDENCE = 1e-10  # Below this ratio of singular values, rounding errors would dominate.
_TSPLIB_PI = 3.141592
_TSPLIB_RADIUS = 6378.388
_MEAN_EARTH_RADIUS = 6371.0088
_NORMS: list[tuple[np.ufunc, np.ufunc]]
_NORMS = [(np.abs, np.maximum), (np.abs, np.add), (np.square, np.add)]


@dataclass(frozen=True)
class Growth:
    """How a weight follows from the *size* of a pair. The compiled loops bound it by this.

    The weight is the integer part of ``length + offset``, to within a few last bits.

    Attributes:
        norm: The size is the sum of the squared gaps for 2, of the gaps for 1, and the largest gap
            for 0.
        has_root: Whether the length is the root of the size, and not the size itself.
        is_arc: Whether it is the arc on the unit sphere that has this root as its chord.
        factor: The length is so many times that.
        offset: A half rounds to the nearest, and 1 rounds up.
        is_whole: Whether nothing is rounded, as all products are whole.
    """

    norm: int
    has_root: bool = False
    is_arc: bool = False
    factor: float = 1
    offset: float = 0.5
    is_whole: bool = False

    def length(self, gaps: Gaps) -> FloatArray:
        """Axis by axis and in place, so that the result does not depend on the arrays' shape."""
        each, combine = _NORMS[self.norm]
        terms = (each(gap, out=gap) for gap in gaps)
        size: FloatArray = next(terms)
        for term in terms:
            combine(size, term, out=size)
        if self.has_root:
            np.sqrt(size, out=size)
        if self.is_arc:
            size[...] = 2 * np.arcsin(np.minimum(size / 2, 1))
        return size if self.factor == 1 else np.multiply(size, self.factor, out=size)


@dataclass(frozen=True)
class Metric:
    """One way to measure the distance between points.

    Attributes:
        name: What ``from_points`` calls it.
        dimensions: How many coordinates a point has; None for any number.
        growth: How the distance follows from the size of a pair, if it does.
        formula: The distance for given gaps, where the growth lacks it or its last bits.
        integral: Whether the weight is the integer part of ``length``, as in TSPLIB.
        keeps_whole: Whether whole gaps give a whole length.
        radians: For a globe, turns latitudes and longitudes into radians.
        transform: Moves the points so that ``length`` of their gaps is the distance.
        wraps: Whether the first axis is an angle in degrees, whose gap is the shorter way round.
    """

    name: str
    dimensions: int | None
    growth: Growth | None
    formula: Callable[[Gaps], FloatArray] | None = None
    integral: bool = True
    keeps_whole: bool = False
    radians: Callable[[FloatArray], FloatArray] | None = None
    transform: Callable[[FloatArray], FloatArray] | None = None
    wraps: bool = False

    def length(self, gaps: Gaps) -> FloatArray:
        if self.formula is not None:
            return self.formula(gaps)
        assert self.growth is not None
        lengths = self.growth.length(gaps)
        return np.add(lengths, self.growth.offset, out=lengths) if self.integral else lengths

    def axes(self, coordinates: FloatArray) -> FloatArray:
        """The points (n, d) as one contiguous row for each axis that gaps are taken along."""
        if self.transform is not None and len(coordinates):
            return self.transform(coordinates).T.copy()
        if self.radians is None:
            return coordinates.T.copy()
        latitude, longitude = self.radians(coordinates).T.copy()
        radius = np.cos(latitude)
        return np.stack([radius * np.cos(longitude), radius * np.sin(longitude), np.sin(latitude)])


def metric_named(name: object) -> Metric:
    """Look a metric up in any letter case."""
    for metric in METRICS.values():
        if isinstance(name, str) and name.lower() == metric.name.lower():
            return metric
    raise InputError(f"metric {shown(name)} is unknown; choose from {', '.join(METRICS)}")


def _normalised(points: FloatArray) -> FloatArray:
    scaled = points / np.abs(points).max(axis=1, keepdims=True)
    units: FloatArray = scaled / np.linalg.norm(scaled, axis=1, keepdims=True)
    return units


def _whitened(points: FloatArray) -> FloatArray:
    """Points whose sample covariance is the identity, so Euclid's distance is Mahalanobis'."""
    count, dimensions = points.shape
    centred = points - points[0]
    centred -= centred.mean(axis=0)
    spreads = np.abs(centred).max(axis=0)
    if count > dimensions and spreads.all():
        directions, strengths, _ = np.linalg.svd(centred / spreads, full_matrices=False)
        if strengths[-1] > _LEAST_INDEPENDENCE * strengths[0]:
            return np.asarray(directions * np.sqrt(count - 1))
    raise InputError(
        f"mahalanobis needs an invertible covariance, but that of these {count} points in "
        f"{dimensions} dimensions is singular: a coordinate is constant or follows from the "
        "others, or there are too few points"
    )


def _tsplib_radians(coordinates: FloatArray) -> FloatArray:
    """TSPLIB writes degrees and minutes as DDD.MM."""
    degrees = np.trunc(coordinates)
    return _TSPLIB_PI * (degrees + 5 * (coordinates - degrees) / 3) / 180


def _rounded_up(divisor: int, gaps: Gaps) -> FloatArray:
    return np.ceil(np.sqrt(_SQUARES.length(gaps) / divisor))


def _slowest_motor(speeds: tuple[float, ...], gaps: Gaps) -> FloatArray:
    """The time, in hundredths, that a diffractometer's three motors take to reposition it."""
    pairs = zip(gaps, speeds, strict=True)
    return 100 * _LARGEST.length(np.divide(gap, speed, out=gap) for gap, speed in pairs) + 0.5


_SUM, _LARGEST, _SQUARES, _ROOT = Growth(1), Growth(0), Growth(2), Growth(2, has_root=True)
_ARC = partial(Growth, 2, has_root=True, is_arc=True)

METRICS = {
    metric.name: metric
    for metric in (
        Metric("euclidean", None, _ROOT, integral=False),
        Metric("sqeuclidean", None, _SQUARES, integral=False, keeps_whole=True),
        # Between unit vectors this is 1 - cosine, and without its cancellation.
        Metric("cosine", None, Growth(2, factor=0.5), integral=False, transform=_normalised),
        Metric("mahalanobis", None, _ROOT, integral=False, transform=_whitened),
        Metric("manhattan", None, _SUM, integral=False, keeps_whole=True),
        Metric("chebyshev", None, _LARGEST, integral=False, keeps_whole=True),
        Metric("haversine", 2, _ARC(factor=_MEAN_EARTH_RADIUS), integral=False, radians=np.radians),
        Metric("EUC_2D", 2, _ROOT),
        Metric("EUC_3D", 3, _ROOT),
        Metric("CEIL_2D", 2, replace(_ROOT, offset=1), partial(_rounded_up, 1)),
        Metric("MAN_2D", 2, _SUM),
        Metric("MAN_3D", 3, _SUM),
        Metric("MAX_2D", 2, _LARGEST),
        Metric("MAX_3D", 3, _LARGEST),
        Metric("ATT", 2, replace(_ROOT, factor=0.1**0.5, offset=1), partial(_rounded_up, 10)),
        Metric("GEO", 2, _ARC(factor=_TSPLIB_RADIUS, offset=1), radians=_tsplib_radians),
        Metric("XRAY1", 3, None, partial(_slowest_motor, (1, 1, 1)), wraps=True),
        Metric("XRAY2", 3, None, partial(_slowest_motor, (1.25, 1.5, 1.15)), wraps=True),
    )
}
