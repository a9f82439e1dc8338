"""Read the argument ``b``."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set, Sized
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import IntArray, first_true
from ..errors import InputError
from ..graphs.graph import EdgeList, Graph
from ..graphs.inputs import Column, as_column, is_from, shown, whole_numbers
from ..graphs.labels import checked_labels, look_up
from ..limits import MAX_VERTICES, check_count

_FORMS = "a whole number, a mapping by label, a sequence or the name of a vertex attribute"


def read_degrees(graph: Graph, b: Any) -> tuple[Graph, IntArray]:
    """The graph with any vertices that only ``b`` names, and the degree for each vertex."""
    if isinstance(b, str):
        b = _attribute(graph, b)
    if isinstance(b, Mapping):
        return _by_label(graph, list(b), list(b.values()))
    if is_from(b, "pandas", "Series"):
        return _by_label(graph, list(b.index), b.to_numpy())
    if isinstance(b, np.ndarray) and b.ndim == 0:
        b = b.item()
    if not isinstance(b, Iterable):
        return graph, np.full(graph.vertex_count, whole_numbers([b], lambda _: "b")[0])
    if isinstance(b, Set):
        raise InputError(f"b must be {_FORMS}, not a set")
    if isinstance(b, Sized):
        check_count(len(b), MAX_VERTICES, "vertices in b")
    return _by_position(graph, as_column(b, "b", _FORMS))


def _attribute(graph: Graph, name: str) -> Mapping[Hashable, object]:
    if name not in graph.vertex_data and graph.vertex_count > 0:
        known = ", ".join(map(shown, graph.vertex_data)) or "none"
        raise InputError(f"b={shown(name)} names no vertex attribute; the graph has {known}")
    return graph.vertex_data.get(name, {})


def _by_label(graph: Graph, keys: list[Any], values: Column) -> tuple[Graph, IntArray]:
    names = checked_labels(keys, len(keys))
    positions = look_up(names, graph.labels, lambda _: "b")
    if (vertex := first_true(positions < 0)) is not None:
        raise InputError(f"b has no value for vertex {shown(graph.labels[vertex])}")
    return _arrange(graph, names, values, positions)


def _by_position(graph: Graph, values: Column) -> tuple[Graph, IntArray]:
    """Position i is for the vertex labelled i, never for the i-th vertex: that would be a guess."""
    names = range(len(values))
    positions = look_up(names, graph.labels, lambda _: "b")
    if (vertex := first_true(positions < 0)) is not None:
        raise InputError(
            f"b has no value for vertex {shown(graph.labels[vertex])}: a sequence of length "
            f"{len(values)} is for the vertices labelled 0, 1, ... below {len(values)}; "
            "for other labels pass a mapping"
        )
    return _arrange(graph, names, values, positions)


def _arrange(
    graph: Graph, names: Sequence[Hashable], values: Column, positions: IntArray
) -> tuple[Graph, IntArray]:
    """Put the values in vertex order, given where each of the graph's vertices has its own."""
    degrees = whole_numbers(values, lambda index: f"b of vertex {shown(names[index])}")
    unused = np.ones(len(names), dtype=bool)
    unused[positions] = False
    extra = np.flatnonzero(unused)
    if len(extra):
        graph = _with_vertices(graph, [names[index] for index in extra.tolist()])
    return graph, degrees[np.concatenate([positions, extra])]


def _with_vertices(graph: Graph, labels: list[Hashable]) -> Graph:
    if not isinstance(graph, EdgeList):
        raise InputError(
            f"b names vertex {shown(labels[0])}, which the complete graph does not have"
        )
    check_count(graph.vertex_count + len(labels), MAX_VERTICES, "vertices")
    # The new vertices have no place to be drawn at.
    return replace(graph, labels=[*graph.labels, *labels], coordinates=None)
