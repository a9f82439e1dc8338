"""Make a graph from a NetworkX or an igraph one."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from numbers import Number
from operator import itemgetter
from typing import Any

import numpy as np

from ..arrays import FloatArray, IntArray
from ..columns.names import weight_candidates
from ..errors import InputError
from ..graphs.graph import EdgeList
from ..graphs.labels import checked_labels, find_vertices
from ..python_values import is_number_type, plain, shown
from .rows import edge_list, edge_name, warn_of_unused

Attributes = Mapping[Any, Sequence[Any]]
"""For each name, a value for every vertex. None stands for no value."""


def from_networkx(network: Any, weight: Hashable | None) -> EdgeList:
    """Vertices and edges keep the order of ``network.nodes`` and ``network.edges``."""
    _refuse_directed(network)
    labels = checked_labels(list(network), len(network))
    with_keys = {"keys": True} if network.is_multigraph() else {}
    # Given the view itself, list() would ask for its length, which takes a pass of its own.
    rows = list(iter(network.edges(data=_attribute_name(weight), **with_keys)))
    mentions = list(chain.from_iterable(map(itemgetter(0, 1), rows)))
    endpoints = find_vertices(labels, mentions, lambda index: f"edge {index // 2}").reshape(-1, 2)
    graph = _weighted(labels, endpoints, list(map(itemgetter(-1), rows)), weight)
    if weight is None and rows and rows[0][-1] is None:
        _mention_unused(chain.from_iterable(data.items() for *_, data in network.edges(data=True)))
    if with_keys:
        graph = replace(graph, keys=list(map(itemgetter(2), rows)))
    graph = replace(graph, name=str(network.name)) if network.name else graph
    nodes = list(network.nodes.values())
    names = dict.fromkeys(chain.from_iterable(nodes))
    if not names:
        return graph
    return _with_attributes(graph, {name: [node.get(name) for node in nodes] for name in names})


def from_igraph(network: Any, weight: Hashable | None) -> EdgeList:
    """Vertices and edges keep their indices. The attribute "name" gives the labels."""
    _refuse_directed(network)
    attributes = {name: network.vs[name] for name in network.vs.attributes()}
    names = attributes.pop("name", None)
    if names is not None and None in names:
        raise InputError(f"vertex {names.index(None)} has no name, though the graph uses names")
    mentions = chain.from_iterable(network.get_edgelist())
    endpoints = np.fromiter(mentions, np.int64, 2 * network.ecount()).reshape(-1, 2)
    name = _attribute_name(weight)
    values = network.es[name] if name in network.es.attributes() else [None] * len(endpoints)
    graph = _weighted(checked_labels(names, network.vcount()), endpoints, values, weight)
    if weight is None and values and values[0] is None:
        columns = (zip(repeat(name), network.es[name]) for name in network.es.attributes())
        _mention_unused(chain.from_iterable(columns))
    return _with_attributes(graph, attributes)


def _refuse_directed(network: Any) -> None:
    if network.is_directed():
        raise InputError("graph is directed, and matchings need an undirected one: convert it")


def _attribute_name(weight: Hashable | None) -> Hashable:
    return "weight" if weight is None or weight is False else weight


def _weighted(
    labels: Sequence[Hashable], endpoints: IntArray, values: list[Any], weight: Hashable | None
) -> EdgeList:
    """Every edge has the weight attribute, or none does and it was not asked for."""
    if weight is False:
        return edge_list(labels, endpoints, None)
    types = set(map(type, values))
    if type(None) not in types:
        return edge_list(labels, endpoints, values)
    name = shown(_attribute_name(weight))
    if len(types) > 1:
        edge = next(index for index, value in enumerate(values) if value is None)
        raise InputError(
            f"{edge_name(labels, endpoints, edge)} has no attribute {name}, though other edges do"
        )
    if weight is not None:
        raise InputError(f"weight={name}: no edge has that attribute")
    return edge_list(labels, endpoints, None)


def _mention_unused(attributes: Iterable[tuple[Hashable, object]]) -> None:
    """Given each name and value on the edges of a network without weights."""
    kinds = dict.fromkeys((name, type(value)) for name, value in attributes)
    names = list({name: None for name, k in kinds if is_number_type(k)})
    if likely := weight_candidates(list(map(str, names))):
        warn_of_unused([names[position] for position in likely], "attribute")


def _with_attributes(graph: EdgeList, attributes: Attributes) -> EdgeList:
    data = {name: _simple_values(graph.labels, values) for name, values in attributes.items()}
    return replace(
        graph,
        vertex_data={name: values for name, values in data.items() if values},
        coordinates=_coordinates(attributes),
    )


def _simple_values(labels: Iterable[Hashable], values: Sequence[Any]) -> dict[Hashable, object]:
    """Only numbers and text are kept: other objects may be mutable, or may not pickle."""
    pairs = zip(labels, values, strict=True)
    return {label: plain(value) for label, value in pairs if isinstance(value, Number | str)}


def _coordinates(attributes: Attributes) -> FloatArray | None:
    """From "pos", or "x" and "y". They only serve drawing, so unusable ones are no error."""
    pairs = zip(attributes.get("x", ()), attributes.get("y", ()), strict=False)
    try:
        points = np.array(attributes.get("pos") or list(pairs), dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    usable = points.ndim == 2 and points.shape[1] >= 2 and np.isfinite(points).all()
    return points if usable else None
