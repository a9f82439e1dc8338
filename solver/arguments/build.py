"""Put the validated arguments together."""

from collections.abc import Hashable

from ..arrays import distinct
from ..constraints import DegreeConstraints
from ..errors import InputError
from ..graphs.convert import as_graph
from ..graphs.inputs import plain, shown
from ..problem import Problem
from .degrees import read_degrees
from .edges import edge_ids_of
from .forbidden import forbidden_triangles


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

    ``solve`` describes the arguments. ``required_edges`` adds to the graph's own.
    """
    factor, maximize = _flag(factor, "factor"), _flag(maximize, "maximize")
    validated, degrees = read_degrees(as_graph(graph, weight), b)
    required = edge_ids_of(
        validated, () if required_edges is None else required_edges, "required_edges"
    )
    return Problem(
        graph=validated,
        constraints=DegreeConstraints.of(degrees, factor, validated.degrees()),
        triangles=forbidden_triangles(validated, triangles, triangle_edges),
        required=distinct(validated.required, required),
        maximize=maximize,
    )


def _flag(value: object, name: str) -> bool:
    if not isinstance(plain(value), int) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)
