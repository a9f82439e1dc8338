"""Build a graph from the edges that a reader has found."""

from collections.abc import Hashable, Sequence
from enum import Enum, auto

import numpy as np

from ..arrays import IntArray, first_true
from ..conversion.opposites import are_opposed, opposite_rows
from ..conversion.rows import edge_list
from ..errors import InputError
from ..graphs.graph import EdgeList
from ..notes import warn
from ..python_values import Place
from ..weights.scaling import scale_weights
from .numbers import Numbers, parse_integers


class Listing(Enum):
    """What a format means by the order of an edge's two ends."""

    EDGES = auto()  # Nothing, though a file may list every edge both ways.
    ARCS = auto()  # The format has only arcs: it lists all edges one way, or all both ways.
    DIRECTED = auto()  # The file says that its graph is directed.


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
    kept = mirror_originals(ends, weights, place, listing, mirrored) < 0
    if not kept.all():
        ends, weights = ends[kept], weights[kept]
    return edge_list(labels, ends, weights, lambda edge: place(int(np.flatnonzero(kept)[edge])))


def numbered_vertices(cells: list[str], count: int, place: Place) -> IntArray:
    """The vertices, from 0, that a file numbers from 1 to ``count``."""
    numbers = parse_integers(cells, place)
    if (index := first_true((numbers < 1) | (numbers > count))) is not None:
        raise InputError(f"{place(index)}: vertex {numbers[index]} is not between 1 and {count}")
    return numbers - 1


def mirror_originals(
    ends: IntArray,
    weights: Numbers,
    place: Place,
    listing: Listing = Listing.EDGES,
    mirrored: str | None = None,
    strict: bool = True,
) -> IntArray:
    """For each row, the earlier one that it only repeats in the other direction, or -1.

    A directed graph is refused if ``strict``, and otherwise keeps all its rows, with a warning.
    """
    none = np.broadcast_to(-1, len(ends))
    if mirrored == "keep" or (listing is Listing.EDGES and (ends[:, 0] <= ends[:, 1]).all()):
        return none
    # Only rows between vertices that are joined both ways need the slower pairing by weight.
    loops, opposed = ends[:, 0] == ends[:, 1], are_opposed(ends)
    one_way = not opposed.any()
    two_way = (loops | opposed).all() and len(np.unique(ends[opposed])) > 2
    if weights.dtype == object and not one_way:
        scaled = scale_weights(weights, place)
        weights = scaled.multiples if scaled.unrounded is None else scaled.unrounded
    paired, originals = loops, none.copy()
    partners = opposite_rows(ends[opposed], weights[opposed])
    paired[opposed] = partners >= 0
    originals[opposed] = np.where(partners >= 0, np.flatnonzero(opposed)[partners], -1)
    images = (originals >= 0) & (originals < np.arange(len(ends)))
    if mirrored == "merge" or paired.all():
        if images.any() and listing is Listing.EDGES and mirrored is None:
            warn("an edge listed in both directions counts once (--mirrored merge, or keep)")
        return np.where(images, originals, -1)
    if listing is Listing.DIRECTED or two_way or (listing is Listing.ARCS and not one_way):
        fault = (
            f"{place(int(paired.argmin()))}: the graph is directed, as this edge has no reverse of"
            " equal weight; --mirrored merge drops the directions and joins equal opposite edges,"
            " --mirrored keep makes every entry an edge"
        )
        if strict:
            raise InputError(fault)
        warn(f"each row is read as an edge of its own; {fault}")
    elif images.any():
        warn(
            f"{place(int(images.argmax()))} repeats an edge in the other direction and is read as"
            " a parallel edge (--mirrored merge counts such pairs once)"
        )
    return none
