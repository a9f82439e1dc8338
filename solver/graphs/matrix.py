"""The complete graph whose weights are given as a symmetric matrix."""

from dataclasses import dataclass

import numpy as np

from ..arrays import IntArray
from .complete import Complete
from .graph import StoredGraph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Matrix(StoredGraph, Complete):
    """A complete graph that stores the upper triangle of its weights, row by row."""

    def pair_weights(self, tails: IntArray, heads: IntArray) -> IntArray:
        weights = self.multiples.take(self.edge_ids(tails, heads), mode="clip")
        return np.where(tails == heads, np.int64(0), weights)
