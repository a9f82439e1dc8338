"""Say in words which problem is being solved, and what came of it."""

from argparse import Namespace

from ..graphs.graph import Graph
from ..results.result import Result
from .terminal import printable

_EDGES_SHOWN = 12


def describe_problem(arguments: Namespace) -> str:
    """Such as "the heaviest set of edges with at most 2 at each vertex and no triangle"."""
    extreme = "lightest" if arguments.minimize else "heaviest"
    relation = "exactly" if arguments.factor else "at most"
    degree = arguments.b if arguments.b.isdecimal() else f"b (from {arguments.b})"
    triangles = {"all": " and no triangle", "none": ", triangles allowed"}.get(
        arguments.triangles.lower(), f" and no triangle of {arguments.triangles}"
    )
    return f"the {extreme} set of edges with {relation} {degree} at each vertex{triangles}"


def describe_graph(graph: Graph) -> str:
    vertices = f"{graph.vertex_count:,} {'vertex' if graph.vertex_count == 1 else 'vertices'}"
    edges = f"{graph.edge_count:,} {'edge' if graph.edge_count == 1 else 'edges'}"
    fixed = f", {len(graph.required):,} of them required" if len(graph.required) else ""
    return f"{vertices}, {edges}{fixed}"


def hint(graph: Graph, arguments: Namespace) -> str | None:
    if not graph.holds_distances or (arguments.factor and arguments.minimize):
        return None
    return "the weights are distances; for the shortest cycles through all, use --factor --minimize"


def summary(result: Result) -> str:
    """The result's own summary, after its edges if they are few."""
    if not 0 < len(result.edges) <= _EDGES_SHOWN:
        return str(result)
    edges = ", ".join(f"{source} - {target}" for source, target in result.edges)
    return f"{'edges':<10} {printable(edges)}\n{result}"
