"""The limits on the degrees and on the number of edges.

The engine, the checker and the formulation share one model of them. A *sink* is joined to each
vertex by a *sink edge*, which carries the vertex's slack: the part of b that a solution leaves
unused. Every degree is then exactly b. A lower limit is the capacity of a sink edge, and a number
of edges is an exact degree of the sink.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import BoolArray, IntArray, exact_sum


@dataclass(frozen=True, eq=False)
class DegreeLimits:
    """Each vertex's degree lies between ``lower`` and ``upper``, which is the paper's b.

    Attributes:
        is_factor: Whether no vertex may have slack.
        cardinality: The exact number of edges, if there is one.
    """

    lower: IntArray
    upper: IntArray
    is_factor: bool
    cardinality: int | None = None

    def within(self, degrees: IntArray) -> "DegreeLimits":
        """Cut the limits down to what the degrees in a graph allow, which changes no answer.

        A lower limit that cannot be met stays 1 above the degree in the graph.
        """
        lower = np.minimum(self.lower, degrees + 1)
        upper = lower if self.is_factor else np.maximum(np.minimum(self.upper, degrees), lower)
        return replace(self, lower=lower, upper=upper)

    @property
    def has_ranges(self) -> bool:
        """Whether the degrees are those of neither a b-matching nor a b-factor."""
        return not self.is_factor and bool(self.lower.any())

    @property
    def allows_subsets(self) -> bool:
        """Whether edges can be dropped from a solution at will."""
        return self.cardinality is None and not self.lower.any()

    @cached_property
    def most_edges(self) -> int:
        """No solution has more edges."""
        most = exact_sum(self.upper) // 2
        return most if self.cardinality is None else min(most, self.cardinality)

    @property
    def slack_limits(self) -> IntArray:
        """The capacity of each sink edge."""
        return self.upper - self.lower

    @property
    def sink_degree(self) -> int | None:
        """The sum of all slacks, if the cardinality fixes it."""
        return None if self.cardinality is None else int(self.upper.sum()) - 2 * self.cardinality

    @property
    def fixes_sink_degree(self) -> bool:
        """Whether the cardinality is a constraint of its own. A factor's follows from b."""
        return self.cardinality is not None and not self.is_factor

    def violated_by(self, degrees: IntArray) -> BoolArray:
        return (degrees < self.lower) | (degrees > self.upper)

    def of_part(self, vertices: IntArray, used: IntArray, other_edges: int) -> "DegreeLimits":
        """What is left for some vertices, after edges outside their part have ``used`` degree."""
        lower, upper = np.maximum(self.lower[vertices] - used, 0), self.upper[vertices] - used
        cardinality = None if self.cardinality is None else self.cardinality - other_edges
        return replace(self, lower=lower, upper=upper, cardinality=cardinality)
