"""A result's proof in the user's labels and weights: its duals, or the obstacle to any solution."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from trifree.reductions.patterns import corners

from ..arguments import edge_ids_of
from ..arrays import IntArray, among, distinct
from ..certificate.bound import Prices
from ..certificate.certificate import Certificate
from ..certificate.duals import CutFamily
from ..certificate.fixing import rises_of
from ..errors import InputError
from ..graphs.graph import Graph
from ..notes import counted
from ..problem import Problem
from ..set_rows import SetRows, most_edges_among
from ..weights.unit import Number

Labels = tuple[Hashable, ...]


@dataclass(frozen=True)
class Obstacle:
    """All that stands in the way of a solution. What plays no part is empty.

    Attributes:
        barrier: The vertices that cannot take as many edges as the parts need of them, as in the
            theorems of Tutte and Hall.
        parts: The sets of vertices that it cuts off, and whose degrees cannot all be met.
        triangles: The corners of the forbidden triangles that the proof uses.
        constraints: The names of the user's constraints that it uses.
        sets: The vertex sets that cannot hold enough edges without a short cycle or a triangle.
    """

    barrier: Labels = ()
    parts: tuple[Labels, ...] = ()
    triangles: tuple[Labels, ...] = ()
    constraints: tuple[str, ...] = ()
    sets: tuple[Labels, ...] = ()


@dataclass(frozen=True)
class Cause:
    """Why there is no solution: in a sentence, and in full."""

    sentence: str
    obstacle: Obstacle


@dataclass(frozen=True)
class Triangle:
    """A forbidden triangle, with the part of each edge's weight that it takes over."""

    vertices: Labels
    edges: tuple[Labels, ...]
    multipliers: tuple[Number, ...]


@dataclass(frozen=True)
class VertexSet:
    """Some edges among a few vertices, of which no solution has more than ``limit``."""

    vertices: Labels
    edges: tuple[Labels, ...]
    limit: int
    multiplier: Number


class DualSolution:
    """The duals of a certificate. docs/certificates.md derives the bound from them.

    If the certificate is ``capped``, they are for the capped weights, and not for the user's.
    Each attribute is worked out when it is first read.
    """

    def __init__(self, graph: Graph, certificate: Certificate, problem: Problem | None) -> None:
        self._graph, self._duals, self._problem = graph, certificate.duals, problem
        self._bound = certificate.bound or 0
        self._step = Fraction(certificate.step) / certificate.duals.scale
        self._sign, self._girth = -1 if certificate.maximize else 1, certificate.girth

    @cached_property
    def potentials(self) -> dict[Hashable, Number]:
        """One for each vertex."""
        return dict(zip(self._graph.labels, self._weights(self._duals.potentials), strict=True))

    @cached_property
    def cuts(self) -> tuple["Cut", ...]:
        """The parity cuts with a positive multiplier."""
        cuts = []
        for family in self._duals.families:
            triangles = self._duals.triangles[family.triangles]
            for index, multiplier in enumerate(self._weights(self._sign * family.multipliers)):
                if multiplier:
                    cuts.append(Cut(self._graph, triangles, family, index, multiplier))
        return tuple(cuts)

    @cached_property
    def triangles(self) -> tuple[Triangle, ...]:
        graph, rows = self._graph, self._duals.triangles
        edges, shares = map(graph.named_edges, rows), map(self._weights, self._duals.shares)
        return tuple(map(Triangle, named_triangles(graph, rows), edges, shares))

    @cached_property
    def sets(self) -> tuple[VertexSet, ...]:
        """The rows on vertex sets other than triangles. Their multipliers are positive."""
        graph, rows = self._graph, self._duals.sets
        members = named_sets(graph, rows)
        limits = most_edges_among(np.array(list(map(len, members))), self._girth).tolist()
        multipliers = self._weights(self._sign * self._duals.set_multipliers)
        return tuple(
            map(VertexSet, members, map(graph.named_edges, rows.lists()), limits, multipliers)
        )

    @property
    def sink_potential(self) -> Number:
        """The price of a cardinality; 0 without one."""
        return self._weights(np.array([self._duals.sink_potential], object))[0]

    def reduced_costs(self, edges: Any) -> tuple[Number, ...]:
        """For each edge, the least by which using it would worsen the result's ``proved_bound``.

        That is 0 for the edges of a certified optimum, and infinite for a forbidden edge.

        Args:
            edges: Edge ids, or edges as (u, v) or (u, v, key), whether they are chosen or not.
        """
        problem = self._prices.problem
        edge_ids = edge_ids_of(problem.graph, edges, "edges")
        rises = rises_of(self._prices)(edge_ids)[1].astype(object)
        rises[among(edge_ids, problem.required)] = 0
        costs = self._weights(self._sign * np.maximum(rises - self._lead, 0))
        return tuple(np.where(problem.excludes(edge_ids), np.inf, np.array(costs, object)))

    @cached_property
    def _prices(self) -> Prices:
        if self._problem is None:
            raise InputError("a result of solve_many has only its own edges; use solve for this")
        return Prices(self._problem, self._duals)

    @cached_property
    def _lead(self) -> int:
        """How far a tree, or rounding up, has taken the bound beyond that of the duals."""
        return int((self._sign * self._bound - self._prices.bound()) * self._duals.scale)

    def _weights(self, costs: Any) -> tuple[Number, ...]:
        """Floats for float weights. Else they are exact, and fractions where they are not whole."""
        exact = (self._sign * cost * self._step for cost in costs.tolist())
        if self._graph.unit.kind is float:
            return tuple(map(float, exact))
        return tuple(int(value) if value.denominator == 1 else value for value in exact)

    def __repr__(self) -> str:
        sizes = self._graph.vertex_count, len(self.cuts), len(self._duals.triangles)
        counts = list(map(counted, sizes, ("potential", "cut", "triangle")))
        counts += [counted(len(self._duals.sets), "set")] if self._duals.sets else []
        return f"<trifree duals: {', '.join(counts)}>"


class Cut:
    """A parity cut. Its members are listed on demand, as cuts nest thousands deep."""

    def __init__(
        self, graph: Graph, triangles: IntArray, family: CutFamily, index: int, multiplier: Number
    ) -> None:
        self.multiplier = multiplier
        self._graph, self._triangles, self._family, self._index = graph, triangles, family, index

    @property
    def vertices(self) -> Labels:
        """The set S."""
        return named_vertices(self._graph, self._members)

    @property
    def edges(self) -> tuple[Labels, ...]:
        """The set F of edges that leave S. With b(S) and any ``slack``, their number is odd."""
        edge_ids = self._marked[self._marked < self._graph.edge_count]
        return self._graph.named_edges(edge_ids[self._crosses(edge_ids)])

    @property
    def slack(self) -> Labels:
        """The vertices of S whose sink edges belong to F."""
        vertices = np.intersect1d(self._marked - self._graph.edge_count, self._members)
        return named_vertices(self._graph, vertices)

    @property
    def triangles(self) -> tuple[Labels, ...]:
        """The corners of the triangles whose two edges across the cut count as one."""
        return named_triangles(self._graph, self._triangles[self._crosses(self._triangles).any(1)])

    @property
    def _members(self) -> IntArray:
        return np.sort(self._family.vertices[slice(*self._family.ranges[self._index])])

    @property
    def _marked(self) -> IntArray:
        cuts, edge_ids = self._family.flips.T
        return np.setxor1d(self._family.reference, edge_ids[cuts == self._index])

    def _crosses(self, edge_ids: IntArray) -> Any:
        return np.isin(self._graph.ends(edge_ids), self._members).sum(axis=-1) == 1

    def __repr__(self) -> str:
        return f"Cut(vertices={self.vertices}, edges={self.edges}, multiplier={self.multiplier})"


def named_vertices(graph: Graph, vertices: IntArray) -> Labels:
    return tuple(map(graph.labels.__getitem__, vertices.tolist()))


def named_triangles(graph: Graph, triangles: IntArray) -> tuple[Labels, ...]:
    """The corners of rows of three edge ids."""
    if not len(triangles):
        return ()
    vertices = np.sort(corners(graph.ends(triangles)), axis=1)
    return tuple(zip(*(named_vertices(graph, column) for column in vertices.T), strict=True))


def named_sets(graph: Graph, rows: SetRows) -> tuple[Labels, ...]:
    return tuple(named_vertices(graph, distinct(graph.ends(edges))) for edges in rows.lists())
