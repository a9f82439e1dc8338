"""Read a list of edges that are given by id or by their ends."""

from collections.abc import Callable, Set
from typing import Any

import numpy as np

from ..arrays import IntArray, first_true, no_ids, ranks_within_groups
from ..errors import InputError
from ..graphs.copies import Copies, parallel_copies
from ..graphs.graph import EdgeList, Graph
from ..graphs.inputs import (
    Column,
    Place,
    as_column,
    as_list,
    flatten_rows,
    row_length,
    shown,
    whole_numbers,
)
from ..graphs.labels import find_vertices

_FORMS = "an edge id, (u, v) or (u, v, key)"


def edge_ids_of(graph: Graph, edges: object, what: str) -> IntArray:
    """The id of each edge, in the order given. An edge that is named twice appears twice.

    Args:
        graph: The graph that holds the edges.
        edges: Edge ids, pairs of labels in either order, or (u, v, key) for a NetworkX
            multigraph, in any mix. A pair with parallel copies is ambiguous unless it is listed
            once for each copy; then it takes them in turn.
        what: The argument's name, for messages.

    Raises:
        InputError: If an edge is not in the graph or is ambiguous.
    """
    if isinstance(edges, Set):  # NetworkX's edge views are mappings too.
        edges = list(edges)
    items = as_column(edges, what, "a list of edges")
    place = f"{what}[{{}}]".format
    if len(items) == 0:
        return no_ids()
    if isinstance(items, np.ndarray) and (items.ndim > 1 or items.dtype.kind in "iuf"):
        return _reader(row_length(items[0]))(graph, items, place)
    items = as_list(items)
    lengths = list(map(row_length, items))
    ids = np.empty(len(items), dtype=np.int64)
    for length in dict.fromkeys(lengths):
        positions = [index for index, found in enumerate(lengths) if found == length]
        group = [items[index] for index in positions]
        ids[positions] = _reader(length)(graph, group, _within(positions, place))
    return ids


def checked_edge_ids(graph: Graph, values: Column, place: Place) -> IntArray:
    """A new array of ids, each that of an edge of the graph."""
    ids = whole_numbers(values, lambda index: f"{place(index)}: an edge id")
    if (bad := first_true(ids >= graph.edge_count)) is not None:
        raise InputError(
            f"{place(bad)}: there is no edge {shown(values[bad])}, "
            f"as the graph has {graph.edge_count} edges, numbered from 0"
        )
    return ids


def _reader(length: int | None) -> Callable[[Graph, Column, Place], IntArray]:
    if length is None:
        return checked_edge_ids
    return _by_keys if length == 3 else _by_ends


def _within(positions: list[int], place: Place) -> Place:
    return lambda index: place(positions[index])


def _by_ends(graph: Graph, pairs: Column, place: Place) -> IntArray:
    copies = _joining(graph, pairs, place)
    turns, mentions = ranks_within_groups(copies.starts), np.bincount(copies.starts)[copies.starts]
    if (bad := first_true(mentions < copies.counts)) is not None:
        keyed = isinstance(graph, EdgeList) and graph.keys is not None
        raise InputError(
            f"{place(bad)}: {_pair_name(pairs[bad])} is ambiguous, as {copies.counts[bad]} "
            f"parallel edges join them; give {'(u, v, key) or ' if keyed else ''}the edge id"
        )
    return copies.edge_ids[copies.starts + turns % copies.counts]


def _by_keys(graph: Graph, triples: Column, place: Place) -> IntArray:
    rows = [tuple(row) for row in as_list(triples)]
    if not isinstance(graph, EdgeList) or graph.keys is None:
        raise InputError(
            f"{place(0)} must be an edge id or (u, v), not {shown(rows[0])}: "
            "only the edges of a NetworkX multigraph have keys"
        )
    copies = _joining(graph, [row[:2] for row in rows], place)
    ids = []
    for index, (row, start, count) in enumerate(zip(rows, *copies[1:], strict=True)):
        candidates = copies.edge_ids[start : start + count].tolist()
        matches = [edge for edge in candidates if graph.keys[edge] == row[2]]
        if not matches:
            raise InputError(f"{place(index)}: {_pair_name(row)} has no key {shown(row[2])}")
        ids.append(matches[0])
    return np.array(ids, dtype=np.int64)


def _joining(graph: Graph, pairs: Column, place: Place) -> Copies:
    """The edges between pairs of labels, of which each pair must have one."""
    mentions = flatten_rows(pairs, 2, place, _FORMS)
    vertices = find_vertices(graph.labels, mentions, lambda index: place(index // 2))
    copies = parallel_copies(graph, vertices[0::2], vertices[1::2])
    if (bad := first_true(copies.counts == 0)) is not None:
        raise InputError(f"{place(bad)}: the graph has no edge {_pair_name(pairs[bad])}")
    return copies


def _pair_name(row: Any) -> str:
    tail, head, *_ = row
    return f"({shown(tail)}, {shown(head)})"
