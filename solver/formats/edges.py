"""Build a graph from the edges, and the values of the vertices, that a reader has found."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import Any

import numpy as np

from ..arrays import IntArray, distinct, first_true
from ..conversion.matrix import from_matrix
from ..conversion.opposites import are_opposed, combine_opposites, opposite_rows
from ..conversion.rows import edge_list
from ..errors import InputError
from ..graphs.copies import pair_numbers
from ..graphs.graph import EdgeList, Graph
from ..notes import Unsettled, counted, mention, quote, warn
from ..python_values import Place
from ..weights.scaling import nearly_equal, scale_weights
from .numbers import MISSING, Numbers, parse_integers
from .options import COMBINING, Options

_WHOLE = re.compile(r"([+-]?[0-9]{1,18})([.,]0{0,2})?")
_MANY_ZEROS = 0.1  # Of a matrix's edges. A few zeros are just points that coincide.


class Listing(Enum):
    """What a format means by the order of an edge's two ends."""

    EDGES = auto()  # Nothing, though a file may list every edge both ways.
    ARCS = auto()  # The format has only arcs: it lists all edges one way, or all both ways.
    DIRECTED = auto()  # The file says that its graph is directed.
    UNDIRECTED = auto()  # The file says that it is not, so a repeat is a parallel edge.


def graph_of_rows(
    labels: Sequence[Hashable],
    ends: IntArray,
    weights: Numbers | None,
    place: Place,
    listing: Listing = Listing.EDGES,
    mirrored: str | None = None,
) -> EdgeList:
    """The graph with one edge for each row of ``ends``, or for each mirrored pair of rows."""
    weights = np.ones(len(ends), np.int64) if weights is None else weights
    owners, weights = merge_mirrored(ends, weights, place, listing, mirrored)
    if not (kept := owners == np.arange(len(ends))).all():
        ends, weights = ends[kept], weights[kept]
    return edge_list(labels, ends, weights, lambda edge: place(int(np.flatnonzero(kept)[edge])))


def graph_of_matrix(
    labels: Sequence[Hashable], numbers: Any, cells: Any, place: Place, options: Options
) -> Graph:
    """The graph of a square masked array. ``cells`` has its entries as the file spells them."""
    matrix, given = numbers.data, ~np.ma.getmaskarray(numbers)
    np.fill_diagonal(given, False)
    has_both_halves = np.triu(given).any() and np.tril(given).any()  # Else one stands for both.
    if has_both_halves and options.mirrored in COMBINING:
        owners, weights = combine_opposites(np.argwhere(given), matrix[given], options.mirrored)
        matrix = np.zeros_like(weights, shape=given.shape)
        matrix[given], given[given.copy()] = weights[owners], owners >= 0
    elif has_both_halves:
        one_way, differ = given & ~given.T, given & given.T & (matrix != matrix.T)
        differ[differ] = ~nearly_equal(matrix[differ], matrix.T[differ], np.abs(matrix).max())
        differ[one_way] = [cell not in MISSING for cell in cells.T[one_way]]
        ways = _ways_to_combine(int(np.count_nonzero(given & given.T)) // 2)
        if (cell := first_true(np.tril(differ | differ.T))) is not None:
            u, v = divmod(cell, len(labels))
            raise Unsettled(
                f"{place(u)}: the matrix is not symmetric: from {quote(str(labels[u]))} to"
                f" {quote(str(labels[v]))} it has {cells[u, v]}, and back {cells[v, u]}; {ways}",
                {"format": "biadjacency"},
                {"missing": "0"},
            )
        if one_way.any() and options.mirrored is None:
            warn(f"some pairs are given only one way, but direction is ignored; {ways}")
    upper = np.where(given, matrix, matrix.T)
    weights = upper[present := np.triu(given | given.T)]
    zeros = np.count_nonzero(weights == 0)
    if options.missing is None and zeros > max(_MANY_ZEROS * len(weights), 1):
        ways = "--missing 0 (no edge there) or --missing none (as it is read)"
        warn(f"{zeros:,} of {len(weights):,} pairs are edges of weight 0; say {ways}")
    if len(weights) == len(labels) * (len(labels) - 1) // 2:
        return from_matrix(weights, labels=labels)
    ends = np.argwhere(present)
    graph = edge_list(labels, ends, weights, lambda edge: place(ends[edge, 0]))
    return replace(graph, holds_distances=True)


def apart(rows: list[str], columns: list[str]) -> tuple[list[str], list[str]]:
    """The labels of two sides, marked with their side if both use the same."""
    if set(rows).isdisjoint(columns):
        return rows, columns
    mention("rows and columns share labels, so each label starts with 'row' or 'column'")
    return [f"row {label}" for label in rows], [f"column {label}" for label in columns]


def numbered_vertices(cells: list[str], count: int, place: Place) -> IntArray:
    """The vertices, from 0, that a file numbers from 1 to ``count``."""
    numbers = parse_integers(cells, place)
    if (index := first_true((numbers < 1) | (numbers > count))) is not None:
        raise InputError(f"{place(index)}: vertex {numbers[index]} is not between 1 and {count}")
    return numbers - 1


def merge_mirrored(
    ends: IntArray,
    weights: Numbers,
    place: Place,
    listing: Listing = Listing.EDGES,
    mirrored: str | None = None,
    strict: bool = True,
) -> tuple[IntArray, Numbers]:
    """For each row, the first row of its edge, or -1 if it gives none; and the edges' weights.

    A directed graph is refused if ``strict``, and otherwise keeps all its rows, with a warning.
    """
    if listing is Listing.UNDIRECTED:
        mirrored = "mean" if mirrored == "mutual" else mirrored or "keep"
    if mirrored in COMBINING:
        return combine_opposites(ends, weights, mirrored)
    rows, compared = np.arange(len(ends)), weights
    if mirrored == "keep" or (listing is Listing.EDGES and (ends[:, 0] <= ends[:, 1]).all()):
        return rows, weights
    # Only rows between vertices that are joined both ways need the slower pairing by weight.
    loops, opposed = ends[:, 0] == ends[:, 1], are_opposed(ends)
    if listing is not Listing.DIRECTED and not opposed.any():
        return rows, weights
    if weights.dtype == object:
        scaled = scale_weights(weights, place)
        compared = scaled.multiples if scaled.unrounded is None else scaled.unrounded
    paired, owners = loops.copy(), rows.copy()
    partners = opposite_rows(ends[opposed], compared[opposed])
    paired[opposed] = partners >= 0
    owners[opposed] = np.minimum(rows[opposed], rows[opposed][partners])
    if mirrored == "merge" or paired.all():
        if listing is Listing.EDGES and mirrored is None:
            warn("an edge listed in both directions counts once (--mirrored merge, or keep)")
        return np.where(paired, owners, rows), weights
    pairs = len(distinct(pair_numbers(ends[opposed], ends.max() + 1)))
    ways = f"{_ways_to_combine(pairs)} or --mirrored merge (equal opposite entries count once)"
    ways += " or --mirrored keep (every entry is an edge)"
    if strict and (listing is not Listing.EDGES or (pairs > 1 and (loops | opposed).all())):
        fault = "the graph is directed, as this edge has no reverse of equal weight"
        sides = [{"format": "biadjacency"}] * (listing is Listing.ARCS)
        raise Unsettled(f"{place(int(paired.argmin()))}: {fault}; {ways}", *sides)
    warn(
        f"{place(int(opposed.argmax()))} is also listed the other way; direction is ignored, so"
        f" the two are parallel edges; {ways}"
    )
    return rows, weights


def _ways_to_combine(pairs: int) -> str:
    """Every listing reads under these, so they need no trial."""
    mutual = f"--mirrored mutual (only the {counted(pairs, 'pair')} listed both ways)"
    return f"say --mirrored mean, min or max (one edge for both ways) or {mutual}"


def with_vertex_data(graph: Graph, columns: Mapping[str, Sequence[str]]) -> Graph:
    """Each column has a cell for each vertex, or each row of two sides. A blank is no value."""
    data = {
        name: {
            label: _value(cell) for label, cell in zip(graph.labels, cells, strict=False) if cell
        }
        for name, cells in columns.items()
    }
    return replace(graph, vertex_data=data)


def _value(cell: str) -> int | str:
    whole = _WHOLE.fullmatch(cell)
    return int(whole[1]) if whole else cell
