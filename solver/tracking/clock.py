"""The deadline of a run, where its time goes, and the work that it has done."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

_GRACE_SECONDS = 0.3  # Past the limit, for a first bound. The promise is to stop within a second.
_EDGES_IN_NO_TIME, _SECONDS_PER_EDGE = 200_000, 1e-6


class OutOfTime(Exception):
    """The time limit has passed. Methods let this unwind; the best result so far is kept."""


class GivenUp(OutOfTime):
    """A run without a time limit ends in the same way, for the reason that this holds."""


class Clock:
    """Adds the time that passes to the innermost phase that is open.

    Attributes:
        work: What methods have charged so far, in about microseconds. It is counted and never
            measured, so that it can steer a run and leave its result the same on any machine.
    """

    def __init__(self, time_limit: float | None = None) -> None:
        self._start = self._last = perf_counter()
        self.limit = math.inf if time_limit is None else time_limit
        self.grace, self.reserve = _GRACE_SECONDS, 0.0
        self.current = "input"
        self.seconds: dict[str, float] = {}
        self.work = 0

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._start

    def reserve_for_result(self, edge_count: int) -> None:
        """Stop earlier by the time that it takes to write out a solution of so many edges."""
        self.reserve = max(edge_count - _EDGES_IN_NO_TIME, 0) * _SECONDS_PER_EDGE

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        return max(self.limit - self.reserve - self.elapsed, 0.0)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        outer = self.current
        self._switch(name)
        try:
            yield
        finally:
            self._switch(outer)

    def _switch(self, name: str) -> None:
        now, ended = perf_counter(), self.current
        self.seconds[ended] = self.seconds.get(ended, 0.0) + now - self._last
        self.current, self._last = name, now
