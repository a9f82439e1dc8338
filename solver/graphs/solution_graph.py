"""What is left of a graph when only a solution's edges are kept, so that it is cheap to send."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import BoolArray, IntArray, among, distinct, find
from ..weights.unit import Number
from .graph import EdgeList, Graph

_UNCHANGED = ("labels", "name", "reading", "unit", "holds_distances", "row_count")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SolutionGraph(EdgeList):
    """All vertices and some edges, under their old ids. The other edges count as absent.

    Attributes:
        kept: The edges whose ends and weights are known: those ``present``, and some of a proof.
    """

    present: IntArray
    kept: IntArray
    kept_values: list[Number]
    id_count: int

    @staticmethod
    def of(graph: Graph, present: IntArray, *named: IntArray) -> "SolutionGraph":
        keys, edge_ids = getattr(graph, "keys", None), distinct(present, *named)
        # Coordinates in more dimensions are the data itself, and as large.
        is_drawable = graph.coordinates is not None and graph.coordinates.shape[1] <= 3
        return SolutionGraph(
            **{name: getattr(graph, name) for name in _UNCHANGED},
            coordinates=graph.coordinates if is_drawable else None,
            endpoints=graph.ends(edge_ids),
            multiples=graph.weights(edge_ids),
            keys=None if keys is None else {edge: keys[edge] for edge in edge_ids.tolist()},
            present=present,
            kept=edge_ids,
            kept_values=graph.values(edge_ids),
            id_count=graph.edge_count,
        )

    @property
    def edge_count(self) -> int:
        return self.id_count

    @cached_property
    def present_count(self) -> int:
        return len(self.present)

    def present_edges(self) -> IntArray:
        return self.present

    def lacks(self, edge_ids: IntArray) -> BoolArray:
        return ~among(edge_ids, self.present)

    def ends(self, edge_ids: IntArray) -> IntArray:
        return super().ends(find(self.kept, edge_ids))

    def weights(self, edge_ids: IntArray) -> IntArray:
        return super().weights(find(self.kept, edge_ids))

    def values(self, edge_ids: IntArray) -> list[Number]:
        return [self.kept_values[row] for row in np.ravel(find(self.kept, edge_ids)).tolist()]
