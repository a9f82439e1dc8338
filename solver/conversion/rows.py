"""Make a graph from rows (u, v, weight) or (u, v)."""

from collections.abc import Hashable, Sequence, Set
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, largest_magnitude
from ..errors import InputError
from ..graphs.graph import EdgeList
from ..graphs.labels import number_labels
from ..limits import MAX_EDGES, MAX_VERTICES, check_count
from ..notes import warn
from ..python_values import Column, Place, as_list, flatten_rows, row_length, shown
from ..weights.scaling import scale_weights


def from_rows(rows: Column, weighted: bool = True) -> EdgeList:
    """A graph from a list or an array of rows, which all have a weight or all weigh 1."""
    check_count(len(rows), MAX_EDGES, "edges")
    if len(rows) == 0:
        return from_mentions([], None)
    is_array = isinstance(rows, np.ndarray) and rows.ndim == 2
    mentions, weights = _split_array(np.asarray(rows)) if is_array else _split_rows(as_list(rows))
    graph = from_mentions(mentions, weights if weighted else None)
    labels = () if isinstance(graph.labels, range) else graph.labels
    if any(isinstance(label, float) and not label.is_integer() for label in labels):
        warn(
            "the rows are read as edges between labels that are fractions; for coordinates use "
            "trifree.from_points, for distances trifree.from_matrix, and for edges text labels"
        )
    elif isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf" and is_symmetric_square(rows):
        warn(
            "the rows are read as edges, though they form a matrix of distances; for that use "
            "trifree.from_matrix, and for edges a list of rows"
        )
    return graph


def is_symmetric_square(cells: NDArray[Any]) -> bool:
    """Whether numbers are a matrix rather than edges. Three rows take a zero diagonal to tell."""
    if cells.ndim != 2 or not 3 <= len(cells) == cells.shape[1]:
        return False
    diagonal = cells.diagonal()
    hollow = not diagonal[np.isfinite(diagonal)].any()
    symmetric = np.allclose(cells, cells.T, equal_nan=True)
    return (hollow and symmetric) if len(cells) == 3 else (hollow or symmetric)


def warn_of_unused(names: Sequence[Hashable], noun: str) -> None:
    """Say that numbers which may be the weights are left aside."""
    warn(
        f"every edge weighs 1, and the {noun} {' or '.join(map(shown, names[:3]))} is not used; "
        f"pass weight={shown(names[0])} to use it, or weight=False for weights of 1"
    )


def from_mentions(mentions: Column, weights: Column | None) -> EdgeList:
    """A graph from the labels u0, v0, u1, v1, ... of its edges' ends."""
    labels, numbers = number_labels(mentions, lambda index: f"edge {index // 2}")
    return edge_list(labels, numbers.reshape(-1, 2), weights)


def edge_list(
    labels: Sequence[Hashable],
    endpoints: IntArray,
    weights: Column | None,
    place: Place | None = None,
) -> EdgeList:
    """A graph from numbered edges and their unchecked weights, which default to 1."""
    check_count(len(labels), MAX_VERTICES, "vertices")
    check_count(len(endpoints), MAX_EDGES, "edges")
    weights = np.ones(len(endpoints), np.int64) if weights is None else weights
    scaled = scale_weights(weights, place or partial(edge_name, labels, endpoints))
    if largest_magnitude(scaled.multiples) < 1 << 31:
        scaled = scaled._replace(multiples=scaled.multiples.astype(np.int32))
    return EdgeList(labels=labels, endpoints=endpoints.astype(np.int32), **scaled._asdict())


def edge_name(labels: Sequence[Hashable], endpoints: IntArray, edge: int) -> str:
    """An edge as a message names it."""
    tail, head = endpoints[edge].tolist()
    return f"edge {edge} ({shown(labels[tail])}, {shown(labels[head])})"


def _split_array(rows: NDArray[Any]) -> tuple[Column, Column | None]:
    """The labels of the ends in turn, and the weights."""
    if rows.shape[1] not in (2, 3):
        raise InputError(
            f"graph has {rows.shape[1]} columns, but an edge is (u, v, weight) or (u, v); "
            "for a matrix of weights use trifree.from_matrix, and for points trifree.from_points"
        )
    return rows[:, :2].flatten(), rows[:, 2] if rows.shape[1] == 3 else None


def _split_rows(rows: Sequence[object]) -> tuple[Column, Column | None]:
    width = row_length(rows[0])
    if width not in (2, 3):
        raise InputError(f"edge 0 must be (u, v, weight) or (u, v), not {shown(rows[0])}")
    expected = "(u, v) like edge 0" if width == 2 else "(u, v, weight) like edge 0"
    cells = as_list(flatten_rows(rows, width, lambda edge: f"edge {edge}", expected))
    if width == 2:
        return cells, None
    if any(issubclass(kind, Set) for kind in set(map(type, rows))):
        edge = next(index for index, row in enumerate(rows) if isinstance(row, Set))
        raise InputError(f"edge {edge} is a set, which does not say which member is the weight")
    mentions = list(cells)
    del mentions[2::3]
    return mentions, cells[2::3]
