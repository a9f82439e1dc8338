"""What solving a gadget graph can lead to."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ....arrays import IntArray, no_ids, no_triangles
from ....certificate.duals import Duals
from ....set_rows import SetRows


@dataclass(frozen=True)
class Optimum:
    """The best edge set that a gadget graph allows.

    Attributes:
        edge_ids: They meet the degree constraints, but may hold forbidden triangles.
        violated: Forbidden triangles among them; empty only if there are none.
        cycles: The same for the other short cycles. The costliest edge of each comes first.
        estimate: What the best solution may cost, to steer by. It proves nothing.
        bound: What the checker has accepted for all solutions with the fixed edges, if anything.
        disputed: The triangles whose gadget omits a pattern that the duals would prefer.
        duals: From ``swap_gadgets`` and ``prove_bound``, those behind the estimate.
        wavering: From ``tune_multipliers``, the edges that came or went at the last change.
    """

    edge_ids: IntArray
    violated: IntArray
    cycles: SetRows
    estimate: Fraction
    bound: Fraction | float = -math.inf
    disputed: IntArray = field(default_factory=no_triangles)
    duals: Duals | None = None
    wavering: IntArray = field(default_factory=no_ids)

    @property
    def faults(self) -> IntArray:
        """The violated triangles, and three edges of each short cycle. A solution has none."""
        return np.vstack([self.violated, self.cycles.triples]) if self.cycles else self.violated


class TooRestricted:
    """The core and the gadgets allow no solution. That proves nothing about the problem."""


@dataclass(frozen=True)
class Infeasible:
    """It is proved that there is no solution with the gadget graph's fixed edges.

    Attributes:
        ray: The proof, unless it took more than duals.
    """

    ray: Duals | None
