"""The complete graph on a set of points, with distances worked out on demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import FloatArray, IntArray
from ..arrays.parallel import in_parallel
from ..geometry.boxes import LEAF_SIZE
from ..geometry.metrics import FULL_TURN, Gaps, Metric
from ..geometry.near_pairs import Pairs, pairs_by_products
from ..geometry.pair_scan import BoxTree, Floors, sift_products
from ..geometry.size_table import DROPPED_BITS, SizeTable
from ..weights.capping import Capping, Remainder
from ..weights.step_size import near_ties, nearest_within_half_a_step, rounding_step
from ..weights.unit import Number, Unit
from .complete import Complete
from .edge_filter import EdgeFilter
from .graph import Excludes

_ARCSINE_SLACK = 1e-14  # Unlike + and sqrt, arcsin need not be monotone in its last bits.
_SMALLEST_EXTENT = 1e-100  # Keeps the step well above where squares underflow.
_MOST_AXES_FOR_BOXES = 8
_PRODUCT_ROWS, _PRODUCT_COLUMNS = 512, 2048
_POINTS_PER_TASK, _WORK_PER_TASK = 1024 * LEAF_SIZE, 1 << 22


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
        return self._floors(self._box_gaps(tile, others, sign), sign)

    @property
    def norm(self) -> int | None:
        """That of ``geometry/size_table.py``, if the weights follow from one."""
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

    def _promising_pairs(self, wanted: IntArray, sign: int, excludes: Excludes) -> Pairs:
        if self.suits_products:
            return pairs_by_products(self.centred, wanted, sign)
        return super()._promising_pairs(wanted, sign, excludes)

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        if self.norm is None:
            return super().low_edges(wanted)
        return self._by_products(wanted) if self.suits_products else self._by_tree(wanted)

    def sample_edges(self, wanted: EdgeFilter, per_vertex: int, seed: int) -> Iterator[IntArray]:
        if self.norm is None or self.suits_products:
            return super().sample_edges(wanted, per_vertex, seed)
        return self._by_tree(wanted, per_vertex)

    def _cost_floors(self, wanted: EdgeFilter) -> Floors | None:
        """None if no pair can pass, as with the trivial duals of a run that is stopped at once."""
        first, floors = self.floors_by_size[wanted.sign]
        least_costs = wanted.costs(wanted.sign * floors)
        if least_costs.min() >= 2 * wanted.reach.max() + wanted.margin:
            return None
        return Floors(least_costs, first, DROPPED_BITS)

    def _among_pairs(self, wanted: EdgeFilter, pairs: IntArray) -> IntArray:
        return self.edge_ids(*pairs[wanted.passes(pairs, self.pair_weights(*pairs.T))].T)

    def _by_tree(self, wanted: EdgeFilter, per_vertex: int = 0) -> Iterator[IntArray]:
        """In few dimensions, a pair of boxes is ruled out as a whole.

        With ``per_vertex``, it gives only about so many edges for each vertex, some of them twice.
        """
        if (floors := self._cost_floors(wanted)) is None:
            return
        tree = BoxTree(wanted.test, floors, self.boxes, LEAF_SIZE, self.norm or 0, wanted.sign < 0)

        def sift(span: tuple[int, int]) -> tuple[IntArray, int]:
            pairs, reached = tree.sift(*span, _WORK_PER_TASK, per_vertex * LEAF_SIZE)
            return self._among_pairs(wanted, pairs), reached

        starts = range(0, self.vertex_count, _POINTS_PER_TASK)
        spans = [(start, min(start + _POINTS_PER_TASK, self.vertex_count)) for start in starts]
        while spans:
            unfinished = []
            for (_, stop), (edge_ids, reached) in zip(spans, in_parallel(sift, spans), strict=True):
                yield edge_ids
                unfinished += [(reached, stop)] * (reached < stop)
            spans = unfinished

    def _by_products(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        """In many dimensions, where boxes rule out nothing, one matrix product does.

        In any order of summation, |u|² + |v|² - 2uv is off by less than (d + 6) / 2^52 times
        |u|² + |v|², the rounding of the centred points included. Twice that is allowed for.
        """
        if (floors := self._cost_floors(wanted)) is None:
            return iter(())
        points, height, width = self.centred, _PRODUCT_ROWS, _PRODUCT_COLUMNS
        error = (points.shape[1] + 6) * 2.0**-51
        squares: FloatArray = np.einsum("ij,ij->i", points, points) * (1 - wanted.sign * error)

        def sift(corner: tuple[int, int]) -> IntArray:
            row, column = corner
            products = points[row : row + height] @ points[column : column + width].T
            pairs = sift_products(wanted.test, floors, products, squares, row, column)
            return self._among_pairs(wanted, pairs)

        rows = range(0, len(points), height)
        return in_parallel(sift, [(r, c) for r in rows for c in range(r, len(points), width)])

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
