"""What solving a gadget graph can lead to."""

from dataclasses import dataclass, field
from fractions import Fraction

from ...arrays import IntArray, no_triangles


@dataclass(frozen=True)
class Optimum:
    """The best edge set that a gadget graph allows.

    Attributes:
        solution: Its edges. They meet the degree constraints.
        violated: Forbidden triangles among them; empty only if there are none.
        value: From ``prove_bound``, a checked lower bound. Before that, an estimate of it.
        disputed: The triangles whose gadget omits a pattern that the duals would prefer.
    """

    solution: IntArray
    violated: IntArray
    value: Fraction
    disputed: IntArray = field(default_factory=no_triangles)


class TooRestricted:
    """The core and the gadgets allow no solution. That proves nothing about the problem."""


class Infeasible:
    """It is proved that there is no solution with the gadget graph's fixed edges."""
