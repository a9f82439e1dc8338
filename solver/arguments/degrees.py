"""Read the arguments that limit degrees and count edges."""

from collections.abc import Hashable, Iterable, Mapping, Set, Sized
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import IntArray, first_true, without
from ..degree_limits import DegreeLimits
from ..errors import InputError
from ..graphs.graph import EdgeList, Graph
from ..graphs.labels import checked_labels, look_up
from ..limits import MAX_VERTICES, check_count
from ..python_values import HUGE, Column, Place, as_column, is_from, shown, whole_numbers

_FORMS = "a whole number, a mapping by label, a sequence or the name of a vertex attribute"


def read_constraints(
    graph: Graph, b: object, min_degree: object, factor: bool, cardinality: object
) -> tuple[Graph, DegreeLimits]:
    """The graph with any vertices that only the limits name, and the limits within that graph."""
    graph, upper = _Limits("b", HUGE).read(graph, b)
    graph, lower = _Limits("min_degree", 0).read(graph, min_degree)
    if len(upper) < len(lower):
        upper = _Limits("b", HUGE).read(graph, b)[1]
    if (vertex := first_true(lower > upper)) is not None:
        raise InputError(
            f"min_degree {lower[vertex]} is above b = {upper[vertex]} "
            f"at vertex {shown(graph.labels[vertex])}"
        )
    if factor and b is None:
        raise InputError("factor=True makes each degree equal b, so b cannot be None")
    is_factor = factor or bool(lower.any() and (lower == upper).all())
    constraints = DegreeLimits(upper if factor else lower, upper, is_factor, _count(cardinality))
    return graph, constraints.within(graph.degrees())


def wants_most_edges(cardinality: object) -> bool:
    return isinstance(cardinality, str) and cardinality == "max"


def _count(cardinality: object) -> int | None:
    if cardinality is None or wants_most_edges(cardinality):
        return None
    return int(whole_numbers([cardinality], lambda _: 'cardinality, unless it is "max",')[0])


@dataclass(frozen=True)
class _Limits:
    """Reads an argument that has a value for each vertex.

    Attributes:
        no_limit: What None stands for. If it is 0, a mapping may also leave vertices out.
    """

    name: str
    no_limit: int

    def read(self, graph: Graph, given: Any) -> tuple[Graph, IntArray]:
        if isinstance(given, str):
            given = self._attribute(graph, given)
        if isinstance(given, Mapping):
            return self._arrange(graph, list(given), list(given.values()))
        if is_from(given, "pandas", "Series"):
            return self._arrange(graph, list(given.index), given.to_numpy())
        if isinstance(given, np.ndarray) and given.ndim == 0:
            given = given.item()
        if not isinstance(given, Iterable):
            return graph, np.full(
                graph.vertex_count, self._numbers([given], lambda _: self.name)[0]
            )
        if isinstance(given, Set):
            raise InputError(f"{self.name} must be {_FORMS}, not a set")
        if isinstance(given, Sized):
            check_count(len(given), MAX_VERTICES, f"vertices in {self.name}")
        return self._arrange(graph, None, as_column(given, self.name, _FORMS))

    def _numbers(self, values: Column, place: Place) -> IntArray:
        if isinstance(values, list):
            values = [self.no_limit if value is None else value for value in values]
        return whole_numbers(values, place)

    def _attribute(self, graph: Graph, attribute: str) -> Mapping[Hashable, object]:
        if attribute not in graph.vertex_data and graph.vertex_count > 0:
            known = ", ".join(map(shown, graph.vertex_data)) or "none"
            raise InputError(
                f"{self.name}={shown(attribute)} names no vertex attribute; the graph has {known}"
            )
        return graph.vertex_data.get(attribute, {})

    def _arrange(
        self, graph: Graph, keys: list[Any] | None, values: Column
    ) -> tuple[Graph, IntArray]:
        """Put the values in vertex order.

        Without keys, position i is for the vertex labelled i. The i-th vertex would be a guess.
        """
        names, is_sequence = checked_labels(keys, len(values)), keys is None
        positions = look_up(names, graph.labels, lambda _: self.name)
        if (self.no_limit or is_sequence) and (vertex := first_true(positions < 0)) is not None:
            fault = f"{self.name} has no value for vertex {shown(graph.labels[vertex])}"
            if is_sequence:
                fault += (
                    f": a sequence of length {len(values)} is for the vertices labelled 0, 1, ... "
                    f"below {len(values)}; for other labels pass a mapping"
                )
            raise InputError(fault)
        numbers = self._numbers(values, lambda i: f"{self.name} of vertex {shown(names[i])}")
        extra = without(np.arange(len(names)), positions[positions >= 0])
        if len(extra):
            graph = self._with_vertices(graph, [names[index] for index in extra.tolist()])
        return graph, np.append(numbers, self.no_limit)[np.concatenate([positions, extra])]

    def _with_vertices(self, graph: Graph, labels: list[Hashable]) -> Graph:
        if not isinstance(graph, EdgeList) or graph.row_count is not None:
            kind = "complete" if graph.row_count is None else "two-sided"
            raise InputError(
                f"{self.name} names vertex {shown(labels[0])}, which the {kind} graph does not have"
            )
        check_count(graph.vertex_count + len(labels), MAX_VERTICES, "vertices")
        # The new vertices have no place to be drawn at.
        return replace(graph, labels=[*graph.labels, *labels], coordinates=None)
