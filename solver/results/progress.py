"""Show the state of a long run on standard error."""

import shutil
import sys
from typing import TextIO

from ..graphs.unit import Number
from .stats import Progress

_SILENT_SECONDS = 1.0
_TERMINAL_INTERVAL = 0.1
_PIPE_INTERVAL = 5.0


class ProgressPrinter:
    """Keeps one live line on a terminal, and writes a plain line now and then anywhere else.

    A run that ends within a second prints nothing.
    """

    def __init__(self, stream: TextIO | None = None) -> None:
        self._stream = stream or sys.stderr
        self._live = self._stream.isatty()
        self._due = _SILENT_SECONDS
        self._shown = 0

    def __call__(self, progress: Progress) -> None:
        if progress.elapsed < self._due:
            return
        self._due = progress.elapsed + (_TERMINAL_INTERVAL if self._live else _PIPE_INTERVAL)
        if self._live:
            self._overwrite(_describe(progress))
        else:
            print(_describe(progress), file=self._stream, flush=True)

    def hint(self, text: str) -> None:
        """Print a line that stays."""
        self.close()
        print(f"hint: {text}", file=self._stream, flush=True)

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


def _describe(progress: Progress) -> str:
    return (
        f"{progress.elapsed:6.1f} s  {progress.phase}  bound {_figure(progress.bound)}"
        f"  best {_figure(progress.best)}  gap {_figure(progress.gap)}"
    )


def _figure(value: Number | None) -> str:
    if value is None:
        return "-"
    return str(value) if isinstance(value, int) else f"{float(value):.10g}"
