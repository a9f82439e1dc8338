"""Find the edges that join given pairs of vertices."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import IntArray
from .complete import Complete
from .graph import Graph


class Copies(NamedTuple):
    """Pair i is joined by the edges ``edge_ids[starts[i] : starts[i] + counts[i]]``, ascending."""

    edge_ids: IntArray
    starts: IntArray
    counts: IntArray


class EdgeIndex:
    """Keeps the tables that one look-up makes for the next."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    @cached_property
    def _sorted_pairs(self) -> tuple[IntArray, IntArray]:
        present = self.graph.present_edges()
        keys = pair_numbers(self.graph.ends(present), self.graph.vertex_count)
        order = np.argsort(keys, kind="stable")
        return keys[order], present[order]

    def copies(self, tails: IntArray, heads: IntArray) -> Copies:
        """The edges between each pair. Equal pairs get equal starts."""
        if isinstance(graph := self.graph, Complete):
            joined = graph.joins(tails, heads)
            ids = np.where(joined, graph.edge_ids(tails, heads), -1)
            joined[joined] = ~graph.lacks(ids[joined])
            edge_ids, starts = np.unique(ids, return_inverse=True)
            return Copies(edge_ids, starts.reshape(tails.shape), joined.astype(np.int64))
        keys, edge_ids = self._sorted_pairs
        wanted = pair_numbers(np.stack([tails, heads], axis=-1), graph.vertex_count)
        starts = np.searchsorted(keys, wanted)
        return Copies(edge_ids, starts, np.searchsorted(keys, wanted, side="right") - starts)


def pair_numbers(ends: IntArray, vertex_count: int) -> IntArray:
    """One number for each pair of vertices along the last axis, whichever way round."""
    numbers: IntArray = np.minimum(ends[..., 0], ends[..., 1])
    numbers *= vertex_count
    numbers += np.maximum(ends[..., 0], ends[..., 1])
    return numbers
