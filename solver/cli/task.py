"""The problem that the flags describe, with its files read."""

import os
import re
from argparse import Namespace
from collections.abc import Hashable
from functools import partial
from inspect import signature
from typing import Any

from ..api import Degrees, solve
from ..batch.task import Task
from ..errors import InputError
from ..formats import read
from ..formats.numbers import looks_numeric
from ..formats.source import STANDARD_INPUT, Captured
from ..formats.tables.edge_lists import read_edges
from ..formats.tables.vertex_lists import read_degrees, read_triangles
from ..graphs.graph import Graph
from ..results.result import Interrupted, Result

_READING_FLAGS = list(signature(read).parameters)[1:]
_DEGREE = r"\d{1,999}|none"
_BY_SIDE = re.compile(rf"({_DEGREE}), ?({_DEGREE})", re.I)


def read_task(path: str, arguments: Namespace) -> Task:
    graph = read(path, **{flag: vars(arguments)[flag] for flag in _READING_FLAGS})
    problem = {
        "b": _degrees("b", arguments.b, graph, arguments.encoding),
        "min_degree": _degrees("min_degree", arguments.min_degree, graph, arguments.encoding),
        "cardinality": arguments.cardinality,
        "triangles": _triangles(arguments.triangles, graph, arguments.encoding),
        "factor": arguments.factor,
        "maximize": not arguments.minimize,
    }
    for name in ("required_edges", "forbidden_edges"):
        if paths := vars(arguments)[name]:
            reader = partial(read_edges, are_required=name == "required_edges")
            problem[name] = [edge for p in paths for edge in reader(p, graph, arguments.encoding)]
    return Task(graph, problem)


def run_options(arguments: Namespace) -> dict[str, Any]:
    """The arguments of ``solve`` that are no part of the problem."""
    return {name: vars(arguments)[name] for name in ("method", "time_limit", "exact", "threads")}


def solve_task(task: Task, arguments: Namespace) -> Result | Interrupted:
    options = run_options(arguments) | task.problem
    try:
        return solve(task.graph, progress=not arguments.quiet, **options)
    except Interrupted as interruption:
        return interruption


def _degrees(name: str, text: str, graph: Graph, encoding: str | None) -> Degrees:
    flag = f"--{name.replace('_', '-')}"
    if text.isdecimal() and re.fullmatch(_DEGREE, text):
        return int(text)
    if text == STANDARD_INPUT or isinstance(text, Captured) or os.path.exists(text):
        return read_degrees(text, graph, encoding, name)
    if text in graph.vertex_data:
        return text
    if text.lower() == "none":
        return None
    if sides := _BY_SIDE.fullmatch(text):
        if graph.row_count is None:
            raise InputError(f"{flag} {text} needs a table with two sides: --format biadjacency")
        return graph.by_side(*(int(side) if side.isdecimal() else None for side in sides.groups()))
    if looks_numeric(text):
        raise InputError(f"{flag} must be a whole number of at least 0, not {text}")
    raise InputError(f"{flag} {text!r} is not a number, a file or an attribute of the vertices")


def _triangles(
    given: str | list[str], graph: Graph, encoding: str | None
) -> str | list[tuple[Hashable, ...]] | None:
    if isinstance(given, str):
        return "all" if given == "all" else None
    return [corners for path in given for corners in read_triangles(path, graph, encoding)]
