"""What a worker does with one item of a batch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..api import solve
from ..formats import read
from ..graphs.graph import Graph
from ..graphs.solution_graph import SolutionGraph
from ..notes import Note, notes_to
from ..results.result import Interrupted, Result


@dataclass(frozen=True)
class Task:
    """A graph, and the arguments that ``solve`` and ``verify`` both take with it."""

    graph: Graph
    problem: dict[str, Any]


@dataclass(frozen=True)
class UnreadTask:
    """An item whose arguments depend on its graph, so that the worker has to read both."""

    read: Callable[[], Task]


def solve_item(
    options: dict[str, Any], numbered: tuple[int, object]
) -> tuple[Result | Interrupted, list[Note]]:
    """Solve a graph, a path or an ``UnreadTask``. The answer is cheap to send."""
    number, item = numbered
    notes: list[Note] = []

    def keep_with_number(note: Note) -> None:
        notes.append(note._replace(message=f"graph {number}: {note.message}"))

    with notes_to(notes.append):  # A reader's notes name their file.
        graph, options = _graph_and_options(item, options)
    try:
        with notes_to(keep_with_number):
            return _without_other_edges(solve(graph, **options)), notes
    except Interrupted as interruption:
        return Interrupted(_without_other_edges(interruption.result)), notes


def _graph_and_options(item: object, options: dict[str, Any]) -> tuple[object, dict[str, Any]]:
    if isinstance(item, UnreadTask):
        task = item.read()
        return task.graph, options | task.problem
    if isinstance(item, str):
        return read(item, weight=options.get("weight")), options | {"weight": None}
    return item, options


def _without_other_edges(result: Result) -> Result:
    chosen = SolutionGraph.of(result.graph, np.array(result.edge_ids, dtype=np.int64))
    return replace(result, _graph=chosen)
