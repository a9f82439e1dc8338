"""Hand a solution to other libraries."""

from typing import Any

import numpy as np

from ..arrays import IntArray
from ..errors import InputError
from ..graphs.graph import Graph
from ..python_values import is_from, shown


def to_networkx(graph: Graph, edge_ids: IntArray, original: Any) -> Any:
    import networkx

    edges = graph.named_edges(edge_ids)
    if original is None:
        is_multi = getattr(graph, "keys", None) is not None
        is_multi |= len(set(map(frozenset, edges))) < len(edges)
        solution: Any = networkx.MultiGraph() if is_multi else networkx.Graph()
        numbers = zip(graph.values(edge_ids), edge_ids.tolist(), strict=True)
        data = [{"weight": weight, "id": edge_id} for weight, edge_id in numbers]
    else:
        _require_edges(original, edges)
        solution = networkx.create_empty_copy(original)
        data = [original.get_edge_data(*edge) for edge in edges]
    solution.add_nodes_from(graph.labels)
    solution.add_edges_from((*edge, own) for edge, own in zip(edges, data, strict=True))
    return solution


def _require_edges(original: Any, edges: tuple[Any, ...]) -> None:
    if not is_from(original, "networkx", "Graph"):
        raise InputError(f"original must be a NetworkX graph, not {type(original).__name__}")
    for edge in edges:
        if len(edge) != 2 + original.is_multigraph() or not original.has_edge(*edge):
            fault = f"it has no edge {shown(edge)}"
            raise InputError(f"original is not the graph that was solved: {fault}")


def to_pandas(graph: Graph, edge_ids: IntArray) -> Any:
    import pandas

    edges = graph.named_edges(edge_ids)
    names = ("source", "target", "key")[: 2 + (getattr(graph, "keys", None) is not None)]
    columns = {name: [edge[place] for edge in edges] for place, name in enumerate(names)}
    return pandas.DataFrame(
        columns | {"weight": graph.values(edge_ids)}, pandas.Index(edge_ids, name="id")
    )


def to_scipy(graph: Graph, edge_ids: IntArray) -> Any:
    from scipy.sparse import csr_array

    ends, weights = graph.ends(edge_ids), np.array(graph.values(edge_ids))
    if weights.dtype == object:  # SciPy holds no fractions, decimals or huge integers.
        weights = weights.astype(np.float64)
    mirrored = ends[:, 0] != ends[:, 1]
    rows, columns = np.concatenate([ends, ends[mirrored, ::-1]]).T
    shape = (graph.vertex_count, graph.vertex_count)
    return csr_array((np.append(weights, weights[mirrored]), (rows, columns)), shape=shape)


def to_igraph(graph: Graph, edge_ids: IntArray) -> Any:
    import igraph

    return igraph.Graph(
        n=graph.vertex_count,
        edges=graph.ends(edge_ids).tolist(),
        vertex_attrs={"name": list(graph.labels)},
        edge_attrs={"weight": graph.values(edge_ids), "id": edge_ids.tolist()},
    )
