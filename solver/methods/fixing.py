"""Fix the edges that the duals decide, and split what is left into independent parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trifree.certificate.bound import Prices
from trifree.certificate.duals import Exact
from trifree.graphs.graph import EdgeList
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.reductions.arrays import BoolArray, IntArray, no_ids
from trifree.reductions.components import component_labels
from trifree.reductions.lookup import among, distinct, find, totals, without
from trifree.reductions.patterns import PATTERN_EDGES


@dataclass(frozen=True)
class Fixing:
    """Sorted ids of the edges still open, and of those that are chosen. All others are out."""

    free: IntArray
    chosen: IntArray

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


def fix_edges(search: Search, ceiling: int | None = None) -> Fixing:
    """What holds in every solution that costs at most ``ceiling``: by default, the best one's.

    The problem's required edges are among the chosen. With no duals or no ceiling, nothing else
    is fixed.
    """
    problem, duals = search.problem, search.duals
    limit = search.best_cost if ceiling is None else ceiling
    if duals is None or limit == math.inf:
        free = without(np.arange(problem.graph.edge_count), problem.required)
        return Fixing(free, problem.required)
    margin = int((limit - search.proved) * duals.scale)
    prices = Prices(problem, duals)
    without_edge, with_edge = _triangle_penalties(prices)
    free_parts, chosen_parts = [no_ids()], [problem.required]
    for edge_ids in prices.edge_blocks(margin + 1):
        search.tick()
        left_out, chosen = prices.edge_terms(edge_ids)
        least = np.minimum(left_out, chosen)
        must = left_out - least + totals(duals.triangles.ravel(), without_edge, edge_ids) > margin
        may = chosen - least + totals(duals.triangles.ravel(), with_edge, edge_ids) <= margin
        chosen_parts.append(edge_ids[must])
        free_parts.append(edge_ids[may])
    chosen = distinct(*chosen_parts)
    return Fixing(without(distinct(*free_parts), chosen), chosen)


def leaves_few_edges(search: Search, most: int) -> bool:
    """Whether ``fix_edges`` would have to list no more than about ``most`` edges."""
    graph, duals = search.problem.graph, search.duals
    if isinstance(graph, EdgeList) or graph.edge_count <= most:
        return True
    if duals is None or search.best is None:
        return False
    margin = int((search.best_cost - search.proved) * duals.scale)
    prices = Prices(search.problem, duals)
    for edge_ids in prices.edge_blocks(margin + 1):
        search.tick()
        left_out, chosen = prices.edge_terms(edge_ids)
        most -= int(np.count_nonzero(chosen - left_out <= margin))
        if most < 0:
            return False
    return True


def _triangle_penalties(prices: Prices) -> tuple[Exact, Exact]:
    """How much each triangle's term rises when one of its edges is left out, or chosen."""
    terms = prices.pattern_terms()
    terms = terms - terms.min(axis=1, keepdims=True)
    without_edge, with_edge = (
        np.column_stack([terms[:, holds == state].min(axis=1) for holds in PATTERN_EDGES.T]).ravel()
        for state in (0, 1)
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
    spare = problem.b - problem.degrees(fixing.chosen)
    unsettled = (problem.degrees(free) > 0) | (problem.factor & (spare > 0))
    batches = _batches(labels, unsettled, labels[graph.ends(free)[:, 0]], least_edges)

    edge_ids = distinct(free, fixing.chosen)
    tails, heads = batches[graph.ends(edge_ids)].T
    count = int(batches.max(initial=-1)) + 1
    edge_batches = np.where(tails == heads, tails, -1)
    edge_groups, vertex_groups = _groups(edge_batches, count), _groups(batches, count)
    is_chosen = among(edge_ids, fixing.chosen)
    triangle_groups = _listed_triangles(problem, edge_ids, edge_batches, count)
    for edges, vertices, triangles in zip(edge_groups, vertex_groups, triangle_groups, strict=True):
        ids, required = edge_ids[edges], np.flatnonzero(is_chosen[edges])
        ends = np.searchsorted(vertices, graph.ends(ids))
        subgraph = EdgeList(
            labels=range(len(vertices)), endpoints=ends, multiples=graph.weights(ids)
        )
        b = spare[vertices] + np.bincount(ends[required].ravel(), minlength=len(vertices))
        rows = None if triangles is None else np.searchsorted(ids, triangles)
        b = np.minimum(b, subgraph.degrees() + problem.factor)
        yield Part(replace(problem, graph=subgraph, b=b, triangles=rows, required=required), ids)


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
    roots = distinct(labels[unsettled])
    roots = roots[np.argsort(sizes[roots], kind="stable")]
    filled = (np.cumsum(sizes[roots]) - sizes[roots]) // max(least_edges, 1)
    opens = (np.diff(filled, prepend=-1) > 0) | (sizes[roots] >= least_edges)
    batch_of_root = np.full(len(labels), -1)
    batch_of_root[roots] = np.cumsum(opens) - 1
    return batch_of_root[labels]


def _groups(batches: IntArray, count: int) -> list[IntArray]:
    """The positions in each of the batches 0 to count - 1."""
    order = np.argsort(batches, kind="stable")
    return np.split(order, np.searchsorted(batches[order], np.arange(count)))[1:]


def _listed_triangles(
    problem: Problem, edge_ids: IntArray, edge_batches: IntArray, count: int
) -> Sequence[IntArray | None]:
    if problem.triangles is None:
        return [None] * count
    batches = np.append(edge_batches, -1)[find(edge_ids, problem.triangles)]
    within = np.where((batches == batches[:, :1]).all(axis=1), batches[:, 0], -1)
    return [problem.triangles[rows] for rows in _groups(within, count)]
