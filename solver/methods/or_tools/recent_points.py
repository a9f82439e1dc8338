"""Separate a point with the help of the points before it.

Cutting off an odd cycle often just moves it to neighbouring vertices, round after round. The mean
of several such points shows the larger set in which it moves, and one cut on that set stops them.
"""

from collections import deque
from itertools import compress

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import FloatArray
from ...arrays.parallel import Tick
from ..formulation.core_formulation import LEAST_VIOLATION, CoreFormulation
from . import tuning


class RecentPoints:
    """The last few points of one formulation."""

    def __init__(self, formulation: CoreFormulation) -> None:
        self.formulation = formulation
        self._points: deque[FloatArray] = deque(maxlen=tuning.RECENT_POINTS)
        self._rounds = 0

    def violated_cuts(self, values: FloatArray, tick: Tick) -> list[Cut]:
        """Distinct cuts that the point violates; none only if there are none."""
        formulation, point = self.formulation, values[: self.formulation.width]
        self._points.append(point)
        self._rounds += 1
        cuts = formulation.violated_cuts(point, tick)
        if cuts and self._rounds % tuning.ROUNDS_PER_MEAN == 0:
            wider = formulation.violated_cuts(np.mean(self._points, axis=0), tick)
            rows = formulation.cut_rows(wider)
            cuts += compress(wider, rows.matrix @ point < rows.lower - LEAST_VIOLATION)
        return list({(cut.vertices.tobytes(), cut.f1.tobytes()): cut for cut in cuts}.values())
