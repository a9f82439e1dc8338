"""The limits on the degrees. The engine, the checker and the formulation all ask them here."""

from dataclasses import dataclass

import numpy as np

from .arrays import BoolArray, IntArray


@dataclass(frozen=True, eq=False)
class DegreeConstraints:
    """Each vertex's degree lies between ``lower`` and ``upper``, which is the paper's b.

    A vertex's *slack* is the part of ``upper`` that a solution leaves unused.

    Attributes:
        is_factor: Whether no vertex may have slack.
    """

    lower: IntArray
    upper: IntArray
    is_factor: bool

    @staticmethod
    def of(b: IntArray, is_factor: bool, graph_degrees: IntArray) -> "DegreeConstraints":
        """Cutting b down to the degree in the graph, plus 1 for a factor, changes no answer."""
        upper = np.minimum(b, graph_degrees + is_factor)
        return DegreeConstraints(upper * is_factor, upper, is_factor)

    @property
    def most_edges(self) -> int:
        """No solution has more edges."""
        return int(self.upper.sum()) // 2

    @property
    def slack_limits(self) -> IntArray:
        return self.upper - self.lower

    def violated_by(self, degrees: IntArray) -> BoolArray:
        return (degrees < self.lower) | (degrees > self.upper)

    def of_part(
        self, vertices: IntArray, used: IntArray, graph_degrees: IntArray
    ) -> "DegreeConstraints":
        """What is left for some vertices, once edges outside their part have used some degree."""
        return self.of(self.upper[vertices] - used, self.is_factor, graph_degrees)

    def as_matching(self) -> "DegreeConstraints":
        """The same without lower limits."""
        return DegreeConstraints(np.zeros_like(self.lower), self.upper, is_factor=False)
