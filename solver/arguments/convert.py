"""Take whatever the user calls a graph."""

from collections.abc import Hashable, Mapping
from os import PathLike

from ..conversion.networks import from_igraph, from_networkx
from ..conversion.rows import from_rows
from ..conversion.sparse import from_sparse
from ..errors import InputError
from ..formats.frames import from_frame
from ..graphs.graph import Graph
from ..graphs.solution_graph import SolutionGraph
from ..python_values import as_column, is_from, plain, shown


def as_graph(graph: object, weight: Hashable | None = None) -> Graph:
    """Validate a graph and copy it into the solver's form.

    Args:
        graph: One of these.

            - A ``Graph``, which is returned as it is.
            - Rows (u, v, weight) or (u, v) with hashable labels, in any iterable or an array.
              Vertices ascend if all labels are whole numbers, and otherwise come in order of
              first appearance. A float array's whole labels come back as ints.
            - A NetworkX ``Graph`` or ``MultiGraph``, or an ``igraph.Graph``.
            - A SciPy sparse adjacency matrix, symmetric or with one triangle only. A stored
              zero is an edge of weight 0.
            - A pandas table with a row for each edge.
        weight: The attribute or column that holds the weights. By default it is "weight", and
            every edge weighs 1 if there is none. False gives weights of 1 to any graph.

    Raises:
        InputError: Naming the edge, vertex or argument at fault.
    """
    if isinstance(graph, SolutionGraph):
        raise InputError(
            "graph is that of a result of solve_many, which has only the chosen edges; "
            "pass the graph that was solved"
        )
    weight = plain(weight)
    if not isinstance(weight, Hashable) or weight is True or callable(weight):
        raise InputError(
            f"weight must name an attribute or a column, or be False, not {shown(weight)}"
        )
    if is_from(graph, "networkx", "Graph"):
        return from_networkx(graph, weight)
    if is_from(graph, "igraph", "Graph"):
        return from_igraph(graph, weight)
    if is_from(graph, "pandas", "DataFrame"):
        return from_frame(graph, weight)
    if weight is not None and weight is not False:
        raise InputError(
            f"weight={shown(weight)}: only NetworkX graphs, igraph graphs and pandas tables "
            "have named weights"
        )
    converted = graph if isinstance(graph, Graph) else _without_attributes(graph, weight is None)
    return converted.unweighted() if weight is False else converted


def _without_attributes(graph: object, weighted: bool) -> Graph:
    if is_from(graph, "scipy.sparse", "sparray", "spmatrix"):
        return from_sparse(graph)
    if isinstance(graph, str | PathLike):
        raise InputError(f"graph is the text {shown(str(graph))}; for a file use trifree.read")
    if isinstance(graph, Mapping):
        raise InputError("graph is a mapping; list its edges as rows (u, v, weight) or (u, v)")
    return from_rows(
        as_column(graph, "graph", "a graph, or rows (u, v, weight) or (u, v)"), weighted
    )
