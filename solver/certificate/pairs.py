"""List the edges that may have a low reduced cost, by the fastest pass that suits the graph.

The reduced cost of an edge uv that the duals do not name is its cost less ``reach(u) + reach(v)``,
plus twice the multipliers of the cuts around both. A pass may let too many edges through, but never
too few.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import FloatArray, IntArray
from ..arrays.parallel import in_parallel
from ..graphs.biadjacency import Biadjacency
from ..graphs.boxes import LEAF_SIZE
from ..graphs.complete import Complete
from ..graphs.graph import Graph
from ..graphs.points import Points
from ..graphs.size_table import DROPPED_BITS
from .duals import Exact
from .nesting import Nesting
from .sieve import BoxTree, Floors, Sieve, sift_products

_BLOCK = 1 << 18
_TILE, _COLUMNS = 128, 2048
_PRODUCT_ROWS = 512
_POINTS_PER_TASK, _WORK_PER_TASK = 1024 * LEAF_SIZE, 1 << 22
_SIEVE_BITS = 60


class LowEdges:
    """Finds the edges whose reduced cost may be under a margin.

    Args:
        cost_per_weight: The sign of the problem times the scale of the duals; 0 for a ray.
    """

    def __init__(
        self,
        graph: Graph,
        cost_per_weight: int,
        reach: Exact,
        nestings: Sequence[Nesting],
        margin: int,
    ) -> None:
        self._graph, self._cost_per_weight = graph, cost_per_weight
        self._sign = -1 if cost_per_weight < 0 else 1
        # Leaving out the other families' cuts only lowers a reduced cost.
        nesting = max(nestings or [Nesting.empty(len(reach))], key=lambda n: len(n.multipliers))
        largest = abs(cost_per_weight) * (graph.weight_ceiling + 1)
        largest = max(largest, abs(margin), int(np.abs(reach).max()), int(nesting.cover.max()))
        # Numbers too large for the sieve lose their last bits, each on the safe side.
        self._shift = max(largest.bit_length() - _SIEVE_BITS, 0)
        self._dtype = object if self._shift or reach.dtype == object else np.int64
        self._reach, self._margin = -self._shortened(-reach), -(-margin >> self._shift)
        around, least = self._shortened(nesting.cover), self._shortened(nesting.least)
        self._sieve = Sieve(self._reach, nesting.places, around, least, self._margin)

    def blocks(self, per_vertex: int = 0) -> Iterator[IntArray]:
        """Distinct edge ids, after each bounded piece of work.

        With ``per_vertex``, a pass by tree gives only about so many for each vertex,
        and some of them twice.
        """
        graph = self._graph
        if isinstance(graph, Points) and graph.norm is not None:
            least_costs = self._costs(self._sign * graph.floors_by_size[self._sign][1])
            if least_costs.min() >= 2 * self._reach.max() + self._margin:
                return iter(())  # So it is with the trivial duals of a run that is stopped at once.
            floors = Floors(least_costs, graph.floors_by_size[self._sign][0], DROPPED_BITS)
            if graph.suits_products:
                return self._by_products(graph, floors)
            return self._by_tree(graph, floors, graph.norm, per_vertex)
        if isinstance(graph, Complete):
            return self._by_tiles(graph)
        if isinstance(graph, Biadjacency):
            return self._by_rows(graph)
        return in_parallel(self._among_listed, range(0, graph.edge_count, _BLOCK))

    def _among_listed(self, start: int) -> IntArray:
        graph = self._graph
        edge_ids = np.arange(start, min(start + _BLOCK, graph.edge_count))
        return edge_ids[
            self._sieve.passes(graph.ends(edge_ids), self._costs(graph.weights(edge_ids)))
        ]

    def _among_pairs(self, graph: Complete, pairs: IntArray) -> IntArray:
        costs = self._costs(graph.pair_weights(pairs[:, 0], pairs[:, 1]))
        return graph.edge_ids(*pairs[self._sieve.passes(pairs, costs)].T)

    def _by_tree(
        self, graph: Points, floors: Floors, norm: int, per_vertex: int
    ) -> Iterator[IntArray]:
        """For points in few dimensions: a pair of boxes is ruled out as a whole."""
        order = graph.spatial_order
        tree = BoxTree(self._sieve, floors, graph.boxes, LEAF_SIZE, norm, self._sign < 0)

        def sift(span: tuple[int, int]) -> tuple[IntArray, int]:
            pairs, reached = tree.sift(*span, _WORK_PER_TASK, per_vertex * LEAF_SIZE)
            return self._among_pairs(graph, pairs), reached

        starts = range(0, len(order), _POINTS_PER_TASK)
        spans = [(start, min(start + _POINTS_PER_TASK, len(order))) for start in starts]
        while spans:
            unfinished = []
            for (_, stop), (edge_ids, reached) in zip(spans, in_parallel(sift, spans), strict=True):
                yield edge_ids
                unfinished += [(reached, stop)] * (reached < stop)
            spans = unfinished

    def _by_products(self, graph: Points, floors: Floors) -> Iterator[IntArray]:
        """For points in many dimensions, where boxes rule out nothing: one matrix product does.

        In any order of summation, |u|² + |v|² - 2uv is off by less than (d + 6) / 2^52 times
        |u|² + |v|², the rounding of the centred points included. Twice that is allowed for.
        """
        points = graph.centred
        error = (points.shape[1] + 6) * 2.0**-51
        squares: FloatArray = np.einsum("ij,ij->i", points, points) * (1 - self._sign * error)

        def sift(corner: tuple[int, int]) -> IntArray:
            row, column = corner
            products = points[row : row + _PRODUCT_ROWS] @ points[column : column + _COLUMNS].T
            pairs = sift_products(self._sieve, floors, products, squares, row, column)
            return self._among_pairs(graph, pairs)

        rows = range(0, len(points), _PRODUCT_ROWS)
        return in_parallel(sift, [(r, c) for r in rows for c in range(r, len(points), _COLUMNS)])

    def _by_tiles(self, graph: Complete) -> Iterator[IntArray]:
        """For any complete graph: each tile of vertices is compared with all later ones."""
        order = graph.spatial_order
        for start in range(0, len(order), _TILE):
            tile, ranks = order[start : start + _TILE], np.arange(start, len(order))
            if (floors := graph.weight_floors(tile, order[start:], self._sign)) is not None:
                reach = self._reach[tile].max() + self._reach[order[start:]]
                ranks = ranks[self._costs(self._sign * floors) < reach + self._margin]
            for first in range(0, max(len(ranks), 1), _COLUMNS):
                later = ranks[first : first + _COLUMNS]
                heads = order[later]
                costs = self._costs(graph.pair_weights(tile[:, None], heads))
                close = costs - self._reach[tile, None] < self._reach[heads] + self._margin
                rows, columns = np.nonzero(close & (start + np.arange(len(tile))[:, None] < later))
                pairs = np.column_stack([tile[rows], heads[columns]])
                yield graph.edge_ids(*pairs[self._sieve.passes(pairs, costs[rows, columns])].T)

    def _by_rows(self, graph: Biadjacency) -> Iterator[IntArray]:
        """For a table: every cell is looked at, some rows at a time."""
        width = graph.column_count
        step, weights = max(_BLOCK // width, 1), graph.multiples.reshape(graph.row_count, width)
        allowances = self._reach[graph.row_count :] + self._margin

        def sift(start: int) -> IntArray:
            costs = self._costs(weights[start : start + step])
            costs -= self._reach[start : start + len(costs), None]
            return start * width + np.flatnonzero(costs < allowances)

        return in_parallel(sift, range(0, graph.row_count, step))

    def _costs(self, weights: IntArray) -> IntArray:
        return self._shortened(np.multiply(weights, self._cost_per_weight, dtype=self._dtype))

    def _shortened(self, values: Exact) -> IntArray:
        """Rounded down."""
        shortened = values.astype(object) >> self._shift if self._shift else values
        return shortened.astype(np.int64, copy=False)
