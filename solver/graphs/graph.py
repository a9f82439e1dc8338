"""What the solver needs to know of a graph, whether its edges are listed or implied."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, FloatArray, IntArray, in_parallel, no_ids
from ..arrays.loops import exact_sum, largest_magnitude, least_at_ends
from ..columns.reading import Reading
from ..errors import InputError
from ..python_values import is_from
from ..weights.capping import Capping, Remainder
from ..weights.unit import Number, Unit
from .edge_filter import EdgeFilter

EXTRA_NEIGHBOURS = 6
"""A core has b + this many edges at a vertex. Fewer cost rounds of pricing; more slow each one."""

EDGES_PER_BLOCK = 1 << 16

Excludes = Callable[[IntArray], BoolArray] | None
"""Tells which edges may not be used; None if all may."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph(ABC):
    """An undirected weighted graph, as ``read`` and the ``from_*`` functions return it.

    Vertices are numbered by their place in ``labels``, and edges from 0.

    Attributes:
        labels: The user's name for each vertex.
        name: What a picture calls the graph, such as the name of its file.
        unit: What the integer weights are multiples of.
        required: Ids of the edges that the source itself requires.
        coordinates: Where to draw each vertex, if that is known.
        holds_distances: Whether the source says that the weights are distances.
        row_count: In a two-sided graph, the number of vertices on the first side. They come first.
        vertex_data: Named values by label, which ``b`` may refer to.
        absent: For each edge id, whether there is no such edge. None if all are there.
        merged_into: For each edge id, the edge that it names: itself, or the row that it mirrors.
            None if no rows were merged.
        reading: How a file or a pandas table was read; None for other input.
    """

    is_listed: ClassVar[bool] = True
    """Whether the edges are stored one by one, so that a list of them all is affordable."""

    labels: Sequence[Hashable]
    name: str | None = None
    unit: Unit = field(default_factory=Unit)
    required: IntArray = field(default_factory=no_ids)
    coordinates: FloatArray | None = None
    holds_distances: bool = False
    row_count: int | None = None
    vertex_data: Mapping[str, Mapping[Hashable, object]] = field(default_factory=dict)
    absent: BoolArray | None = None
    merged_into: IntArray | None = None
    reading: Reading | None = None

    @property
    def vertex_count(self) -> int:
        return len(self.labels)

    @property
    @abstractmethod
    def edge_count(self) -> int: ...

    @cached_property
    @abstractmethod
    def weight_ceiling(self) -> int:
        """No weight exceeds this many units in magnitude."""

    @abstractmethod
    def degrees(self) -> IntArray:
        """The degree of each vertex. A loop counts twice."""

    @abstractmethod
    def ends(self, edge_ids: IntArray) -> IntArray:
        """The two vertices of each edge, along a new last axis."""

    @abstractmethod
    def weights(self, edge_ids: IntArray) -> IntArray:
        """The weight of each edge, in units."""

    @cached_property
    @abstractmethod
    def weight_range(self) -> tuple[float, float]:
        """An interval around 0 that holds every weight as the user gave it."""

    @cached_property
    def present_count(self) -> int:
        """The number of edges, less those that have an id but are absent."""
        return self.edge_count - (0 if self.absent is None else int(np.count_nonzero(self.absent)))

    def present_edges(self) -> IntArray:
        edge_ids = np.arange(self.edge_count)
        return edge_ids[~self.lacks(edge_ids)]

    def lacks(self, edge_ids: IntArray) -> BoolArray:
        """Which ids are those of absent edges, such as a matrix's infinite cells."""
        return np.zeros(edge_ids.shape, bool) if self.absent is None else self.absent[edge_ids]

    def promising_edges(
        self, wanted: IntArray, sign: int, excludes: Excludes
    ) -> Iterator[IntArray]:
        """Blocks with about so many edges at each vertex, of low ``sign * weight``."""
        edge_ids = np.arange(self.edge_count)
        usable = edge_ids if excludes is None else edge_ids[~excludes(edge_ids)]
        yield self.cheapest_among(usable, wanted, sign)

    def cheapest_among(self, edge_ids: IntArray, wanted: IntArray, sign: int) -> IntArray:
        """Those of the edges that are among so many cheapest at one of their ends."""
        costs = (sign * self.weights(edge_ids)).astype(np.float64)
        return edge_ids[least_at_ends(self.ends(edge_ids), costs, wanted)]

    def quick_tour(self) -> IntArray:
        """The edges of a cycle through all vertices, if it takes no search; else none."""
        return no_ids()

    def low_edges(self, wanted: EdgeFilter) -> Iterator[IntArray]:
        """All edges that pass a filter, each once, in a block for each bounded piece of work."""

        def sift(start: int) -> IntArray:
            edge_ids = np.arange(start, min(start + EDGES_PER_BLOCK, self.edge_count))
            return edge_ids[wanted.passes(self.ends(edge_ids), self.weights(edge_ids))]

        return in_parallel(sift, range(0, self.edge_count, EDGES_PER_BLOCK))

    def by_side(self, row_value: Any, column_value: Any) -> dict[Hashable, Any]:
        """Values for the rows of a two-sided graph and for its columns, as ``b`` or ``min_degree``.

        Each is one number for its whole side, a list or an array in the side's order, or a mapping
        or a pandas Series by label. For ``b``, None is no limit.
        """
        if self.row_count is None:
            raise InputError(
                "the graph has no two sides: use from_biadjacency, or read it with row and column"
            )
        rows, columns = self.labels[: self.row_count], self.labels[self.row_count :]
        return _for_side(rows, row_value, "rows") | _for_side(columns, column_value, "columns")

    def unweighted(self) -> "Graph":
        """The same graph with weights of 1."""
        return self.weighted_by_ends(np.zeros(self.vertex_count, np.int8), base=1)

    @abstractmethod
    def weighted_by_ends(self, marks: NDArray[np.int8], base: int = 0) -> "Graph":
        """The same graph, in which an edge weighs ``base`` plus the marks, 0 or 1, of its ends."""

    def as_rounded(self) -> "Graph":
        """The same graph, with any real distances rounded even if they are whole."""
        return self

    def rescaled(self, rule: Capping | Remainder) -> "Graph":
        """The same graph with its weights rounded anew. Its unit must be a rounded one."""
        raise NotImplementedError

    def values(self, edge_ids: IntArray) -> list[Number]:
        """The weight of each edge as the user gave it."""
        multiples = self.weights(edge_ids).tolist()
        if self.unit == Unit():
            return list(multiples)
        return [self.unit.value(multiple) for multiple in multiples]

    def total(self, edge_ids: IntArray) -> Number:
        """The weight of an edge set in the user's terms, before any rounding."""
        if self.unit.rounded:
            return math.fsum(self.values(edge_ids))
        return self.unit.value(exact_sum(self.weights(edge_ids)))

    def named_edges(self, edge_ids: IntArray) -> tuple[tuple[Hashable, ...], ...]:
        """Edges as pairs of labels."""
        columns: list[Any] = [column.data for column in self.ends(edge_ids).T]
        if self.labels != range(self.vertex_count):
            columns = [map(self.labels.__getitem__, column) for column in columns]
        return (*zip(*columns, strict=True),)  # Twice as fast as tuple(), which keeps resizing.

    def __repr__(self) -> str:
        return f"<trifree.Graph: {self.vertex_count} vertices, {self.present_count} edges>"


def _for_side(labels: Sequence[Hashable], given: Any, side: str) -> dict[Hashable, Any]:
    if isinstance(given, Mapping) or is_from(given, "pandas", "Series"):
        if (values := dict(given.items())).keys() != set(labels) or len(given) != len(labels):
            raise InputError(f"the values for the {side} must have their labels, or be a list")
        return values
    if not np.iterable(given) or isinstance(given, str):
        return dict.fromkeys(labels, given)
    if isinstance(given, Set) or len(given := list(given)) != len(labels):
        raise InputError(f"the {side} need one value, or a list of {len(labels)} in their order")
    return dict(zip(labels, given, strict=True))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StoredGraph(Graph):
    """A graph that keeps its weights in an array.

    Attributes:
        multiples: The weight of each edge in units, in any integer type.
        unrounded: The weights as given, kept only when the unit rounds them.
        float_errors: The sign of each of those less its true weight, if any was no float.
    """

    multiples: NDArray[Any]
    unrounded: NDArray[Any] | None = None
    float_errors: NDArray[np.int8] | None = None

    @cached_property
    def weight_ceiling(self) -> int:
        return largest_magnitude(self.multiples)

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        weights = self.multiples if self.unrounded is None else self.unrounded
        step = float(self.unit.step) if self.unrounded is None else 1.0
        return step * float(weights.min(initial=0)), step * float(weights.max(initial=0))

    def rescaled(self, rule: Capping | Remainder) -> Graph:
        assert self.unrounded is not None
        weights = self.unrounded.astype(float)
        multiples = safe = rule.multiples(weights)
        if self.float_errors is not None:
            cheaper = np.nextafter(weights, -rule.sign * np.inf)
            safe = rule.multiples(np.where(self.float_errors == rule.sign, cheaper, weights))
        if isinstance(rule, Remainder):
            return replace(self, unit=Unit.of(rule), multiples=safe)
        # Certificates state costs in these multiples, so it is the bound that makes the allowance.
        return replace(
            self, unit=Unit.of(rule, int((multiples != safe).sum())), multiples=multiples
        )

    def weights(self, edge_ids: IntArray) -> IntArray:
        return self.multiples[edge_ids].astype(np.int64, copy=False)

    def values(self, edge_ids: IntArray) -> list[Number]:
        if self.unrounded is None:
            return super().values(edge_ids)
        return list(self.unrounded[edge_ids].tolist())

    def _reweighted(self, multiples: NDArray[Any]) -> Graph:
        return replace(
            self, multiples=multiples, unit=Unit(), unrounded=None, holds_distances=False
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EdgeList(StoredGraph):
    """A graph whose edges are listed. An edge's id is its row.

    Attributes:
        endpoints: The vertices (m, 2) of each edge, in any integer type.
        keys: The key of each edge of a NetworkX multigraph.
    """

    endpoints: NDArray[Any]
    keys: Sequence[Hashable] | Mapping[int, Hashable] | None = None

    @property
    def edge_count(self) -> int:
        return len(self.endpoints)

    def weighted_by_ends(self, marks: NDArray[np.int8], base: int = 0) -> Graph:
        return self._reweighted(base + marks[self.endpoints[:, 0]] + marks[self.endpoints[:, 1]])

    def numbered_as(self, edge_ids: IntArray, endpoints: IntArray) -> "EdgeList":
        """The same edges, under these ids in a longer list whose other edges are absent."""

        def spread(values: Any) -> Any:
            longer = np.zeros_like(values, shape=len(endpoints))
            longer[edge_ids] = values
            return longer

        arrays = {name: vars(self)[name] for name in ("multiples", "unrounded", "float_errors")}
        arrays = {name: spread(values) for name, values in arrays.items() if values is not None}
        return replace(self, endpoints=endpoints, absent=~spread(edge_ids >= 0), **arrays)

    def degrees(self) -> IntArray:
        return self._degrees

    @cached_property
    def _degrees(self) -> IntArray:
        return np.bincount(self.endpoints.ravel(), minlength=self.vertex_count)

    def ends(self, edge_ids: IntArray) -> IntArray:
        return self.endpoints.take(edge_ids, axis=0).astype(np.int64, copy=False)

    def named_edges(self, edge_ids: IntArray) -> tuple[tuple[Hashable, ...], ...]:
        pairs = super().named_edges(edge_ids)
        if self.keys is None:
            return pairs
        keys = map(self.keys.__getitem__, edge_ids.tolist())
        return tuple((*pair, key) for pair, key in zip(pairs, keys, strict=True))
