"""The problem that the flags describe, with its files read."""

import re
from argparse import Namespace
from collections.abc import Hashable, Mapping
from dataclasses import fields
from functools import partial
from typing import Any

from ..api import Degrees, solve
from ..batch.task import Task
from ..errors import InputError
from ..formats.lists.degrees import read_degrees
from ..formats.lists.edges import read_edges
from ..formats.lists.triangles import read_triangles
from ..formats.numbers import looks_numeric
from ..formats.options import Options
from ..formats.reading import read_with
from ..formats.source import is_pipe
from ..formats.streams import Stream, opened
from ..graphs.graph import Graph
from ..results.result import Interrupted, Result
from .parser import by_side, is_file

_NUMBER = re.compile(r"\d{1,999}")


def has_stream(arguments: Namespace) -> bool:
    """Whether any file is a stream. Only the first may be waited for, if it is a pipe."""
    files, reading = arguments.files, (arguments.format, arguments.delimiter)
    if is_pipe(files[0]):
        files[0] = opened(files[0], *reading)
    known = (path for path in files if isinstance(path, Stream) or not is_pipe(path))
    return any(isinstance(opened(path, *reading), Stream) for path in known)


def read_task(path: str, arguments: Namespace) -> Task:
    limits = [part for text in (arguments.b, arguments.min_degree) for part in by_side(text)]
    plain = {field.name for field in fields(Options)} - {"columns", "ignore", "degrees"}
    options = Options(
        **{flag: vars(arguments)[flag] for flag in plain},
        columns=arguments.columns or {},
        ignore=tuple(arguments.ignore),
        degrees=tuple(
            x for x in limits if not (is_file(x) or x.isdecimal() or x.lower() == "none")
        ),
    )
    graph = read_with(path, options, arguments.encoding, arguments.sheet)
    problem = {
        "b": _degrees("b", graph, arguments),
        "min_degree": _degrees("min_degree", graph, arguments),
        "cardinality": arguments.cardinality,
        "triangles": _triangles(arguments.triangles, graph, arguments.encoding),
        "girth": arguments.girth,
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


def _degrees(name: str, graph: Graph, arguments: Namespace) -> Degrees:
    flag, given = f"--{name.replace('_', '-')}", vars(arguments)[name]

    def limits(text: str, side: int | None = None) -> Any:
        if _NUMBER.fullmatch(text):
            return int(text)
        if is_file(text):
            return read_degrees(text, graph, arguments.encoding, name, side, arguments.factor)
        if text in graph.vertex_data:
            return text if side is None else graph.vertex_data[text]
        if text.lower() == "none":
            return None
        if looks_numeric(text):
            raise InputError(f"{flag} must be a whole number of at least 0, not {text}")
        raise InputError(f"{flag} {text!r} is not a number, a file or an attribute of the vertices")

    if len(parts := by_side(given)) == 1 or given in graph.vertex_data:
        degrees: Degrees = limits(given)
        return degrees
    if graph.row_count is None:
        raise InputError(
            f"{flag} {given} needs a table with two sides: --format biadjacency, or for one pair a"
            " row, --columns row=COLUMN,column=COLUMN"
        )
    by_label: dict[Hashable, Any] = {}
    for side, labels in enumerate(
        (graph.labels[: graph.row_count], graph.labels[graph.row_count :])
    ):
        found = limits(parts[side], side)
        is_common = not isinstance(found, Mapping)
        by_label |= {x: found if is_common else found[x] for x in labels if is_common or x in found}
    return by_label


def _triangles(
    given: str | list[str], graph: Graph, encoding: str | None
) -> str | list[tuple[Hashable, ...]] | None:
    if isinstance(given, str):
        return "all" if given == "all" else None
    return [corners for path in given for corners in read_triangles(path, graph, encoding)]
