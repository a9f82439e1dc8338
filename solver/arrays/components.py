"""The connected components of a graph."""

import numpy as np

from .basics import IntArray


def component_labels(vertex_count: int, ends: IntArray) -> IntArray:
    """The number of each vertex's component. Components are in the order of their lowest vertex."""
    # Imported late, as that takes longer than solving most problems.
    from scipy.sparse import coo_array, csgraph

    shape = vertex_count, vertex_count
    adjacency = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape)
    return csgraph.connected_components(adjacency, directed=False)[1].astype(np.int64)
