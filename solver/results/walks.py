"""Split a solution whose degrees are at most 2 into paths and cycles."""

from collections.abc import Hashable

import numpy as np

from ..arrays import IntArray
from ..errors import InputError
from ..graphs.graph import Graph

Walk = list[Hashable]
_LENGTHS_SHOWN, _UNMATCHED_SHOWN = 5, 10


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
    """Lines on the pairs, or on the cycles and paths if that is all, and on who is left out."""
    degrees = np.bincount(graph.ends(edge_ids).ravel(), minlength=graph.vertex_count)
    rows, most, alone = {}, degrees.max(initial=0), np.flatnonzero(degrees == 0)
    if most == 1:
        rows["pairs"] = f"{len(edge_ids)}" + f", leaving {len(alone)} unmatched" * bool(len(alone))
    elif most == 2:
        paths, cycles = walks(graph, edge_ids)
        lengths = {"cycles": list(map(len, cycles)), "paths": [len(path) - 1 for path in paths]}
        rows = {name: _tally(sorted(found)) for name, found in lengths.items() if found}
    if most and 0 < len(alone) <= _UNMATCHED_SHOWN:
        rows["unmatched"] = ", ".join(str(graph.labels[vertex]) for vertex in alone.tolist())
    return rows


def _tally(lengths: list[int]) -> str:
    if len(lengths) <= _LENGTHS_SHOWN:
        return f"{len(lengths)}, of length {', '.join(map(str, lengths))}"
    if lengths[0] == lengths[-1]:
        return f"{len(lengths)}, each of length {lengths[0]}"
    median = lengths[(len(lengths) - 1) // 2]
    return f"{len(lengths)}, of length {lengths[0]} to {lengths[-1]}, median {median}"
