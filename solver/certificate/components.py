"""Split what a fixing leaves into independent problems."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import IntArray, among, find, no_ids, no_triangles
from ..arrays.lookup import component_labels, distinct, groups_by_label, without
from ..graphs.graph import EdgeList
from ..problem import Problem
from ..side_rows import PartRows
from .fixing import Fixing


@dataclass(frozen=True)
class Part:
    """A problem of its own, whose edge ``i`` is ``edge_ids[i]`` of the whole."""

    problem: Problem
    edge_ids: IntArray

    @cached_property
    def required_cost(self) -> int:
        return self.problem.cost(self.problem.required)


class Components:
    """The components of the free edges. Each is named by its lowest vertex.

    A solution of the whole is the chosen edges with a solution of each component, provided that
    the chosen edges keep within b and hold no forbidden cycle. So that no short cycle can span
    components, the chosen edges on one join them as free edges do.

    Attributes:
        closed: The forbidden triangles with two chosen edges. The third is out, so that no
            triangle spans components.
        free: The free edges that this leaves.
        name_at: The name of each vertex's component; -1 if nothing is left to decide there.
        names: Those of all components, in ascending order.
    """

    def __init__(self, problem: Problem, fixing: Fixing) -> None:
        self._problem, self._chosen = problem, fixing.chosen
        blocks = problem.triangle_blocks(distinct(fixing.free, fixing.chosen))
        closed = (block[among(block, fixing.chosen).sum(axis=1) == 2] for block in blocks)
        self.closed = np.vstack([no_triangles(), *closed])
        self.free = without(fixing.free, self.closed)
        self._used = problem.degrees_in(fixing.chosen)
        links = np.concatenate([self.free, problem.on_short_cycles(fixing.chosen, self.free)])
        labels = component_labels(problem.graph.vertex_count, problem.graph.ends(links))
        is_open = among(labels, labels[problem.graph.ends(self.free)])
        is_open |= self._used < problem.degrees.lower
        if (cardinality := problem.degrees.cardinality) is not None:
            labels = np.zeros_like(labels)  # The sink joins all vertices.
            is_open[:1] |= len(fixing.chosen) != cardinality
        lowest = np.full(len(labels), len(labels))
        np.minimum.at(lowest, labels[is_open], np.flatnonzero(is_open))
        self.name_at = np.where(is_open, lowest[labels], -1)
        self.names = distinct(self.name_at[is_open])

    def total(self, parts: Sequence[Part], bounds: Sequence[int | float]) -> int | float:
        """The whole's bound, from those of parts that hold all components."""
        if math.inf in bounds:
            return math.inf
        # A part's required edges are among the chosen, which count once.
        outside = self._problem.cost(self._chosen) - sum(part.required_cost for part in parts)
        return outside + sum(bounds)

    def parts(self, groups: Sequence[IntArray]) -> Iterator[Part]:
        """A problem for each group of components' names.

        It holds the chosen edges between its vertices as required edges, since triangles may use
        them. Side constraints tie all components together, so only a part that has all keeps them.
        """
        problem, graph, count = self._problem, self._problem.graph, len(groups)
        group_of = np.full(graph.vertex_count + 1, -1)
        sizes = np.array([len(group) for group in groups], dtype=np.int64)
        group_of[np.concatenate([no_ids(), *groups])] = np.repeat(np.arange(count), sizes)
        of_vertex = group_of[self.name_at]
        edge_ids = distinct(self.free, self._chosen)
        tails, heads = of_vertex[graph.ends(edge_ids)].T
        of_edge = np.where(tails == heads, tails, -1)
        is_chosen = among(edge_ids, self._chosen)
        for edges, vertices, triangles in zip(
            groups_by_label(of_edge, count),
            groups_by_label(of_vertex, count),
            _listed_triangles(problem, edge_ids, of_edge, count),
            strict=True,
        ):
            ids, side = edge_ids[edges], None
            if problem.side is not None and sizes[0] == len(self.names):
                side = PartRows(problem.side, ids, without(self._chosen, ids))
            part = self._part(vertices, ids, np.flatnonzero(is_chosen[edges]), triangles)
            yield Part(replace(part, side=side), ids)

    def _part(
        self, vertices: IntArray, ids: IntArray, required: IntArray, triangles: IntArray | None
    ) -> Problem:
        problem, graph = self._problem, self._problem.graph
        ends = np.searchsorted(vertices, graph.ends(ids))
        subgraph = EdgeList(
            labels=range(len(vertices)), endpoints=ends, multiples=graph.weights(ids)
        )
        used_inside = np.bincount(ends[required].ravel(), minlength=len(vertices))
        constraints = problem.degrees.of_part(
            vertices, self._used[vertices] - used_inside, len(self._chosen) - len(required)
        )
        return replace(
            problem,
            graph=subgraph,
            degrees=constraints.within(subgraph.degrees()),
            triangles=None if triangles is None else np.searchsorted(ids, triangles),
            required=required,
            forbidden_edges=no_ids(),
        )


def _listed_triangles(
    problem: Problem, edge_ids: IntArray, edge_groups: IntArray, count: int
) -> Sequence[IntArray | None]:
    if problem.triangles is None:
        return [None] * count
    groups = np.append(edge_groups, -1)[find(edge_ids, problem.triangles)]
    within = np.where((groups == groups[:, :1]).all(axis=1), groups[:, 0], -1)
    return [problem.triangles[rows] for rows in groups_by_label(within, count)]
