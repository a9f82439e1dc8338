"""Find the edges that join given pairs of vertices."""

from typing import NamedTuple

import numpy as np

from trifree.graphs.complete import Complete
from trifree.graphs.graph import Graph
from trifree.reductions.arrays import IntArray


class Copies(NamedTuple):
    """Pair i is joined by the edges ``edge_ids[starts[i] : starts[i] + counts[i]]``, ascending."""

    edge_ids: IntArray
    starts: IntArray
    counts: IntArray


def parallel_copies(graph: Graph, tails: IntArray, heads: IntArray) -> Copies:
    """The edges between each pair. Equal pairs get equal starts."""
    if isinstance(graph, Complete):
        edge_ids, starts = np.unique(graph.edge_ids(tails, heads), return_inverse=True)
        return Copies(edge_ids, starts.reshape(tails.shape), (tails != heads).astype(np.int64))
    ends = graph.ends(np.arange(graph.edge_count))
    keys = _pair_keys(ends[:, 0], ends[:, 1], graph.vertex_count)
    order = np.argsort(keys, kind="stable")
    keys, wanted = keys[order], _pair_keys(tails, heads, graph.vertex_count)
    starts = np.searchsorted(keys, wanted)
    return Copies(order, starts, np.searchsorted(keys, wanted, side="right") - starts)


def _pair_keys(tails: IntArray, heads: IntArray, vertex_count: int) -> IntArray:
    keys: IntArray = np.minimum(tails, heads) * vertex_count + np.maximum(tails, heads)
    return keys
