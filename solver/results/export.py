"""Hand a solution to other libraries."""

from typing import Any

from ..arrays import IntArray
from ..graphs.graph import Graph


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
