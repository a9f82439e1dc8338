"""Make a graph from rows (u, v, weight) or (u, v)."""

from collections.abc import Hashable, Sequence, Set

import numpy as np

from trifree.errors import InputError
from trifree.graphs.graph import EdgeList
from trifree.graphs.inputs import Column, as_list, flatten_rows, row_length, shown
from trifree.graphs.labels import number_labels
from trifree.graphs.weights import scale_weights
from trifree.limits import MAX_EDGES, MAX_VERTICES, check_count
from trifree.reductions.arrays import IntArray


def from_rows(rows: Column) -> EdgeList:
    """A graph from a list or an array of rows, which all have a weight or all weigh 1."""
    check_count(len(rows), MAX_EDGES, "edges")
    if len(rows) == 0:
        return from_mentions([], None)
    if isinstance(rows, np.ndarray) and rows.ndim == 2:
        if rows.shape[1] not in (2, 3):
            raise InputError(
                f"graph has {rows.shape[1]} columns, but an edge is (u, v, weight) or (u, v); "
                "for a matrix of weights use trifree.from_matrix"
            )
        return from_mentions(rows[:, :2].ravel(), rows[:, 2] if rows.shape[1] == 3 else None)
    return _from_listed_rows(as_list(rows))


def from_mentions(mentions: Column, weights: Column | None) -> EdgeList:
    """A graph from the labels u0, v0, u1, v1, ... of its edges' ends."""
    labels, numbers = number_labels(mentions, lambda index: f"edge {index // 2}")
    return edge_list(labels, numbers.reshape(-1, 2), weights)


def edge_list(labels: Sequence[Hashable], endpoints: IntArray, weights: Column | None) -> EdgeList:
    """A graph from numbered edges and their unchecked weights, which default to 1."""
    check_count(len(labels), MAX_VERTICES, "vertices")
    if weights is None:
        ones = np.ones(len(endpoints), dtype=np.int64)
        return EdgeList(labels=labels, endpoints=endpoints, multiples=ones)
    multiples, unit, unrounded = scale_weights(
        weights, lambda edge: edge_name(labels, endpoints, edge)
    )
    return EdgeList(
        labels=labels, endpoints=endpoints, multiples=multiples, unit=unit, unrounded=unrounded
    )


def edge_name(labels: Sequence[Hashable], endpoints: IntArray, edge: int) -> str:
    """An edge as a message names it."""
    tail, head = endpoints[edge].tolist()
    return f"edge {edge} ({shown(labels[tail])}, {shown(labels[head])})"


def _from_listed_rows(rows: Sequence[object]) -> EdgeList:
    width = row_length(rows[0])
    if width not in (2, 3):
        raise InputError(f"edge 0 must be (u, v, weight) or (u, v), not {shown(rows[0])}")
    expected = "(u, v) like edge 0" if width == 2 else "(u, v, weight) like edge 0"
    cells = as_list(flatten_rows(rows, width, lambda edge: f"edge {edge}", expected))
    if width == 2:
        return from_mentions(cells, None)
    if any(issubclass(kind, Set) for kind in set(map(type, rows))):
        edge = next(index for index, row in enumerate(rows) if isinstance(row, Set))
        raise InputError(f"edge {edge} is a set, which does not say which member is the weight")
    mentions = list(cells)
    del mentions[2::3]
    return from_mentions(mentions, cells[2::3])
