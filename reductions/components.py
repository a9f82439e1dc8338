"""The connected components of a graph."""

import numpy as np

from trifree.reductions.arrays import IntArray


def component_labels(vertex_count: int, ends: IntArray) -> IntArray:
    """For each vertex, the lowest vertex of its component.

    Roots hook onto their lowest neighbouring root until no edge joins two. Importing SciPy's
    routine would take longer than solving most problems.
    """
    labels = np.arange(vertex_count)
    tails, heads = ends.T
    while len(tails):
        np.minimum.at(labels, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(higher := labels[labels], labels):
            labels = higher
        tails, heads = labels[tails], labels[heads]
        apart = tails != heads
        tails, heads = tails[apart], heads[apart]
    return labels
