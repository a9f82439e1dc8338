"""NetworkX's matching functions, for ``backend="trifree"``.

Raising ``NotImplementedError`` declines a call. NetworkX then uses its own code, unless the caller
has named this backend.
"""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from .api import solve
from .errors import InputError
from .graphs.rows import edge_list

_LEAST_EDGES = 40  # With fewer, NetworkX's own code is as quick.

Edge = tuple[Hashable, Hashable]


def max_weight_matching(G: Any, maxcardinality: bool = False, weight: Any = "weight") -> set[Edge]:
    return set(_best_edges(G, weight, 1, cardinality="max" if maxcardinality else None) or ())


def min_weight_matching(G: Any, weight: Any = "weight") -> set[Edge]:
    return set(_best_edges(G, weight, 1, cardinality="max", maximize=False) or ())


def k_factor(G: Any, k: Any, matching_weight: Any = "weight") -> Any:
    """The heaviest one, as NetworkX's reduction to a matching gives."""
    _forget_conversion(G)
    if not isinstance(k, Integral) or k < 0 or nx.number_of_selfloops(G):
        raise NotImplementedError("trifree takes a whole k of at least 0, and no loops")
    if any(degree < k for _, degree in G.degree):
        raise nx.NetworkXUnfeasible("Graph contains a vertex with degree less than k")
    if (edges := _best_edges(G, matching_weight, int(k), factor=True)) is None:
        raise nx.NetworkXUnfeasible("Cannot find k-factor because no perfect matching exists")
    factor = nx.create_empty_copy(G)
    factor.add_edges_from((u, v, G[u][v]) for u, v in edges)
    return factor


def _best_edges(G: Any, weight: Any, b: int, **problem: Any) -> list[Edge] | None:
    """With the graph's own node objects. Loops are left out, and a missing weight counts as 1."""
    _forget_conversion(G)
    numbers = {node: number for number, node in enumerate(G)}
    rows = [row for row in G.edges(data=True) if numbers[row[0]] != numbers[row[1]]]
    ends = np.array([(numbers[u], numbers[v]) for u, v, _ in rows], np.int64).reshape(-1, 2)
    weights = [data.get(weight, 1) for _, _, data in rows]
    try:
        graph = edge_list(range(len(numbers)), ends, weights)
        if graph.unit.rounded and not any(isinstance(w, float | np.floating) for w in weights):
            raise NotImplementedError("trifree would have to round these exact weights")
        result = solve(graph, b, triangles=None, **problem)
    except InputError as error:
        raise NotImplementedError(f"trifree cannot take these weights: {error}") from None
    if not result.certified:
        raise NotImplementedError(f"trifree could not prove its answer: {result.reason}")
    return None if result.weight is None else [rows[edge][:2] for edge in result.edge_ids]


def _forget_conversion(G: Any) -> None:
    """Nothing was converted, so NetworkX need not keep it, nor warn that it may be stale."""
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("trifree", None)


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    graph = args[0] if args else kwargs["G"]
    return graph.number_of_edges() >= _LEAST_EDGES or "the graph is too small to gain"


def convert_from_nx(graph: Any, *args: object, **options: object) -> Any:
    """The graph itself. It is read at each call, so a changed weight is never missed."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result
