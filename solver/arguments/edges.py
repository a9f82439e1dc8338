"""Read a list of edges that are given by id or by their ends."""

from collections.abc import Iterator, Set
from typing import Any

import numpy as np

from ..arrays import IntArray, distinct, first_true, no_ids, ranks_within_groups
from ..errors import InputError
from ..graphs.complete import Complete
from ..graphs.copies import Copies, EdgeIndex
from ..graphs.graph import EdgeList, Graph
from ..graphs.labels import find_vertices
from ..notes import warn
from ..python_values import (
    Column,
    Place,
    as_column,
    as_list,
    flatten_rows,
    row_length,
    shown,
    whole_numbers,
)

_FORMS = "an edge id, (u, v) or (u, v, key)"


def edge_ids_of(graph: Graph | EdgeIndex, edges: object, what: str) -> IntArray:
    """The id of each edge, in the order given. An edge that is named twice appears twice.

    Args:
        graph: The graph that holds the edges, or its index if there are many lists to read.
        edges: Edge ids, pairs of labels in either order, or (u, v, key) for a NetworkX
            multigraph, in any mix. A pair with parallel copies is ambiguous unless it is listed
            once for each copy; then it takes them in turn.
        what: The argument's name, for messages.

    Raises:
        InputError: If an edge is not in the graph or is ambiguous.
    """
    index = graph if isinstance(graph, EdgeIndex) else EdgeIndex(graph)
    groups = list(_by_form(edges, what))
    ids = np.empty(sum(len(positions) for positions, *_ in groups), dtype=np.int64)
    for positions, length, items, place in groups:
        ids[positions] = _ids(index, length, items, place)
    return ids


def every_edge_id_of(graph: Graph, edges: object, what: str) -> IntArray:
    """The sorted ids of the same forms, where a pair stands for all edges that join it, if any."""
    ids, index = [no_ids()], EdgeIndex(graph)
    for _, length, items, place in _by_form(edges, what):
        if length in (None, 3):
            ids.append(_ids(index, length, items, place))
            continue
        edge_ids, starts, counts = _copies(index, items, place)
        _warn_of_impossible(graph, items, place)
        pairs = np.repeat(np.arange(len(counts)), counts)
        ids.append(edge_ids[starts[pairs] + ranks_within_groups(pairs)])
    found = distinct(*ids)
    return found[~graph.lacks(found)]


def _warn_of_impossible(graph: Graph, pairs: Column, place: Place) -> None:
    """A pair that no such graph could join is a slip, such as a cell's position for its labels."""
    if graph.row_count is None and not isinstance(graph, Complete):
        return
    ends: Any = find_vertices(graph.labels, flatten_rows(pairs, 2, place, _FORMS), place)
    fault = "names one vertex twice"
    if graph.row_count is not None:
        ends = ends < graph.row_count
        fault = "has both ends on the same side (give labels, not a cell's position)"
    if (bad := first_true(ends[0::2] == ends[1::2])) is not None:
        warn(f"{place(bad)}: {_pair_name(pairs[bad])} {fault}, so it forbids nothing")


def _by_form(edges: object, what: str) -> Iterator[tuple[IntArray, int | None, Column, Place]]:
    """For each form: the edges' positions, their length (None for ids), they, and their place."""
    if isinstance(edges, Set):  # NetworkX's edge views are mappings too.
        edges = list(edges)
    items, place = as_column(edges, what, "a list of edges"), f"{what}[{{}}]".format
    if isinstance(items, np.ndarray) and (items.ndim > 1 or items.dtype.kind in "iuf"):
        if len(items):
            yield np.arange(len(items)), row_length(items[0]), items, place
        return
    items = as_list(items)
    lengths = list(map(row_length, items))
    for length in dict.fromkeys(lengths):
        positions = [index for index, found in enumerate(lengths) if found == length]
        yield np.array(positions), length, [items[i] for i in positions], _within(positions, place)


def checked_edge_ids(graph: Graph, values: Column, place: Place) -> IntArray:
    """A new array of ids, each that of an edge of the graph."""
    ids = whole_numbers(values, lambda index: f"{place(index)}: an edge id")
    if (bad := first_true(ids >= graph.edge_count)) is not None:
        raise InputError(
            f"{place(bad)}: there is no edge {shown(values[bad])}, "
            f"as the graph has {graph.edge_count} edges, numbered from 0"
        )
    return ids if graph.merged_into is None else graph.merged_into[ids]


def _ids(index: EdgeIndex, length: int | None, items: Column, place: Place) -> IntArray:
    if length is None:
        return checked_edge_ids(index.graph, items, place)
    return (_by_keys if length == 3 else _by_ends)(index, items, place)


def _within(positions: list[int], place: Place) -> Place:
    return lambda index: place(positions[index])


def _by_ends(index: EdgeIndex, pairs: Column, place: Place) -> IntArray:
    graph, copies = index.graph, _joining(index, pairs, place)
    turns, mentions = ranks_within_groups(copies.starts), np.bincount(copies.starts)[copies.starts]
    if (bad := first_true(mentions < copies.counts)) is not None:
        keyed = isinstance(graph, EdgeList) and graph.keys is not None
        raise InputError(
            f"{place(bad)}: {_pair_name(pairs[bad])} is ambiguous, as {copies.counts[bad]} "
            f"parallel edges join them; give {'(u, v, key) or ' if keyed else ''}the edge id"
        )
    return copies.edge_ids[copies.starts + turns % copies.counts]


def _by_keys(index: EdgeIndex, triples: Column, place: Place) -> IntArray:
    graph, rows = index.graph, [tuple(row) for row in as_list(triples)]
    if not isinstance(graph, EdgeList) or graph.keys is None:
        raise InputError(
            f"{place(0)} must be an edge id or (u, v), not {shown(rows[0])}: "
            "only the edges of a NetworkX multigraph have keys"
        )
    copies = _joining(index, [row[:2] for row in rows], place)
    ids = []
    for position, (row, start, count) in enumerate(zip(rows, *copies[1:], strict=True)):
        candidates = copies.edge_ids[start : start + count].tolist()
        matches = [edge for edge in candidates if graph.keys[edge] == row[2]]
        if not matches:
            raise InputError(f"{place(position)}: {_pair_name(row)} has no key {shown(row[2])}")
        ids.append(matches[0])
    return np.array(ids, dtype=np.int64)


def _joining(index: EdgeIndex, pairs: Column, place: Place) -> Copies:
    """The edges between pairs of labels, of which each pair must have one."""
    copies = _copies(index, pairs, place)
    if (bad := first_true(copies.counts == 0)) is not None:
        raise InputError(f"{place(bad)}: the graph has no edge {_pair_name(pairs[bad])}")
    return copies


def _copies(index: EdgeIndex, pairs: Column, place: Place) -> Copies:
    mentions = flatten_rows(pairs, 2, place, _FORMS)
    vertices = find_vertices(index.graph.labels, mentions, lambda mention: place(mention // 2))
    return index.copies(vertices[0::2], vertices[1::2])


def _pair_name(row: Any) -> str:
    tail, head, *_ = row
    return f"({shown(tail)}, {shown(head)})"
