"""What solving a gadget graph can lead to."""

import math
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
        estimate: What the best solution may cost, to steer by. It proves nothing.
        bound: What the checker has accepted for all solutions with the fixed edges, if anything.
        disputed: The triangles whose gadget omits a pattern that the duals would prefer.
        duals: From ``swap_gadgets`` and ``prove_bound``, those behind the estimate.
        wavering: From ``tune_multipliers``, the edges that came or went at the last change.
    """

    edge_ids: IntArray
    violated: IntArray
    estimate: Fraction
    bound: Fraction | float = -math.inf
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
