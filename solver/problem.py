"""A validated problem, in the one form that every method and the checker see."""

import copy
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from trifree.reductions.patterns import are_triangles

from .arrays import BoolArray, IntArray, Tick, among, exact_sum, no_ids, no_triangles
from .arrays.lookup import distinct, within
from .degree_limits import DegreeLimits
from .graphs.copies import EdgeIndex
from .graphs.cycles import closing_cycles, lie_on_cycles, triangle_blocks
from .graphs.graph import EDGES_PER_BLOCK, Graph
from .set_rows import SetRows, most_edges_among
from .side_rows import SideRows
from .weights.capping import Capping, Remainder
from .weights.unit import Number

_MOST_NAMED = 12
_NEGLIGIBLE_GAP = 1e-6
"""The most that rounding may leave open in an optimum, as a share of its weights' absolute sum."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Choose edges of least total cost, where cost is weight, negated when maximising.

    Attributes:
        graph: The user's graph.
        degrees: The limits on the degrees.
        side: The user's own constraints; None if there are none and no ``lazy``.
        triangles: The forbidden triangles as distinct sorted rows of edge ids; None for all.
        girth: Cycles of fewer edges are *short*, and forbidden. It is 0 if all are triangles.
        stated_girth: The user's argument.
        required: The sorted, distinct ids of the edges that every solution holds.
        forbidden_edges: The same for those that none holds, beside the graph's absent ones.
        wants_most_edges: Whether only the solutions of the greatest cardinality count. A method
            gets that cardinality among the degrees' limits.
        maximize: Whether the user wants the greatest weight.
    """

    graph: Graph
    degrees: DegreeLimits
    side: SideRows | None = None
    triangles: IntArray | None
    girth: int = 0
    stated_girth: int | None = None
    required: IntArray = field(default_factory=no_ids)
    forbidden_edges: IntArray = field(default_factory=no_ids)
    wants_most_edges: bool = False
    maximize: bool

    @property
    def sign(self) -> int:
        """Cost is weight times this."""
        return -1 if self.maximize else 1

    @property
    def usable_count(self) -> int:
        """The number of edges that are neither forbidden nor absent."""
        return self.graph.present_count - len(self.forbidden_edges)

    @property
    def stated_cardinality(self) -> int | str | None:
        return "max" if self.wants_most_edges else self.degrees.cardinality

    @cached_property
    def may_crowd(self) -> bool:
        """Whether an edge set within the degrees can hold forbidden triangles that overlap."""
        may_overlap = self.triangles is None or len(distinct(self.triangles)) < self.triangles.size
        return may_overlap and bool(self.degrees.upper.max(initial=0) > 2)

    @property
    def excludes_any(self) -> bool:
        return self.usable_count < self.graph.edge_count

    def excludes(self, edge_ids: IntArray) -> BoolArray:
        """Which edges are forbidden or absent."""
        return among(edge_ids, self.forbidden_edges) | self.graph.lacks(edge_ids)

    def usable(self, edge_ids: IntArray) -> IntArray:
        return edge_ids[~self.excludes(edge_ids)] if self.excludes_any else edge_ids

    def usable_blocks(self) -> Iterator[IntArray]:
        """All usable edges, a block at a time, as a complete graph has too many to list."""
        for start in range(0, count := self.graph.edge_count, EDGES_PER_BLOCK):
            yield self.usable(np.arange(start, min(start + EDGES_PER_BLOCK, count)))

    def edges_at(self, is_marked: BoolArray) -> Iterator[IntArray]:
        """The usable edges at some vertices, in blocks. One between two of them may come twice."""
        graph, vertices = self.graph, np.arange(len(is_marked))
        if graph.is_listed or int(is_marked.sum()) * len(vertices) >= graph.edge_count:
            for edge_ids in self.usable_blocks():
                yield edge_ids[is_marked[graph.ends(edge_ids)].any(axis=1)]
            return
        for vertex in vertices[is_marked]:
            edge_ids, starts, counts = EdgeIndex(graph).copies(0 * vertices + vertex, vertices)
            yield self.usable(edge_ids[starts[counts > 0]])

    def with_fixed(self, required: IntArray, forbidden: IntArray) -> "Problem":
        """The problem with more edges required, and more forbidden."""
        forbidden = distinct(self.forbidden_edges, forbidden)
        return replace(self, required=distinct(self.required, required), forbidden_edges=forbidden)

    def with_only(self, triangles: IntArray) -> "Problem":
        """The problem with no other triangles, no girth and no side rows."""
        return replace(self, triangles=np.sort(triangles, axis=1), girth=0, side=None)

    def without_callback(self) -> "Problem":
        """The problem with the rows that ``lazy`` has added so far, in a form that pickles."""
        if self.side is None:
            return self
        side = copy.copy(self.side)
        side.lazy = None
        return replace(self, side=side)

    def with_cardinality(self, cardinality: int | None) -> "Problem":
        return replace(self, degrees=replace(self.degrees, cardinality=cardinality))

    def counting(self, *, maximize: bool) -> "Problem":
        """The problem of the most edges, or the fewest."""
        return replace(
            self.with_cardinality(None), graph=self.graph.unweighted(), maximize=maximize
        )

    def costs(self, edge_ids: IntArray) -> IntArray:
        return self.sign * self.graph.weights(edge_ids)

    def cost(self, edge_ids: IntArray) -> int:
        """The total cost of an edge set, summed without overflow."""
        return self.sign * exact_sum(self.graph.weights(edge_ids))

    @property
    def largest_gain(self) -> float:
        """No edge improves a total by more than this, in the user's weights."""
        lowest, highest = self.graph.weight_range
        return highest if self.maximize else -lowest

    def rescaled(self, rule: Capping | Remainder) -> "Problem":
        return replace(self, graph=self.graph.rescaled(rule))

    def remainder(self, capping: Capping) -> "Problem | None":
        """The problem of what a capping leaves of the costs; None if none of that is negative."""
        gain = self.largest_gain
        return self.rescaled(Remainder(capping, gain)) if gain > capping.cap else None

    def weight_bound(self, least_cost: int) -> Number:
        """A lower bound on cost as a bound on the user's weights, allowing for their rounding."""
        unit = self.graph.unit
        if not unit.rounded:
            return unit.value(self.sign * least_cost)
        steps = least_cost - unit.overstatement(self.degrees.most_edges)
        if steps < 0 and self.largest_gain == 0:
            return 0.0
        bound = float(unit.value(self.sign * steps))
        overshoots = self.sign * Fraction(bound) > steps * unit.step
        return math.nextafter(bound, -self.sign * math.inf) if overshoots else bound

    def rounding_is_negligible(self, solution: IntArray, least_cost: int | None = None) -> bool:
        """Whether a solution may be called optimal, given a bound: by default its own cost."""
        if not self.graph.unit.rounded:
            return True
        weights = [float(weight) for weight in self.graph.values(solution)]
        bound = self.weight_bound(self.cost(solution) if least_cost is None else least_cost)
        gap = abs(math.fsum(weights) - float(bound))
        return gap <= _NEGLIGIBLE_GAP * math.fsum(map(abs, weights))

    def degrees_in(self, edge_ids: IntArray) -> IntArray:
        """The degree that an edge set gives each vertex."""
        return np.bincount(self.graph.ends(edge_ids).ravel(), minlength=self.graph.vertex_count)

    def triangle_blocks(self, edge_ids: IntArray) -> Iterator[IntArray]:
        """The forbidden triangles within a set of edges as sorted rows, a block at a time."""
        if self.triangles is not None:
            yield self.triangles[within(self.triangles, edge_ids)]
            return
        for block in triangle_blocks(self.graph.ends(edge_ids)):
            yield np.sort(edge_ids[block], axis=1)

    def forbidden_triangles(
        self, edge_ids: IntArray, enough: float = math.inf, tick: Tick = lambda: None
    ) -> IntArray:
        """The forbidden triangles within a set of edges. Beyond ``enough``, some may be missing."""
        blocks = [no_triangles()]
        for block in self.triangle_blocks(edge_ids):
            tick()
            blocks.append(block)
            if (enough := enough - len(block)) < 0:
                break
        return np.concatenate(blocks)

    def cheapest_first(self, triangles: IntArray) -> IntArray:
        return triangles[np.argsort(self.costs(triangles).sum(axis=1), kind="stable")]

    def best_kept_first(self, edge_ids: IntArray) -> IntArray:
        """The required edges, and then the others by rising cost."""
        return edge_ids[np.lexsort((self.costs(edge_ids), ~among(edge_ids, self.required)))]

    def forbids(self, triples: IntArray) -> BoolArray:
        """Which rows of three edge ids are forbidden triangles."""
        if self.triangles is None:
            return are_triangles(self.graph.ends(triples))
        candidates = self.triangles[among(self.triangles[:, 0], triples)]
        listed = set(map(tuple, candidates.tolist()))
        rows = np.sort(triples, axis=1).tolist()
        return np.array([tuple(row) in listed for row in rows], dtype=bool)

    def short_cycles(self, edge_ids: IntArray) -> SetRows:
        """Some within a set of edges; none only if there are none.

        Each starts with its costliest edge that is not required. Without those, none is left.
        """
        if not self.girth:
            return SetRows()
        edge_ids = self.best_kept_first(edge_ids)
        return SetRows(*closing_cycles(self.graph.ends(edge_ids), self.girth)).named_by(edge_ids)

    def short_cycle_fault(self, cycle: IntArray) -> str:
        edges = f"{self.graph.named_edges(cycle[:_MOST_NAMED])!r}"
        more = " and others" * (len(cycle) > _MOST_NAMED)
        return (
            f"edges {edges}{more} are a cycle of {len(cycle)}, but the girth is {self.stated_girth}"
        )

    def on_short_cycles(self, edge_ids: IntArray, others: IntArray) -> IntArray:
        """Those of the edges that lie on a short cycle of themselves and the others."""
        if not self.girth:
            return no_ids()
        ends = self.graph.ends(np.concatenate([edge_ids, others]))
        return edge_ids[lie_on_cycles(ends, self.girth, len(edge_ids))]

    def rows_around(self, cycles: SetRows, edge_ids: IntArray) -> SetRows:
        """The distinct rows of all these edges on the cycles' vertex sets."""
        members, ends = distinct(self.ends_by_row(cycles)), self.graph.ends(edge_ids)
        return SetRows.induced(members, self.graph.vertex_count, ends).named_by(edge_ids).distinct()

    def are_triangles(self, rows: SetRows) -> BoolArray:
        is_triangle: BoolArray = rows.sizes == 3
        if self.girth:  # Else no other row of three edges has a limit below that.
            is_triangle[is_triangle] = are_triangles(self.graph.ends(rows[is_triangle].triples))
        return is_triangle

    def limits(self, rows: SetRows) -> IntArray:
        """The most edges that a solution has in each row, given that the checker accepts it."""
        return most_edges_among(self.vertex_counts(rows), self.girth)

    def vertex_counts(self, rows: SetRows) -> IntArray:
        owners = distinct(self.ends_by_row(rows)) // max(self.graph.vertex_count, 1)
        return np.bincount(owners, minlength=len(rows))

    def ends_by_row(self, rows: SetRows) -> IntArray:
        """The ends of ``rows.edges`` in a graph that has a copy of all vertices for each row."""
        return self.graph.ends(rows.edges) + self.graph.vertex_count * rows.owners[:, None]

    def allowed_triangles(self, rows: SetRows) -> Iterator[IntArray]:
        """The triangles within a row that are not forbidden, as places in ``rows.edges``."""
        if self.triangles is not None:
            ends = self.ends_by_row(rows)
            for block in triangle_blocks(np.searchsorted(distinct(ends), ends)):
                yield block[~self.forbids(rows.edges[block])]
