"""Show the state of a long run, or of a batch, on standard error."""

import shutil
import sys
import time
from typing import TextIO

from ..graphs.readable import percent, readable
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

    def show(self, elapsed: float, text: str) -> None:
        if elapsed < self._due:
            return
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

    def __init__(self, stream: TextIO | None = None, time_limit: float | None = None) -> None:
        super().__init__(stream)
        self._time_limit = time_limit

    def __call__(self, progress: Progress) -> None:
        gap = "-" if progress.gap is None else percent(progress.gap, progress.best)
        bound, best = ("-" if x is None else readable(x) for x in (progress.bound, progress.best))
        text = f"{progress.phase}  bound {bound}  best {best}  gap {gap}"
        if self._time_limit is not None and self._time_limit < sys.float_info.max:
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
        elapsed = time.perf_counter() - self._start
        text = f"{done:,} done" if total is None else f"{done:,} of {total:,} done"
        if total is not None and 0 < done < total:
            text += f"  about {_time_left(elapsed * (total - done) / done)}"
        self.show(elapsed, text)


def _time_left(seconds: float) -> str:
    return f"{max(seconds, 0):.0f} s left" if seconds < 120 else f"{seconds / 60:.0f} min left"
