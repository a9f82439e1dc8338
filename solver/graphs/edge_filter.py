"""Tell the edges that may have a low reduced cost. Each kind of graph has its own pass for them.

The reduced cost of an edge uv that the duals do not name is its cost less ``reach(u) + reach(v)``,
plus twice the multipliers of the cuts around both. A pass may let too many edges through, but never
too few.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, IntArray, largest_magnitude
from ..geometry.pair_scan import CostTest

_MOST_BITS = 60


class EdgeFilter:
    """Lets an edge pass if its reduced cost may be under a margin.

    Args:
        cost_per_weight: The sign of the problem times the scale of the duals; 0 for a ray.
        nesting: The places, cover and least of one family's ``Nesting``, if there are cuts.

    Attributes:
        sign: -1 if costs fall as weights grow, else 1.
        reach, margin: In the units of ``costs``.
    """

    def __init__(
        self,
        weight_ceiling: int,
        cost_per_weight: int,
        reach: NDArray[Any],
        margin: int,
        nesting: tuple[IntArray, NDArray[Any], NDArray[Any]] | None = None,
    ) -> None:
        zeros = np.zeros(len(reach), np.int64)
        places, cover, least = nesting or (zeros, zeros[:1], zeros[None, :1])
        self._cost_per_weight, self.sign = cost_per_weight, -1 if cost_per_weight < 0 else 1
        largest = abs(cost_per_weight) * (weight_ceiling + 1)
        largest = max(largest, abs(margin), largest_magnitude(reach), int(cover.max()))
        # Numbers too large for the compiled test lose their last bits, each on the safe side.
        self._shift = max(largest.bit_length() - _MOST_BITS, 0)
        self._dtype = object if self._shift or reach.dtype == object else np.int64
        self.reach, self.margin = -self._shortened(-reach), -(-margin >> self._shift)
        cover, least = self._shortened(cover), self._shortened(least)
        self.test = CostTest(self.reach, places, cover, least, self.margin)

    def costs(self, weights: IntArray) -> IntArray:
        return self._shortened(np.multiply(weights, self._cost_per_weight, dtype=self._dtype))

    @property
    def per_weight(self) -> float:
        """What a unit of weight costs, or so much less that no product is rounded above that."""
        cost = self._cost_per_weight / (1 << self._shift)
        return cost if self._cost_per_weight.bit_count() == 1 else cost - abs(cost) * 2.0**-50

    def passes(self, ends: IntArray, weights: IntArray) -> BoolArray:
        return self.test.passes(ends, self.costs(weights))

    def _shortened(self, values: NDArray[Any]) -> IntArray:
        """Rounded down."""
        shortened = values.astype(object) >> self._shift if self._shift else values
        return shortened.astype(np.int64, copy=False)
