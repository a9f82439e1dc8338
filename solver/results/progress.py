"""Show the state of a long run, or of a batch, on standard error."""

import math
import shutil
import sys
import time
from typing import TextIO

from ..weights.readable import percent, readable_bound, shortened
from .stats import Progress

_SILENT_SECONDS = 1.0
_TERMINAL_INTERVAL = 0.1
_PIPE_INTERVAL = 5.0


class _StatusLine:
    """Keeps one live line on a terminal, and writes a plain line now and then anywhere else.

    Work that ends within a second prints nothing.
    """

    def __init__(self, stream: TextIO | None = None) -> None:
        self._stream = stream or sys.stderr
        self._live = self._stream is not None and self._stream.isatty()
        self._due = _SILENT_SECONDS
        self._shown = 0

    def is_due(self, elapsed: float) -> bool:
        return elapsed >= self._due

    def show(self, elapsed: float, text: str) -> None:
        self._due = elapsed + (_TERMINAL_INTERVAL if self._live else _PIPE_INTERVAL)
        if self._live:
            self._overwrite(f"{elapsed:6.1f} s  {text}")
        else:
            print(f"{elapsed:6.1f} s  {text}", file=self._stream, flush=True)

    def close(self) -> None:
        """Erase the live line."""
        if self._shown:
            self._overwrite("")

    def _overwrite(self, line: str) -> None:
        # A line that wraps could not be overwritten.
        line = line[: shutil.get_terminal_size().columns - 1]
        self._stream.write(line.ljust(self._shown) + "\r")
        self._stream.flush()
        self._shown = len(line)


class ProgressPrinter(_StatusLine):
    """The line of one run."""

    def __init__(
        self, stream: TextIO | None = None, time_limit: float = math.inf, maximize: bool = False
    ) -> None:
        super().__init__(stream)
        self._time_limit, self._maximize = time_limit, maximize

    def __call__(self, progress: Progress) -> None:
        if not self.is_due(progress.elapsed):
            return
        gap = "-" if progress.gap is None else percent(progress.gap, progress.best)
        best = "-" if progress.best is None else shortened(progress.best)
        bound = "-"
        if progress.bound is not None:
            bound = readable_bound(progress.bound, None, self._maximize)
        text = f"{progress.phase}  bound {bound}  best {best}  gap {gap}"
        if math.isfinite(self._time_limit):
            text += f"  {_time_left(self._time_limit - progress.elapsed)}"
        self.show(progress.elapsed, text)

    def hint(self, text: str) -> None:
        """Print a line that stays."""
        self.close()
        print(f"hint: {text}", file=self._stream, flush=True)


class BatchProgress(_StatusLine):
    """The line of a batch. Its time left is an estimate, from the pace so far."""

    def __init__(self, stream: TextIO | None = None) -> None:
        super().__init__(stream)
        self._start = time.perf_counter()

    def __call__(self, done: int, total: int | None) -> None:
        if not self.is_due(elapsed := time.perf_counter() - self._start):
            return
        text = f"{done:,} done" if total is None else f"{done:,} of {total:,} done"
        if total is not None and 0 < done < total:
            text += f"  about {_time_left(elapsed * (total - done) / done)}"
        self.show(elapsed, text)


def _time_left(seconds: float) -> str:
    return f"{max(seconds, 0):.0f} s left" if seconds < 120 else f"{seconds / 60:.0f} min left"
