"""Graph to graph, each with its way back.

A graph is its edges, as rows of two vertices from 0 to n - 1, and ``b``, one degree a vertex.
"""

from .factor import FactorGraph, matching_to_factor
from .star import StarGraph, star_graph
from .tight import TightGraph, tight_graph

__all__ = [
    "FactorGraph",
    "StarGraph",
    "TightGraph",
    "matching_to_factor",
    "star_graph",
    "tight_graph",
]
