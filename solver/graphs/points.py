"""The complete graph on a set of points, or between two, with distances worked out on demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, IntArray, in_parallel, largest_magnitude
from ..geometry.boxes import LEAF_SIZE
from ..geometry.metrics import FULL_TURN, Growth, Metric
from ..geometry.pair_scan import BoxTree, Floors, sift_products
from ..weights.capping import Capping, Remainder
from ..weights.step_size import near_ties, nearest_within_half_a_step, rounding_step
from ..weights.unit import Number, Unit
from .complete import Complete
from .edge_filter import EdgeFilter
from .graph import Excludes

_ARCSINE_SLACK = 1e-14  # Unlike + and sqrt, arcsin need not be monotone in its last bits.
_SMALLEST_EXTENT = 1e-100  # Keeps the step well above where squares underflow.
_LARGEST_FACTOR = 10**140  # With finer steps, the same holds for bounds on weights.
_MOST_AXES_FOR_BOXES = 8
_PRODUCTS_PER_TASK, _PRODUCT_COLUMNS, _LEAST_PRODUCT_ROWS = 1 << 20, 2048, 16
_TASKS, _LEAST_LEAVES_PER_TASK, _WORK_PER_TASK = 16, 128, 1 << 21


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Points(Complete):
    """A complete graph in memory linear in its vertices. The ``from_point`` functions make one.

    Attributes:
        metric: How distances are measured.
        axes: The points, as ``metric.axes`` lays them out.
        residues: What floats lose of integer coordinates beyond 2^53, in the same layout.
    """

    metric: Metric
    axes: FloatArray
    residues: FloatArray | None = None

    @cached_property
    def weight_ceiling(self) -> int:
        return abs(int(self._in_units(np.array([self.extent]))[0]))

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        return 0.0, self.extent

    def rescaled(self, rule: Capping | Remainder) -> "Points":
        return replace(self, unit=Unit.of(rule))

    def as_rounded(self) -> "Points":
        if self.metric.integral:
            return self
        step = rounding_step(max(self.extent, _SMALLEST_EXTENT))
        return replace(self, unit=Unit(step, float, rounded=True))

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
        lengths = self.metric.length(self._box_gaps(tile, others, sign)) * self._slack(sign)
        # Capping turns a long edge's weight negative when maximising, but keeps it the largest.
        return sign * np.abs(self._in_units(np.minimum(lengths, self.extent)))

    @cached_property
    def growth(self) -> Growth | None:
        """That of the weights in units, if they follow from the sizes of pairs."""
        growth, rule = self.metric.growth, self.unit.rule
        if growth is None or self.residues is not None or isinstance(rule, Remainder):
            return None
        if not self.unit.rounded:
            return replace(growth, is_whole=not self.metric.integral)
        if 1 / self.unit.step > _LARGEST_FACTOR:
            return None
        offset = growth.offset if rule is None else float(rule.sign < 0)
        return replace(growth, factor=growth.factor * self._units_per_length, offset=offset)

    def has_long_edges(self, sign: int) -> bool:
        """Whether an optimum may join far points. Then potentials are large, and vary smoothly."""
        is_far = self.row_count is not None or (sign < 0 and not self.suits_products)
        return is_far and self.growth is not None

    @property
    def suits_products(self) -> bool:
        """Whether matrix products find close pairs sooner than bounding boxes do."""
        has_many_axes = len(self.axes) > _MOST_AXES_FOR_BOXES
        return has_many_axes and self.growth is not None and self.growth.norm == 2

    @cached_property
    def centred(self) -> FloatArray:
        """The points (n, d) around their median, which keeps the errors of products small."""
        return np.subtract(self.axes.T, np.median(self.axes, axis=1), order="C")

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

    def among(self, *sides: IntArray) -> "Points":
        """The graph on some of the points, or between two lists of them. Its weights are ours."""
        vertices = np.concatenate(sides)
        return Points(
            labels=range(len(vertices)),
            row_count=len(sides[0]) if len(sides) > 1 else None,
            unit=self.unit,
            metric=self.metric,
            axes=self.axes.take(vertices, axis=1),
        )

    def best_edges(self, sign: int, potentials: IntArray, counts: IntArray) -> Iterator[IntArray]:
        """So many at each vertex, of the least ``sign * weight`` less their ends' potentials."""
        margin = 2 * (self.weight_ceiling + largest_magnitude(potentials)) + 1
        return self._sift(EdgeFilter(self.weight_ceiling, sign, potentials, margin), counts)

    def promising_edges(
        self, wanted: IntArray, sign: int, excludes: Excludes
    ) -> Iterator[IntArray]:
        """In many dimensions, the same few points near the middle are everyone's nearest.

        So there, a point's typical weight to the others serves as its potential.
        """
        potentials = 0 * wanted
        if self.suits_products and self.row_count is None:
            squares = np.einsum("ij,ij->i", self.centred, self.centred)
            typical = self.metric.length([np.sqrt(squares + squares.mean())])
            potentials = sign * self._in_units(np.minimum(typical, self.extent))
        else:
            yield from super().promising_edges(wanted, sign, excludes)
        if self.suits_products or (self.row_count is not None and self.growth is not None):
            yield from self.best_edges(sign, potentials, wanted)

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        return super().low_edges(wanted) if self.growth is None else self._sift(wanted, None)

    def sample_edges(self, wanted: EdgeFilter, counts: IntArray, seed: int) -> Iterator[IntArray]:
        if self.growth is None:
            return super().sample_edges(wanted, counts, seed)
        return self._sift(wanted, counts)

    def _sift(self, wanted: EdgeFilter, counts: IntArray | None) -> Iterator[IntArray]:
        """All edges that may pass, or so many of the best at each vertex."""
        assert self.growth is not None
        least_cost = min(wanted.costs(np.array([self.weight_ceiling]))[0], 0)
        if not self.edge_count or least_cost >= 2 * wanted.reach.max() + wanted.margin:
            return
        floors = Floors(self.growth, self.weight_ceiling, wanted.per_weight, len(self.axes))
        search = self._by_products if self.suits_products else self._by_tree
        for side in range(1 if counts is None else len(self.sides)):
            if counts is None or counts[self.sides[side]].any():
                for pairs in search(wanted, floors, side, counts):
                    yield self.edge_ids(*pairs.T)

    def _by_tree(
        self, wanted: EdgeFilter, floors: Floors, side: int, counts: IntArray | None
    ) -> Iterator[IntArray]:
        """In few dimensions, a box of partners is ruled out as a whole."""
        tails, heads = self.boxes[side], self.boxes[side - 1]
        tree = BoxTree(wanted.test, floors, heads, LEAF_SIZE, self.has_long_edges(wanted.sign))

        def sift(span: tuple[int, int]) -> tuple[IntArray, int]:
            return tree.sift(tails, *span, _WORK_PER_TASK, counts)

        count = len(tails.order)
        size = LEAF_SIZE * max(count // (LEAF_SIZE * _TASKS), _LEAST_LEAVES_PER_TASK)
        spans = [(start, min(start + size, count)) for start in range(0, count, size)]
        while spans:
            unfinished = []
            for (_, stop), (pairs, reached) in zip(spans, in_parallel(sift, spans), strict=True):
                yield pairs
                unfinished += [(reached, stop)] * (reached < stop)
            spans = unfinished

    def _by_products(
        self, wanted: EdgeFilter, floors: Floors, side: int, counts: IntArray | None
    ) -> Iterator[IntArray]:
        """In many dimensions, where boxes rule out nothing, one matrix product does.

        In any order of summation, |u|² + |v|² - 2uv is off by less than (d + 6) / 2^52 times
        |u|² + |v|², the rounding of the centred points included. Twice that is allowed for.
        """
        points, heads = self.centred, self.sides[side - 1]
        error = (points.shape[1] + 6) * 2.0**-51
        squares: FloatArray = np.einsum("ij,ij->i", points, points) * (1 - wanted.sign * error)
        tails, width = np.arange(len(points))[self.sides[side]], _PRODUCT_COLUMNS
        if counts is not None:
            tails, width = tails[counts[tails] > 0], heads.stop - heads.start

        def sift(block: tuple[IntArray, int]) -> IntArray:
            rows, first = block
            products = points[rows] @ points[first : min(first + width, heads.stop)].T
            return sift_products(wanted.test, floors, products, squares, rows, first, counts)

        height, blocks = max(_PRODUCTS_PER_TASK // width, _LEAST_PRODUCT_ROWS), []
        for rows in np.split(tails, range(height, len(tails), height)):
            first = max(heads.start, rows[0]) if counts is None else heads.start
            blocks += [(rows, column) for column in range(first, heads.stop, width)]
        return in_parallel(sift, blocks)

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
