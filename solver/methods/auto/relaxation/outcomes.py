"""What solving a gadget graph can lead to."""

from dataclasses import dataclass, field
from fractions import Fraction

from ....arrays import IntArray, no_ids, no_triangles
from ....certificate.duals import Duals


@dataclass(frozen=True)
class Optimum:
    """The best edge set that a gadget graph allows.

    Attributes:
        edge_ids: They meet the degree constraints, but may hold forbidden triangles.
        violated: Forbidden triangles among them; empty only if there are none.
        value: From ``solve``, the cost with penalties, which is no bound. From
            ``swap_gadgets``, an unchecked bound on the core. From ``prove_bound``, a checked bound.
        disputed: The triangles whose gadget omits a pattern that the duals would prefer.
        duals: From the last two, those that prove the value.
        wavering: From ``tune_multipliers``, the edges that came or went at the last change.
    """

    edge_ids: IntArray
    violated: IntArray
    value: Fraction
    disputed: IntArray = field(default_factory=no_triangles)
    duals: Duals | None = None
    wavering: IntArray = field(default_factory=no_ids)


class TooRestricted:
    """The core and the gadgets allow no solution. That proves nothing about the problem."""


@dataclass(frozen=True)
class Infeasible:
    """It is proved that there is no solution with the gadget graph's fixed edges.

    Attributes:
        ray: The proof, unless it took more than duals.
    """

    ray: Duals | None
