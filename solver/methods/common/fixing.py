"""Fix the edges that the duals decide, and split what is left into independent parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trifree.reductions.patterns import PATTERN_EDGES

from ...arrays import BoolArray, IntArray, component_labels, no_ids
from ...arrays.lookup import among, distinct, find, groups_by_label, totals, without
from ...certificate.bound import Prices
from ...certificate.duals import Exact
from ...graphs.graph import EdgeList
from ...problem import Problem
from ...results.state import SolveState


@dataclass(frozen=True)
class Fixing:
    """Sorted ids of the edges still open, and of those that are chosen. All others are out."""

    free: IntArray
    chosen: IntArray

    @staticmethod
    def within(edge_ids: IntArray, problem: Problem) -> "Fixing":
        """Choose only the required edges, and leave out all but the given ones."""
        return Fixing(without(problem.usable(edge_ids), problem.required), problem.required)

    def allows(self, solution: IntArray) -> bool:
        others = without(solution, self.chosen)
        return bool(among(self.chosen, solution).all() and among(others, self.free).all())


@dataclass(frozen=True)
class Part:
    """A problem of its own, whose edge ``i`` is ``edge_ids[i]`` of the whole."""

    problem: Problem
    edge_ids: IntArray

    @cached_property
    def required_cost(self) -> int:
        return self.problem.cost(self.problem.required)


def fix_edges(state: SolveState, ceiling: int | None = None) -> Fixing:
    """Reduced-cost fixing: what holds in every solution that costs at most ``ceiling``.

    The default ceiling is the best solution's cost. Required edges are among the chosen. With no
    duals or no ceiling, nothing else is fixed.
    """
    fixing = fix_to_few_edges(state, math.inf, ceiling)
    assert fixing is not None
    return fixing


def fix_to_few_edges(state: SolveState, most: float, ceiling: int | None = None) -> Fixing | None:
    """As ``fix_edges``, but None if that leaves more than ``most`` edges of a complete graph."""
    problem, duals = state.problem, state.duals
    limit = state.best_cost if ceiling is None else ceiling
    most = math.inf if isinstance(problem.graph, EdgeList) else most
    if duals is None or limit == math.inf:
        count = problem.graph.edge_count
        return None if count > most else Fixing.within(np.arange(count), problem)
    margin = int((limit - state.checked_bound) * duals.scale)
    prices = Prices(problem, duals)
    without_edge, with_edge = _triangle_surcharges(prices)
    free_parts, chosen_parts = [no_ids()], [problem.required]
    for edge_ids in map(problem.usable, prices.edge_blocks(margin + 1)):
        state.tick()
        left_out, chosen = prices.edge_terms(edge_ids)
        least = np.minimum(left_out, chosen)
        must = left_out - least + totals(duals.triangles.ravel(), without_edge, edge_ids) > margin
        may = chosen - least + totals(duals.triangles.ravel(), with_edge, edge_ids) <= margin
        chosen_parts.append(edge_ids[must])
        free_parts.append(edge_ids[may])
        if (most := most - len(free_parts[-1])) < 0:
            return None
    chosen = distinct(*chosen_parts)
    return Fixing(without(distinct(*free_parts), chosen), chosen)


def _triangle_surcharges(prices: Prices) -> tuple[Exact, Exact]:
    """How much each triangle's term rises when one of its edges is left out, or chosen."""
    terms = prices.pattern_terms()
    terms = terms - terms.min(axis=1, keepdims=True)
    without_edge, with_edge = (
        np.column_stack([terms[:, holds == is_in].min(axis=1) for holds in PATTERN_EDGES.T]).ravel()
        for is_in in (0, 1)
    )
    return without_edge, with_edge


def components(problem: Problem, fixing: Fixing, least_edges: int = 0) -> Iterator[Part]:
    """Independent parts, the smallest first. Components are batched up to ``least_edges``.

    A solution of the whole is ``fixing.chosen`` with a solution of each part. A part holds the
    chosen edges between its vertices as required edges, since triangles may use them. The
    chosen edges must keep within b and hold no forbidden triangle.
    """
    graph = problem.graph
    free = _without_closing_edges(problem, fixing)
    labels = component_labels(graph.vertex_count, graph.ends(free))
    used = problem.degrees_in(fixing.chosen)
    unsettled = (problem.degrees_in(free) > 0) | (used < problem.constraints.lower)
    if (cardinality := problem.constraints.cardinality) is not None:
        labels = np.zeros_like(labels)  # The sink joins all vertices.
        unsettled[:1] |= len(fixing.chosen) != cardinality
    batches = _batches(labels, unsettled, labels[graph.ends(free)[:, 0]], least_edges)

    edge_ids = distinct(free, fixing.chosen)
    tails, heads = batches[graph.ends(edge_ids)].T
    count = int(batches.max(initial=-1)) + 1
    edge_batches = np.where(tails == heads, tails, -1)
    edge_groups, vertex_groups = (groups_by_label(of, count) for of in (edge_batches, batches))
    is_chosen = among(edge_ids, fixing.chosen)
    triangle_groups = _listed_triangles(problem, edge_ids, edge_batches, count)
    for edges, vertices, triangles in zip(edge_groups, vertex_groups, triangle_groups, strict=True):
        ids, required = edge_ids[edges], np.flatnonzero(is_chosen[edges])
        ends = np.searchsorted(vertices, graph.ends(ids))
        subgraph = EdgeList(
            labels=range(len(vertices)), endpoints=ends, multiples=graph.weights(ids)
        )
        used_outside = used[vertices] - np.bincount(ends[required].ravel(), minlength=len(vertices))
        chosen_outside = len(fixing.chosen) - len(required)
        constraints = problem.constraints.of_part(vertices, used_outside, chosen_outside)
        rows = None if triangles is None else np.searchsorted(ids, triangles)
        part = replace(
            problem,
            graph=subgraph,
            constraints=constraints.within(subgraph.degrees()),
            triangles=rows,
            required=required,
            forbidden=no_ids(),
        )
        yield Part(part, ids)


def _without_closing_edges(problem: Problem, fixing: Fixing) -> IntArray:
    """The free edges that close no triangle with two chosen ones; so no triangle spans parts."""
    closing = [no_ids()]
    for triangles in problem.forbidden_blocks(distinct(fixing.free, fixing.chosen)):
        closing.append(triangles[among(triangles, fixing.chosen).sum(axis=1) == 2].ravel())
    return without(fixing.free, np.concatenate(closing))


def _batches(
    labels: IntArray, unsettled: BoolArray, edge_labels: IntArray, least_edges: int
) -> IntArray:
    """The number of each vertex's batch; -1 for a vertex with nothing left to decide."""
    sizes = np.bincount(edge_labels, minlength=len(labels))
    numbers = distinct(labels[unsettled])
    numbers = numbers[np.argsort(sizes[numbers], kind="stable")]
    filled = (np.cumsum(sizes[numbers]) - sizes[numbers]) // max(least_edges, 1)
    opens = (np.diff(filled, prepend=-1) > 0) | (sizes[numbers] >= least_edges)
    batch_of = np.full(len(labels), -1)
    batch_of[numbers] = np.cumsum(opens) - 1
    return np.where(unsettled, batch_of[labels], -1)


def _listed_triangles(
    problem: Problem, edge_ids: IntArray, edge_batches: IntArray, count: int
) -> Sequence[IntArray | None]:
    if problem.triangles is None:
        return [None] * count
    batches = np.append(edge_batches, -1)[find(edge_ids, problem.triangles)]
    within = np.where((batches == batches[:, :1]).all(axis=1), batches[:, 0], -1)
    return [problem.triangles[rows] for rows in groups_by_label(within, count)]
