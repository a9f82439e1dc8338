"""Build a graph from the edges that a reader has found."""

from collections.abc import Hashable, Sequence
from enum import Enum, auto

import numpy as np

from trifree.errors import InputError
from trifree.formats.numbers import Numbers, Place, parse_integers
from trifree.graphs.graph import EdgeList
from trifree.graphs.weights import nearly_equal, scale_weights
from trifree.limits import MAX_EDGES, MAX_VERTICES, check_count
from trifree.notes import warn
from trifree.reductions.arrays import BoolArray, IntArray
from trifree.reductions.lookup import among


class Listing(Enum):
    """What a format means by the order of an edge's two ends."""

    EDGES = auto()  # Nothing, though a file may list every edge both ways.
    ARCS = auto()  # The format has only arcs: it lists all edges one way, or all both ways.
    DIRECTED = auto()  # The file says that its graph is directed.


def edge_list(
    labels: Sequence[Hashable],
    ends: IntArray,
    weights: Numbers | None,
    place: Place,
    listing: Listing = Listing.EDGES,
    mirrored: str | None = None,
) -> EdgeList:
    """The graph with one edge for each row of ``ends``, or for each mirrored pair of rows."""
    check_count(len(labels), MAX_VERTICES, "vertices")
    if weights is None:
        weights = np.ones(len(ends), dtype=np.int64)
    kept = ~_mirror_images(ends, weights, place, listing, mirrored)
    if not kept.all():
        ends, weights = ends[kept], weights[kept]
    check_count(len(ends), MAX_EDGES, "edges")
    multiples, unit, unrounded = scale_weights(
        weights, lambda edge: place(int(np.flatnonzero(kept)[edge]))
    )
    return EdgeList(
        labels=labels, endpoints=ends, multiples=multiples, unit=unit, unrounded=unrounded
    )


def numbered_vertices(cells: list[str], count: int, place: Place) -> IntArray:
    """The vertices, from 0, that a file numbers from 1 to ``count``."""
    numbers = parse_integers(cells, place)
    for index in np.flatnonzero((numbers < 1) | (numbers > count))[:1].tolist():
        raise InputError(f"{place(index)}: vertex {numbers[index]} is not between 1 and {count}")
    return numbers - 1


def _mirror_images(
    ends: IntArray, weights: Numbers, place: Place, listing: Listing, mirrored: str | None
) -> BoolArray:
    """The rows to drop, because they only repeat an earlier row in the other direction."""
    none = np.zeros(len(ends), dtype=bool)
    if mirrored == "keep":
        return none
    # Only rows between vertices that are joined both ways need the slower pairing by weight.
    loops, opposed = ends[:, 0] == ends[:, 1], _opposed(ends)
    one_way = not opposed.any()
    two_way = (loops | opposed).all() and len(np.unique(ends[opposed])) > 2
    paired, images = loops, none.copy()
    paired[opposed], images[opposed] = _pair_up(ends[opposed], weights[opposed])
    if mirrored == "merge" or paired.all():
        if images.any() and listing is Listing.EDGES and mirrored is None:
            warn("an edge listed in both directions counts once (--mirrored merge, or keep)")
        return images
    if listing is Listing.DIRECTED or two_way or (listing is Listing.ARCS and not one_way):
        raise InputError(
            f"{place(int(paired.argmin()))}: the graph is directed, as this edge has no reverse of"
            " equal weight; --mirrored merge drops the directions and joins equal opposite edges,"
            " --mirrored keep makes every entry an edge"
        )
    if images.any():
        warn(
            f"{place(int(images.argmax()))} repeats an edge in the other direction and is read as"
            " a parallel edge (--mirrored merge counts such pairs once)"
        )
    return none


def _opposed(ends: IntArray) -> BoolArray:
    """Which rows, other than loops, have a row that runs the other way."""
    keys = _pair_numbers(ends)
    keys <<= 1
    keys += ends[:, 0] > ends[:, 1]
    ordered = np.sort(keys)
    backward = ordered[1:][ordered[1:] ^ ordered[:-1] == 1]
    return among(keys, np.append(backward, backward - 1))


def _pair_numbers(ends: IntArray) -> IntArray:
    """One number for each pair of vertices, whichever way round."""
    numbers: IntArray = np.minimum(*ends.T)
    numbers *= ends.max(initial=0) + 1
    numbers += np.maximum(*ends.T)
    return numbers


def _pair_up(ends: IntArray, weights: Numbers) -> tuple[BoolArray, BoolArray]:
    """Which rows have an opposite row of equal weight, and which are the later of such a pair."""
    pairs, backward = _pair_numbers(ends), ends[:, 0] > ends[:, 1]
    order = np.lexsort((weights, pairs))
    opens = np.ones(len(ends), dtype=bool)
    opens[1:] = np.diff(pairs[order]) != 0
    opens[1:] |= ~nearly_equal(weights[order][1:], weights[order][:-1])
    group = np.cumsum(opens) - 1
    order = order[np.argsort(2 * group + backward[order], kind="stable")]
    # Within a group the forward rows come first, so the k-th backward row faces the k-th row.
    forward_count = np.bincount(group, ~backward[order]).astype(np.int64)[group]
    facing = np.arange(len(ends)) - forward_count
    matched = backward[order] & (facing < np.flatnonzero(opens)[group] + forward_count)
    one, other = order[matched], order[facing[matched]]
    paired, images = np.zeros((2, len(ends)), dtype=bool)
    paired[one] = paired[other] = images[np.maximum(one, other)] = True
    return paired, images
