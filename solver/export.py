"""Hand a solution to other libraries."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from trifree.graphs.graph import Graph
from trifree.reductions.arrays import IntArray


def to_networkx(graph: Graph, edge_ids: IntArray) -> Any:
    import networkx

    edges = graph.named_edges(edge_ids)
    keyed = getattr(graph, "keys", None) is not None
    parallel = len(set(map(frozenset, edges))) < len(edges)
    solution = networkx.MultiGraph() if keyed or parallel else networkx.Graph()
    solution.add_nodes_from(graph.labels)
    solution.add_edges_from(
        (*edge, {"weight": weight, "id": edge_id})
        for edge, weight, edge_id in zip(
            edges, graph.values(edge_ids), edge_ids.tolist(), strict=True
        )
    )
    return solution


def to_igraph(graph: Graph, edge_ids: IntArray) -> Any:
    import igraph

    return igraph.Graph(
        n=graph.vertex_count,
        edges=graph.ends(edge_ids).tolist(),
        vertex_attrs={"name": list(graph.labels)},
        edge_attrs={"weight": graph.values(edge_ids), "id": edge_ids.tolist()},
    )


def json_value(value: object) -> Any:
    """Tuples become lists, exact numbers floats, and whatever else JSON lacks becomes text."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple | list):
        return [json_value(item) for item in value]
    if isinstance(value, dict):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, np.generic):
        return json_value(value.item())
    return float(value) if isinstance(value, Decimal | Fraction) else str(value)
