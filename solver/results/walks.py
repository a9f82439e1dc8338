"""Split a solution whose degrees are at most 2 into paths and cycles."""

from collections import Counter
from collections.abc import Hashable

import numpy as np

from ..arrays import IntArray
from ..errors import InputError
from ..graphs.graph import Graph

Walk = list[Hashable]
_LENGTHS_SHOWN = 8


def walks(graph: Graph, edge_ids: IntArray) -> tuple[list[Walk], list[Walk]]:
    """The paths and the cycles. A vertex without edges is in neither."""
    ends = graph.ends(edge_ids)
    degrees = np.bincount(ends.ravel(), minlength=graph.vertex_count)
    if degrees.max(initial=0) > 2:
        raise InputError(
            "paths and cycles need degrees of at most 2, but vertex "
            f"{graph.labels[int(degrees.argmax())]!r} has {degrees.max()}"
        )
    unused: list[list[int]] = [[] for _ in degrees]
    for tail, head in ends.tolist():
        unused[tail].append(head)
        unused[head].append(tail)

    def follow(vertex: int) -> Walk:
        walk = [graph.labels[vertex]]
        while unused[vertex]:
            previous, vertex = vertex, unused[vertex].pop(0)
            unused[vertex].remove(previous)
            walk.append(graph.labels[vertex])
        return walk

    paths = [follow(end) for end in np.flatnonzero(degrees == 1).tolist() if unused[end]]
    return paths, [follow(start)[:-1] for start in range(len(unused)) if unused[start]]


def walk_summary(graph: Graph, edge_ids: IntArray) -> dict[str, str]:
    """A line each on the lengths of the cycles and the paths, where there are any."""
    if np.bincount(graph.ends(edge_ids).ravel()).max(initial=0) > 2:
        return {}
    paths, cycles = walks(graph, edge_ids)
    lengths = {"cycles": Counter(map(len, cycles)), "paths": Counter(len(p) - 1 for p in paths)}
    return {name: _tally(counts) for name, counts in lengths.items() if counts}


def _tally(counts: Counter[int]) -> str:
    parts = [f"{k} (x{times})" if times > 1 else f"{k}" for k, times in sorted(counts.items())]
    if len(parts) > _LENGTHS_SHOWN:
        parts[_LENGTHS_SHOWN - 2 : -1] = ["..."]
    return f"{counts.total()}, of length {', '.join(parts)}"
