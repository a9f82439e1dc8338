"""Find vertex sets on which a fractional point has more edges than a solution can."""

from collections.abc import Callable

import numpy as np

from trifree.arrays import FloatArray, IntArray
from trifree.set_rows import SetRows, most_edges_among

from .cuts import SparseMatrix, membership

_ENTRIES_PER_EDGE = 8  # Of all rows together. Large sets that overlap say much the same.
_LARGEST_FOREST = 16  # Each further vertex takes a pass over all sets.


def dense_sets(
    ends: IntArray, x: FloatArray, girth: int, least_violation: float, tick: Callable[[], None]
) -> SetRows:
    """The edges within distinct sets of four or more vertices. The graph must be simple.

    To find the densest set is NP-hard, so this is a heuristic. A set grows from each vertex, by the
    neighbour with the most of x towards it. It is taken at the size of its deepest violation.
    """
    count, used = int(ends.max(initial=0)) + 1, np.flatnonzero(x > 0)
    weights = SparseMatrix((x[used], tuple(ends[used].T)), shape=(count, count))
    # A member's own entry keeps it from being chosen again.
    weights = weights + weights.T - count * membership(np.arange(count)[:, None], count)
    starts, pulls, held = np.arange(count), weights, np.zeros(count)
    members, depths, sizes = [starts], np.zeros(count), np.zeros(count, np.int64)
    while len(starts):
        tick()
        chosen, gains = _row_maxima(pulls)
        members.append(np.zeros(count, np.int64))
        members[-1][starts], held, size = chosen, held + gains, np.array(len(members))
        depth = (held - most_edges_among(size, girth) - least_violation) / size
        is_deeper = (depth > depths[starts]) & (size > 3)
        depths[starts[is_deeper]], sizes[starts[is_deeper]] = depth[is_deeper], size
        grows = held > size * (size - 1) / 4  # A violated set has over half of all its pairs,
        grows |= (held > size - 1.5) & (size + 1 < min(girth, _LARGEST_FOREST))  # or a cycle.
        starts, held, pulls = starts[grows], held[grows], pulls[grows] + weights[chosen[grows]]
    grown, deepest = np.column_stack(members), np.argsort(-depths)[: np.count_nonzero(sizes)]
    sets = list(dict.fromkeys(tuple(sorted(grown[v, : sizes[v]].tolist())) for v in deepest))
    entries = np.cumsum([len(vertices) ** 2 // 2 for vertices in sets])
    sets = sets[: 1 + np.searchsorted(entries, _ENTRIES_PER_EDGE * len(x))]
    keys = [row * count + vertex for row, vertices in enumerate(sets) for vertex in vertices]
    return SetRows.induced(np.array(keys, np.int64), count, ends)


def _row_maxima(matrix: SparseMatrix) -> tuple[IntArray, FloatArray]:
    """The column and the value of the largest entry in each row, of which none is empty."""
    values = np.maximum.reduceat(matrix.data, matrix.indptr[:-1])
    places = np.flatnonzero(matrix.data == np.repeat(values, np.diff(matrix.indptr)))
    firsts = places[np.searchsorted(places, matrix.indptr[:-1])]
    return matrix.indices[firsts].astype(np.int64), values
