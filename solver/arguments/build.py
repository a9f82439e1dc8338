"""Put the validated arguments together."""

from collections.abc import Hashable

import numpy as np

from trifree.arguments.degrees import read_degrees
from trifree.arguments.edges import edge_ids_of
from trifree.arguments.forbidden import forbidden_triangles
from trifree.errors import InputError
from trifree.graphs.convert import as_graph
from trifree.graphs.inputs import plain, shown
from trifree.problem import Problem


def build_problem(
    graph: object,
    b: object = 2,
    *,
    triangles: object = "all",
    triangle_edges: object = None,
    factor: bool = False,
    maximize: bool = True,
    weight: Hashable | None = None,
    required_edges: object = None,
) -> Problem:
    """Validate a problem. The result shares no array with the caller, other than a ``Graph``'s.

    Args:
        graph: Anything that ``as_graph`` takes.
        b: A whole number for all vertices, a mapping by label, a sequence for the vertices
            labelled 0, 1, ..., or the name of a vertex attribute. A vertex that only ``b`` names
            is added after the others, except to a complete graph, which refuses it.
        triangles: "all", None, or triples of labels, each covering every parallel copy.
        triangle_edges: Triples of edge ids. They replace "all", and add to triples of labels.
        factor: Whether degrees must equal ``b``.
        maximize: Whether the greatest weight is sought.
        weight: The attribute or column that holds the weights.
        required_edges: Edges as ``edge_ids_of`` takes them, on top of the graph's own.

    Raises:
        InputError: Naming the edge, vertex or argument at fault.
    """
    factor, maximize = _flag(factor, "factor"), _flag(maximize, "maximize")
    validated, degrees = read_degrees(as_graph(graph, weight), b)
    required = edge_ids_of(
        validated, () if required_edges is None else required_edges, "required_edges"
    )
    return Problem(
        graph=validated,
        b=np.minimum(degrees, validated.degrees() + factor),
        triangles=forbidden_triangles(validated, triangles, triangle_edges),
        required=np.union1d(validated.required, required),
        factor=factor,
        maximize=maximize,
    )


def _flag(value: object, name: str) -> bool:
    if not isinstance(plain(value), int) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)
