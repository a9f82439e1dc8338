"""List the edges of an implied graph that may have a low reduced cost; boxes rule out the rest."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import FloatArray, IntArray
from ..graphs.biadjacency import Biadjacency
from ..graphs.complete import Complete
from .duals import Exact
from .nesting import Nesting

_TILE = 128
_COLUMNS = 4096
_BLOCK = 1 << 18
_PAIRS_PER_BLOCK = 1 << 24


def pairs_within_reach(
    graph: Complete, cost_per_weight: int, reach: Exact, nestings: Sequence[Nesting], margin: int
) -> Iterator[IntArray]:
    """Blocks of distinct edge ids that include every edge of reduced cost under ``margin``.

    The reduced cost of uv is ``cost_per_weight * weight - reach(u) - reach(v)``, plus twice the
    multipliers of the cuts around both. Each tile of vertices is compared with all later ones.
    """
    order = spatial_order(graph.embedding(), graph.vertex_count)
    ranks = np.argsort(order)
    found: list[IntArray] = []
    compared = 0
    for start in range(0, len(order), _TILE):
        tile, later = order[start : start + _TILE], order[start:]
        floors = graph.weight_floors(tile, later, -1 if cost_per_weight < 0 else 1).astype(
            reach.dtype
        )
        room = reach[later] + reach[tile].max() + margin - abs(cost_per_weight) * floors
        later, room = later[room > 0], room[room > 0]
        relief = np.zeros_like(room)
        for nesting in nestings:
            own, theirs = nesting.places[tile], nesting.places[later]
            low, high = np.minimum(theirs, own.min()), np.maximum(theirs, own.max())
            relief += 2 * nesting.spanning(low, high)
        later, allowance = later[room > relief], (reach[later] + margin - relief)[room > relief]
        compared += len(floors) * (_TILE if graph.embedding() is None else 4)
        for first in range(0, max(len(later), 1), _COLUMNS):
            heads = later[first : first + _COLUMNS]
            costs = cost_per_weight * graph.pair_weights(tile[:, None], heads).astype(reach.dtype)
            close = costs - reach[tile, None] < allowance[first : first + _COLUMNS]
            rows, columns = np.nonzero(close & (ranks[tile, None] < ranks[heads]))
            found.append(graph.edge_ids(tile[rows], heads[columns]))
            compared += close.size
            if compared >= _PAIRS_PER_BLOCK or sum(map(len, found)) >= _BLOCK:
                yield np.concatenate(found)
                found, compared = [], 0
    if found:
        yield np.concatenate(found)


def cells_within_reach(
    graph: Biadjacency, cost_per_weight: int, reach: Exact, margin: int
) -> Iterator[IntArray]:
    """As ``pairs_within_reach``, for a table: every cell is looked at, some rows at a time."""
    width, step = graph.column_count, max(_BLOCK // max(graph.column_count, 1), 1)
    weights = graph.multiples.reshape(graph.row_count, width)
    allowances, found = reach[graph.row_count :] + margin, []
    for number, start in enumerate(range(0, graph.row_count, step), 1):
        costs = weights[start : start + step].astype(reach.dtype)
        costs *= cost_per_weight
        costs -= reach[start : start + len(costs), None]
        found.append(start * width + np.flatnonzero(costs < allowances))
        if number % (_PAIRS_PER_BLOCK // _BLOCK) == 0 or sum(map(len, found)) >= _BLOCK:
            yield np.concatenate(found)
            found = []
    if found:
        yield np.concatenate(found)


def spatial_order(points: FloatArray | None, count: int, tile: int = _TILE) -> IntArray:
    """An order in which each tile lies in a small box. Any order would be correct."""
    order = np.arange(count)
    pending = [order]
    while points is not None and pending:
        part = pending.pop()
        if len(part) > tile:
            axis = np.ptp(points[part], axis=0).argmax()
            part[:] = part[np.argsort(points[part, axis], kind="stable")]
            middle = tile * -(-len(part) // (2 * tile))
            pending += [part[:middle], part[middle:]]
    return order
