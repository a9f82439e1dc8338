"""NetworkX's matching functions, for ``backend="trifree"``.

Raising ``NotImplementedError`` declines a call. NetworkX then uses its own code, unless the caller
has named this backend.
"""

from collections.abc import Hashable, Mapping, Sequence
from itertools import count
from numbers import Integral
from typing import Any, cast

import networkx as nx
import numpy as np

from .api import solve
from .certificate.duals import Exact
from .cost_scaling import cheapest_edges
from .errors import InputError
from .python_values import plain
from .weights.scaling import scale_weights

_LEAST_EDGES = 40  # With fewer, NetworkX's own code is as quick.
_LIGHTEST, _HEAVIEST = 1, -1

Edge = tuple[Hashable, Hashable]


def max_weight_matching(G: Any, maxcardinality: bool = False, weight: Any = "weight") -> set[Edge]:
    _forget_conversion(G)
    cardinality = "max" if maxcardinality else None
    return set(_best_edges(G, weight, _HEAVIEST, b=1, cardinality=cardinality) or ())


def min_weight_matching(G: Any, weight: Any = "weight") -> set[Edge]:
    _forget_conversion(G)
    return set(_best_edges(G, weight, _LIGHTEST, b=1, cardinality="max") or ())


def k_factor(G: Any, k: Any, matching_weight: Any = "weight") -> Any:
    """The heaviest one, as NetworkX's reduction to a matching gives."""
    _forget_conversion(G)
    if not isinstance(k, Integral) or k < 0 or nx.number_of_selfloops(G):
        raise NotImplementedError("trifree takes a whole k of at least 0, and no loops")
    if any(degree < k for _, degree in G.degree):
        raise nx.NetworkXUnfeasible("Graph contains a vertex with degree less than k")
    if (edges := _best_edges(G, matching_weight, _HEAVIEST, b=int(k), factor=True)) is None:
        raise nx.NetworkXUnfeasible("Cannot find k-factor because no perfect matching exists")
    factor = nx.create_empty_copy(G)
    factor.add_edges_from((u, v, G[u][v]) for u, v in edges)
    return factor


def eulerize(G: Any) -> Any:
    """The edges to double are a least T-join of the vertices of odd degree.

    That is a factor with the graph's own degrees, where loops take up two units at a time for free.
    """
    _forget_conversion(G)
    if not len(G):
        raise nx.NetworkXPointlessConcept("Cannot Eulerize null graph")
    if not nx.is_connected(G):
        raise nx.NetworkXError("G is not connected")
    nodes, degrees = list(G), np.array([degree for _, degree in G.degree])
    numbers, loops = dict(zip(nodes, count())), np.repeat(np.arange(len(G)), degrees // 2)
    rows = [(numbers[u], numbers[v], 1) for u, v in G.edges()] + [(v, v, 0) for v in loops.tolist()]
    join = solve(rows, degrees, factor=True, maximize=False, triangles=None)
    doubled = nx.MultiGraph(G)
    doubled.add_edges_from((nodes[u], nodes[v]) for u, v in cast(Any, join.edges) if u != v)
    return doubled


def _best_edges(G: Any, weight: Any, sign: int, **constraints: Any) -> list[Edge] | None:
    """The edges of least weight times ``sign``, with the graph's own node objects.

    Loops are left out, and a missing weight counts as 1.
    """
    numbers = {node: number for number, node in enumerate(G)}
    rows = [row for row in G.edges(data=True) if numbers[row[0]] != numbers[row[1]]]
    ends = np.array([(numbers[u], numbers[v]) for u, v, _ in rows], np.int64).reshape(-1, 2)
    try:
        costs = sign * _as_integers([data.get(weight, 1) for _, _, data in rows])
        edge_ids = cheapest_edges(len(numbers), ends, costs, **constraints)
    except InputError as error:
        raise NotImplementedError(f"trifree cannot take these weights: {error}") from None
    return None if edge_ids is None else [rows[edge][:2] for edge in edge_ids.tolist()]


def _as_integers(weights: list[Any]) -> Exact:
    """Integers in the same proportions, with every digit of each float."""
    weights = [int(x) if isinstance(x, bool | np.bool_) else x for x in weights]
    scaled = scale_weights(weights, lambda edge: f"edge {edge}")
    if not scaled.unit.rounded:
        return scaled.multiples
    if not all(issubclass(kind, int | float | np.number) for kind in {*map(type, weights)}):
        raise InputError("their fractions have no short common denominator")
    ratios = [plain(weight).as_integer_ratio() for weight in weights]
    # All denominators are powers of two.
    common = max(denominator for _, denominator in ratios)
    return np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)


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
