"""A proof of a bound: duals alone, or a tree of steps. docs/certificates.md has the rules."""

from dataclasses import dataclass

from ..arrays import IntArray
from .duals import Duals

MAX_STEPS = 1_000_000
MAX_DEPTH = 2_000
MAX_FAMILIES, MAX_EMPTY_FAMILIES = 10_000, 8  # In one set of duals.


@dataclass(frozen=True)
class Branch:
    """Two proofs follow: with the edge forbidden, and then with it required."""

    edge: int


@dataclass(frozen=True, eq=False)
class Split:
    """Edges are fixed, and a proof follows for each part of what is left.

    Attributes:
        duals, ceiling: The duals fix what holds in all solutions that cost at most the ceiling.
            Both are None if nothing is fixed but the problem's own required and forbidden edges.
        parts: For each part, the lowest vertex of each of its components.
        bounds: The least cost that is claimed for each part; infinite if it has no solution.
    """

    duals: Duals | None
    ceiling: int | None
    parts: tuple[IntArray, ...]
    bounds: tuple[int | float, ...]


Step = Duals | Branch | Split
"""Duals are a leaf: they prove the bound that is asked of them, or are a ray."""


@dataclass(frozen=True, eq=False)
class Proof:
    """The best duals of the whole problem and, unless they suffice, the steps in preorder."""

    duals: Duals
    steps: tuple[Step, ...] = ()

    @property
    def has_sets(self) -> bool:
        held = (step.duals if isinstance(step, Split) else step for step in self.steps)
        return any(isinstance(duals, Duals) and duals.sets for duals in (self.duals, *held))


def child_count(step: Step) -> int:
    """The number of proofs that follow a step."""
    if isinstance(step, Split):
        return len(step.parts)
    return 2 if isinstance(step, Branch) else 0
