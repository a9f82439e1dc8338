"""Print text that came from files without letting it steer the terminal."""

import io
import re
import sys
from contextlib import AbstractContextManager
from typing import TextIO

from ..notes import Note, notes_to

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


def show_notes(quiet: bool) -> AbstractContextManager[None]:
    """Print what the readers decide. Even a quiet run says the guesses that could matter."""

    def show(note: Note) -> None:
        if note.is_guess or not quiet:
            remark(note.message)

    return notes_to(show)
