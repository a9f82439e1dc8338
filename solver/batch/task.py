"""What a worker does with one item of a batch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..api import RunOptions, solve
from ..formats import read
from ..graphs.graph import Graph
from ..graphs.solution_graph import SolutionGraph
from ..notes import Note, notes_to
from ..problem import Problem
from ..results.result import Interrupted, Result

Reply = tuple[Result | Interrupted, list[Note]]


@dataclass(frozen=True)
class Task:
    """A graph, and the arguments that ``solve`` and ``verify`` both take with it."""

    graph: Graph
    problem: dict[str, Any]


@dataclass(frozen=True)
class UnreadTask:
    """An item whose arguments depend on its graph, so that the worker has to read both."""

    read: Callable[[], Task]


def solve_item(number: int, item: object, options: dict[str, Any]) -> Reply:
    """Solve a ``Problem``, a path or an ``UnreadTask``. The answer is cheap to send."""
    notes: list[Note] = []
    with notes_to(notes.append):  # A reader's notes name their file.
        solve_it = _prepared(item, options)
    try:
        with notes_to(lambda note: notes.append(with_number(note, number))):
            return _without_other_edges(solve_it()), notes
    except Interrupted as interruption:
        return Interrupted(_without_other_edges(interruption.result)), notes


def with_number(note: Note, number: int) -> Note:
    return note._replace(message=f"graph {number}: {note.message}")


def _prepared(item: Any, options: dict[str, Any]) -> Callable[[], Result]:
    if isinstance(item, Problem):
        return lambda: RunOptions(**options).run(lambda: item)[0]
    if isinstance(item, UnreadTask):
        task = item.read()
        return partial(solve, task.graph, **options | task.problem)
    others = {name: value for name, value in options.items() if name != "weight"}
    return partial(solve, read(item, weight=options.get("weight")), **others)


def _without_other_edges(result: Result) -> Result:
    """Keep the solution's edges, and those that ``result.duals`` names."""
    graph, named = result.graph, []
    if result.certificate is not None:
        duals = result.certificate.duals
        named = [family.named_edges(graph.edge_count) for family in duals.families]
        named += [duals.triangles.ravel(), duals.sets.edges]
    chosen = np.array(result.edge_ids, dtype=np.int64)
    return replace(result, _graph=SolutionGraph.of(graph, chosen, *named), _problem=None)
