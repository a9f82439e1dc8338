"""The deadline of a run, and where its time goes."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

_GRACE_SECONDS = 0.3  # Past the limit, for a first bound. The promise is to stop within a second.


class OutOfTime(Exception):
    """The time limit has passed. Methods let this unwind; the best result so far is kept."""


class Clock:
    """Adds the time that passes to the innermost phase that is open."""

    def __init__(self, time_limit: float | None = None) -> None:
        self._start = self._last = perf_counter()
        self.limit = math.inf if time_limit is None else time_limit
        self.grace = _GRACE_SECONDS
        self.current = "input"
        self.seconds: dict[str, float] = {}

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._start

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        return max(self.limit - self.elapsed, 0.0)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        outer = self.current
        self._switch(name)
        try:
            yield
        finally:
            self._switch(outer)

    def _switch(self, name: str) -> None:
        now = perf_counter()
        self.seconds[self.current] = self.seconds.get(self.current, 0.0) + now - self._last
        self.current, self._last = name, now
