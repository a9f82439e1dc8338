"""Put the validated arguments together."""

from collections.abc import Hashable

from ..arrays import IntArray, among, distinct, first_true, no_ids
from ..errors import InputError
from ..graphs.graph import Graph
from ..problem import Problem
from ..python_values import plain, shown
from .convert import as_graph
from .degrees import read_constraints, wants_most_edges
from .edges import edge_ids_of, every_edge_id_of
from .forbidden import forbidden_triangles, with_girth
from .side_constraints import read_side_rows


def build_problem(
    graph: object,
    b: object = 2,
    *,
    triangles: object = "all",
    triangle_edges: object = None,
    girth: object = None,
    factor: bool = False,
    maximize: bool = True,
    weight: Hashable | None = None,
    required_edges: object = None,
    forbidden_edges: object = None,
    min_degree: object = 0,
    cardinality: object = None,
    constraints: object = None,
    lazy: object = None,
) -> Problem:
    """Validate a problem. The result shares no array with the caller, other than a ``Graph``'s.

    ``solve`` describes the arguments. ``required_edges`` adds to the graph's own.
    """
    factor, maximize = as_flag(factor, "factor"), as_flag(maximize, "maximize")
    validated, limits = read_constraints(
        as_graph(graph, weight), b, min_degree, factor, cardinality
    )
    required, forbidden = _fixed_edges(validated, required_edges, forbidden_edges)
    problem = Problem(
        graph=validated,
        degrees=limits,
        side=read_side_rows(validated, graph, constraints, lazy),
        triangles=forbidden_triangles(validated, triangles, triangle_edges),
        required=required,
        forbidden_edges=forbidden,
        wants_most_edges=wants_most_edges(cardinality),
        maximize=maximize,
    )
    return problem if girth is None else with_girth(problem, girth)


def _fixed_edges(graph: Graph, required: object, forbidden: object) -> tuple[IntArray, IntArray]:
    """The sorted ids of the required edges, and of the forbidden ones."""
    if required is None and forbidden is None and not len(graph.required):
        return no_ids(), no_ids()
    inside = distinct(
        graph.required, edge_ids_of(graph, () if required is None else required, "required_edges")
    )
    outside = (
        no_ids() if forbidden is None else every_edge_id_of(graph, forbidden, "forbidden_edges")
    )
    for faulty, fault in (
        (graph.lacks(inside), "absent from the graph"),
        (among(inside, outside), "forbidden"),
    ):
        if (bad := first_true(faulty)) is not None:
            edge = shown(graph.named_edges(inside[bad : bad + 1])[0])
            raise InputError(f"the edge {edge} is both required and {fault}")
    return inside, outside


def as_flag(value: object, name: str) -> bool:
    if not isinstance(plain(value), int) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)
