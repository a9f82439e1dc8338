"""Bound the weights between points by table, so that a fast loop need not know their metric.

The *size* of a pair is the sum of the squares of its gaps along the axes for norm 2, their sum for
norm 1, and the largest for norm 0. A metric with such a norm grows with the size. Sizes fall into
buckets by the leading bits of their floats.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray

DROPPED_BITS = 44  # Of 52, so that a bucket is 0.4% wide at most.

_OCTAVES = 128  # Below the largest size. All smaller ones share the first bucket.
_SMALLEST = 2.0**-900  # Well above where squares lose their precision.
_SLACK = 1e-7  # Far beyond what the order of a sum, over any number of axes, can change.


@dataclass(frozen=True)
class SizeTable:
    """For each bucket, a gap along one axis that is shorter than all its pairs, and a longer one.

    Attributes:
        first: The leading bits of the first bucket.
    """

    first: int
    shorter: FloatArray
    longer: FloatArray

    @staticmethod
    def over(spans: FloatArray, norm: int) -> "SizeTable":
        """For points that have these spans along the axes. The last bucket has no upper end."""
        largest = max(float((spans ** max(norm, 1)).sum()), _SMALLEST)
        smallest = max(math.ldexp(largest, -_OCTAVES), _SMALLEST)
        first, last = np.array([smallest, 2 * largest]).view(np.int64) >> DROPPED_BITS
        sizes = (np.arange(first + 1, last + 1) << DROPPED_BITS).view(np.float64)
        gaps = np.sqrt(sizes) if norm == 2 else sizes
        shorter, longer = np.append(0, gaps * (1 - _SLACK)), np.append(gaps, 2 * gaps[-1])
        return SizeTable(int(first), shorter, longer * (1 + _SLACK))
