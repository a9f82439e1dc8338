"""Two ways to climb a concave function of multipliers, given its values and subgradients.

Both count in *spreads* of the costs, and on rows whose largest coefficient is 1. Each step may
bring new rows. The penalties' separate steps would stall here, as side rows pull on each other.
"""

import math

import numpy as np

from ....arrays import FloatArray
from .. import tuning


class BoxStep:
    """Kelley's cutting planes, within a box around the best point. It is exact, for few rows."""

    def __init__(self, length: float, precision: float) -> None:
        self._length, self._precision, self._best = length, precision, -math.inf
        self._heights, self._slopes, self._centre = np.empty(0), np.empty((0, 0)), np.empty(0)

    def step(self, values: FloatArray, bound: float, slopes: FloatArray) -> FloatArray | None:
        """The next multipliers; None if no step is worth taking."""
        from scipy.optimize import linprog

        added = len(values) > len(self._centre)
        if bound > self._best or added:
            self._best, self._centre = bound, values
            self._length *= 2
        if added:  # The planes so far say nothing of new rows.
            self._heights, self._slopes = np.empty(0), np.empty((0, len(values)))
        self._heights = np.append(self._heights, bound - slopes @ values)
        self._slopes = np.vstack([self._slopes, slopes])
        box = [(max(-self._length, -value), self._length) for value in self._centre]
        planes = np.column_stack([-self._slopes, np.ones(len(self._slopes))])
        rises = self._heights + self._slopes @ self._centre - self._best
        top = linprog(np.append(0 * values, -1), planes, rises, bounds=[*box, (None, None)]).x
        if top is None or top[-1] <= self._precision:
            return None
        return np.asarray(np.maximum(self._centre + top[:-1], 0))


class Adam:
    """Kingma and Ba's subgradient method, with a length that shrinks whenever the bound falls."""

    def __init__(self, length: float) -> None:
        self._length, self._bound = length, -math.inf
        self._moments = np.zeros((4, 0))  # Two sums that fade, and their weights.

    def step(self, values: FloatArray, bound: float, slopes: FloatArray) -> FloatArray | None:
        """Move each multiplier by the mean of its recent slopes, over their root mean square."""
        added, kept = len(values) - self._moments.shape[1], np.array(2 * tuning.MEMORIES)[:, None]
        pull = np.where(values > 0, slopes, np.maximum(slopes, 0))
        latest = np.array([pull, pull**2, np.ones_like(pull), np.ones_like(pull)])
        self._moments = kept * np.pad(self._moments, ((0, 0), (0, added))) + (1 - kept) * latest
        mean, square = self._moments[:2] / self._moments[2:]
        # The more multipliers there are, the more steps fail by chance.
        setback = tuning.SETBACK / (1 + math.log(1 + np.count_nonzero(values)) / 2)
        self._length *= tuning.GROWTH if bound > self._bound else 1 - setback
        self._bound = bound
        if self._length < tuning.PRECISION or not pull.any():
            return None
        return np.asarray(np.maximum(values + self._length * mean / np.sqrt(square + 1e-30), 0))
