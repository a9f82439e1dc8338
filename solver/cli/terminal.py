"""Print text that came from files without letting it steer the terminal."""

import io
import logging
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from trifree.formats.notes import LOGGER

# Control characters, line separators, and overrides of the direction of writing.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str, stream: TextIO | None = None) -> None:
    print("\n".join(map(printable, text.split("\n"))), file=stream or sys.stdout, flush=True)


def complain(message: str) -> None:
    say(f"trifree: {printable(message)}", sys.stderr)


def remark(message: str, kind: str = "note") -> None:
    say(f"{kind}: {printable(message)}", sys.stderr)


def tolerate_any_character() -> None:
    """Spell out what the terminal's encoding lacks, rather than fail after a long solve."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def notes_to(listener: Callable[[str], object]) -> Iterator[None]:
    """Pass on what the readers decide on their own."""
    handler, level = _Forwarder(listener), LOGGER.level
    LOGGER.addHandler(handler)
    LOGGER.setLevel(logging.INFO)
    try:
        yield
    finally:
        LOGGER.removeHandler(handler)
        LOGGER.setLevel(level)


class _Forwarder(logging.Handler):
    def __init__(self, listener: Callable[[str], object]) -> None:
        super().__init__()
        self._listener = listener

    def emit(self, record: logging.LogRecord) -> None:
        self._listener(record.getMessage())
