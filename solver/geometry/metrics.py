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


@dataclass(frozen=True)
class Growth:
    """How a weight follows from the *size* of a pair, for fast loops that need only bound it.

    The weight is the integer part of ``factor * length + offset``, to within a few last bits.

    Attributes:
        norm: The size is the sum of the squared gaps for 2, of the gaps for 1, and the largest gap
            for 0.
        has_root: Whether the length is the root of the size, and not the size itself.
        is_arc: Whether it is the arc on the unit sphere that has this root as its chord.
        offset: A half rounds to the nearest, and 1 rounds up.
        is_whole: Whether nothing is rounded, as all products are whole.
    """

    norm: int
    has_root: bool = False
    is_arc: bool = False
    factor: float = 1
    offset: float = 0.5
    is_whole: bool = False


@dataclass(frozen=True)
class Metric:
    """One way to measure the distance between points.

    Attributes:
        name: What ``from_points`` calls it.
        dimensions: How many coordinates a point has; None for any number.
        length: The distance for given gaps.
        growth: The same by the size of a pair, if it follows from one.
        integral: Whether the weight is the integer part of ``length``, as in TSPLIB.
        keeps_whole: Whether whole gaps give a whole length.
        radians: For a globe, turns latitudes and longitudes into radians.
        transform: Moves the points so that ``length`` of their gaps is the distance.
        wraps: Whether the first axis is an angle in degrees, whose gap is the shorter way round.
    """

    name: str
    dimensions: int | None
    length: Callable[[Gaps], FloatArray]
    growth: Growth | None
    integral: bool = True
    keeps_whole: bool = False
    radians: Callable[[FloatArray], FloatArray] | None = None
    transform: Callable[[FloatArray], FloatArray] | None = None
    wraps: bool = False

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


def _fold(each: np.ufunc, combine: np.ufunc, gaps: Gaps) -> FloatArray:
    """Axis by axis and in place, so that the result does not depend on the arrays' shape."""
    terms = (each(gap, out=gap) for gap in gaps)
    total: FloatArray = next(terms)
    for term in terms:
        combine(total, term, out=total)
    return total


def _squared(gaps: Gaps) -> FloatArray:
    return _fold(np.square, np.add, gaps)


def _half_squared(gaps: Gaps) -> FloatArray:
    """Between unit vectors this is 1 - cosine, and without its cancellation."""
    squares = _squared(gaps)
    squares *= 0.5
    return squares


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


def _euclidean(gaps: Gaps) -> FloatArray:
    squares = _squared(gaps)
    return np.sqrt(squares, out=squares)


def _manhattan(gaps: Gaps) -> FloatArray:
    return _fold(np.abs, np.add, gaps)


def _chebyshev(gaps: Gaps) -> FloatArray:
    return _fold(np.abs, np.maximum, gaps)


def _plus(offset: float, length: Callable[[Gaps], FloatArray], gaps: Gaps) -> FloatArray:
    lengths = length(gaps)
    lengths += offset
    return lengths


def _nearest(length: Callable[[Gaps], FloatArray]) -> Callable[[Gaps], FloatArray]:
    """TSPLIB rounds halves up, by adding a half and dropping the fraction."""
    return partial(_plus, 0.5, length)


def _euclidean_ceiling(gaps: Gaps) -> FloatArray:
    lengths = _euclidean(gaps)
    return np.ceil(lengths, out=lengths)


def _pseudo_euclidean(gaps: Gaps) -> FloatArray:
    squares = _squared(gaps)
    squares /= 10
    return np.ceil(np.sqrt(squares, out=squares), out=squares)


def _arc(radius: float, gaps: Gaps) -> FloatArray:
    """The great-circle distance, from the chord between points of the unit sphere."""
    sines = _euclidean(gaps)
    sines *= 0.5
    angles = np.arcsin(np.minimum(sines, 1, out=sines), out=sines)
    angles *= 2 * radius
    return angles


def _tsplib_radians(coordinates: FloatArray) -> FloatArray:
    """TSPLIB writes degrees and minutes as DDD.MM."""
    degrees = np.trunc(coordinates)
    return _TSPLIB_PI * (degrees + 5 * (coordinates - degrees) / 3) / 180


def _slowest_motor(speeds: tuple[float, ...], gaps: Gaps) -> FloatArray:
    """The time, in hundredths, that a diffractometer's three motors take to reposition it."""
    pairs = zip(gaps, speeds, strict=True)
    times = _chebyshev(np.divide(gap, speed, out=gap) for gap, speed in pairs)
    times *= 100
    return times


_SUM, _LARGEST, _SQUARES, _ROOT = Growth(1), Growth(0), Growth(2), Growth(2, has_root=True)
_ON_GLOBE = partial(Growth, 2, has_root=True, is_arc=True)
_real = partial(Metric, dimensions=None, integral=False)

METRICS = {
    metric.name: metric
    for metric in (
        _real("euclidean", length=_euclidean, growth=_ROOT),
        _real("sqeuclidean", length=_squared, growth=_SQUARES, keeps_whole=True),
        _real("cosine", length=_half_squared, growth=Growth(2, factor=0.5), transform=_normalised),
        _real("mahalanobis", length=_euclidean, growth=_ROOT, transform=_whitened),
        _real("manhattan", length=_manhattan, growth=_SUM, keeps_whole=True),
        _real("chebyshev", length=_chebyshev, growth=_LARGEST, keeps_whole=True),
        Metric(
            "haversine",
            2,
            partial(_arc, _MEAN_EARTH_RADIUS),
            _ON_GLOBE(factor=_MEAN_EARTH_RADIUS),
            integral=False,
            radians=np.radians,
        ),
        Metric("EUC_2D", 2, _nearest(_euclidean), _ROOT),
        Metric("EUC_3D", 3, _nearest(_euclidean), _ROOT),
        Metric("CEIL_2D", 2, _euclidean_ceiling, replace(_ROOT, offset=1)),
        Metric("MAN_2D", 2, _nearest(_manhattan), _SUM),
        Metric("MAN_3D", 3, _nearest(_manhattan), _SUM),
        Metric("MAX_2D", 2, _nearest(_chebyshev), _LARGEST),
        Metric("MAX_3D", 3, _nearest(_chebyshev), _LARGEST),
        Metric("ATT", 2, _pseudo_euclidean, replace(_ROOT, factor=0.1**0.5, offset=1)),
        Metric(
            "GEO",
            2,
            partial(_plus, 1, partial(_arc, _TSPLIB_RADIUS)),
            _ON_GLOBE(factor=_TSPLIB_RADIUS, offset=1),
            radians=_tsplib_radians,
        ),
        Metric("XRAY1", 3, _nearest(partial(_slowest_motor, (1, 1, 1))), None, wraps=True),
        Metric("XRAY2", 3, _nearest(partial(_slowest_motor, (1.25, 1.5, 1.15))), None, wraps=True),
    )
}
