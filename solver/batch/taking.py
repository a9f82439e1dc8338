"""Take an item of a batch as it is now, in a form that any worker can be sent.

An executor pickles later, and the caller may have changed a graph or a file by then. So a graph is
validated here, which copies it, and a file is read. Labels stay here too, unless they are plain
numbers or text: a worker may not know their class, and could only send back copies.
"""

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, cast

import numpy as np

from ..api import PROBLEM_KEYWORDS
from ..arguments import build_problem
from ..formats.source import Captured
from ..graphs.graph import EdgeList
from ..notes import Note, notes_to
from ..problem import Problem
from ..python_values import shown
from ..results.proofs import Obstacle
from ..results.result import Interrupted, Result
from .task import Reply, UnreadTask, solve_item, with_number


@dataclass(frozen=True, repr=False)
class _StandIn:
    """Takes the place of a label, and reads like it in a message."""

    vertex: int
    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass
class Kept:
    """What stays with the caller while an item is solved.

    Attributes:
        notes: Those on the item's input.
        labels, keys: The graph's own, if the worker does not get them.
    """

    notes: list[Note] = field(default_factory=list)
    labels: Sequence[Hashable] | None = None
    keys: Sequence[Hashable] | Mapping[int, Hashable] | None = None

    def restore(self, answer: Result | BaseException) -> Result | BaseException:
        """The worker's answer with the caller's own labels and keys."""
        if isinstance(answer, Interrupted):
            return Interrupted(self._relabelled(answer.result))
        return self._relabelled(answer) if isinstance(answer, Result) else answer

    def _relabelled(self, result: Result) -> Result:
        if (labels := self.labels) is None:
            return result
        keys = self.keys and {edge: self.keys[edge] for edge in result.edge_ids}
        graph = replace(cast(EdgeList, result.graph), labels=labels, keys=keys)

        def restored(value: Any) -> Any:
            if type(value) is tuple:
                return tuple(map(restored, value))
            return labels[value.vertex] if isinstance(value, _StandIn) else value

        edges = graph.named_edges(np.array(result.edge_ids, dtype=np.int64))
        triangles, obstacle = restored(result.triangles), result.obstacle
        obstacle = obstacle and Obstacle(*map(restored, vars(obstacle).values()))
        return replace(result, edges=edges, triangles=triangles, obstacle=obstacle, _graph=graph)

    def keep_labels_of(self, problem: Problem) -> Problem:
        """The problem without any object of the caller's."""
        graph = replace(problem.graph, vertex_data={})
        if isinstance(graph, EdgeList) and graph.keys is not None:
            self.labels, self.keys, graph = graph.labels, graph.keys, replace(graph, keys=None)
        if not (isinstance(graph.labels, range) or set(map(type, graph.labels)) <= {str, int}):
            self.labels = graph.labels
            stand_ins = [_StandIn(vertex, shown(x)) for vertex, x in enumerate(graph.labels)]
            graph = replace(graph, labels=stand_ins)
        return replace(problem, graph=graph)


def take(
    number: int, item: object, options: dict[str, Any], kept: Kept
) -> Callable[[], Reply] | Exception:
    """What a worker is to call for a graph, a path or an ``UnreadTask``; or what is wrong with it.

    Args:
        options: The arguments of ``solve``.
        kept: Is filled with what the worker does not get.
    """
    try:
        if isinstance(item, str | os.PathLike):
            item = Captured.of(os.path.abspath(item))  # A worker may be in another folder.
        elif not isinstance(item, UnreadTask):
            arguments = {
                name: options[name] for name in options.keys() & {*PROBLEM_KEYWORDS, "lazy"}
            }
            options = {name: options[name] for name in options.keys() - arguments}
            with notes_to(lambda note: kept.notes.append(with_number(note, number))):
                item = kept.keep_labels_of(build_problem(item, **arguments))
    except Exception as error:
        return error
    return partial(solve_item, number, item, options)
