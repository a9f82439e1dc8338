"""Say in words which problem is being solved, and what came of it."""

import os
from argparse import Namespace

from ..formats.source import name_of
from ..graphs.graph import Graph
from ..notes import counted
from ..results.result import Result
from .parser import by_side
from .terminal import printable

_EDGES_SHOWN = 12


def describe_problem(arguments: Namespace) -> str:
    """Such as "the heaviest set of edges with at most 2 at each vertex and no triangle"."""
    extreme = "lightest" if arguments.minimize else "heaviest"
    edges = {None: "set of edges", "max": "of the largest sets of edges"}.get(
        arguments.cardinality
    ) or f"set of {counted(arguments.cardinality, 'edge')}"
    if isinstance(arguments.triangles, list):
        triangles = f" and no triangle of {' or '.join(arguments.triangles)}"
    else:
        triangles = " and no triangle" if arguments.triangles == "all" else ", triangles allowed"
    if (girth := arguments.girth) is not None:
        triangles = f"{triangles * (girth < 4)}, with a girth of at least {girth}"
    lists = (
        ("all", " and ", arguments.required_edges),
        ("none", " or ", arguments.forbidden_edges),
    )
    fixed = "".join(f", with {many} of {word.join(paths)}" for many, word, paths in lists if paths)
    return f"the {extreme} {edges} with {_degrees(arguments)} at each vertex{triangles}{fixed}"


def _degrees(arguments: Namespace) -> str:
    most, least = _limit("b", arguments.b), _limit("min_degree", arguments.min_degree)
    if arguments.factor:
        return f"exactly {most}"
    limits = [f"at least {least}"] * (least not in ("0", "none"))
    limits += [f"at most {most}"] * (most != "none")
    return " and ".join(limits) or "any number"


def _limit(name: str, text: str) -> str:
    if os.path.exists(text) and not text.isdecimal():
        return f"{name} (from {text})"
    if len(sides := by_side(text)) == 2:
        return f"{_limit(name, sides[0])} (rows) or {_limit(name, sides[1])} (columns)"
    return text.lower() if text.isdecimal() or text.lower() == "none" else f"{name} (from {text})"


def describe_graph(path: str, graph: Graph) -> str:
    """Its size, and on a second line how its file was read."""
    vertices = f"{graph.vertex_count:,} {'vertex' if graph.vertex_count == 1 else 'vertices'}"
    edges = f"{graph.present_count:,} {'edge' if graph.present_count == 1 else 'edges'}"
    fixed = f", {len(graph.required):,} of them required" if len(graph.required) else ""
    return f"{printable(name_of(path))}: {vertices}, {edges}{fixed}\nRead as {graph.reading}."


def hint(graph: Graph, arguments: Namespace) -> str | None:
    is_constrained = arguments.factor or arguments.cardinality or arguments.min_degree != "0"
    if not graph.holds_distances or (is_constrained and arguments.minimize):
        return None
    if arguments.b == "1" or graph.row_count is not None:
        return "the weights are distances; for the closest pairs, use --cardinality max --minimize"
    return "the weights are distances; for the shortest cycles through all, use --factor --minimize"


def summary(result: Result) -> str:
    """The result's own summary, after its edges if they are few."""
    if not 0 < len(result.edges) <= _EDGES_SHOWN:
        return str(result)
    edges = ", ".join(f"{source} - {target}" for source, target in result.edges)
    return f"{'edges':<10} {printable(edges)}\n{result}"
