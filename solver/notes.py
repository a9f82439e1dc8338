"""Tell the user what a reader decided on its own, and put things into words for messages."""

import inspect
import logging
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from .errors import InputError, InputWarning

_LOGGER = logging.getLogger("trifree.formats")
_LONGEST_QUOTE = 40

Way = dict[str, Any]
"""Options under which a table might be read, by name. They are advised only once that is tried."""


class Note(NamedTuple):
    """A decision, whether it is a guess that could change the answer, and other ways to decide."""

    message: str
    is_guess: bool
    ways: tuple[Way, ...] = ()


class Unsettled(InputError):
    """A refusal that one of some ways might lift. A cause that is one too passes its ways on."""

    def __init__(self, cause: str | InputError, *ways: Way) -> None:
        super().__init__(str(cause))
        self.ways: tuple[Way, ...] = (*getattr(cause, "ways", ()), *ways)


_listener: ContextVar[Callable[[Note], object] | None] = ContextVar("listener", default=None)


def mention(message: str) -> None:
    """Report a decision that leaves no doubt. In Python it is only logged."""
    deliver(Note(message, is_guess=False))


def warn(message: str, *ways: Way) -> None:
    """Report a guess that could change the answer. In Python it is an ``InputWarning``."""
    deliver(Note(message, is_guess=True, ways=ways))


def deliver(note: Note) -> None:
    if (listener := _listener.get()) is not None:
        listener(note)
        return
    _LOGGER.info(note.message)
    if note.is_guess:
        warnings.warn(note.message, InputWarning, stacklevel=_depth_within_package())


@contextmanager
def notes_to(listener: Callable[[Note], object]) -> Iterator[None]:
    """Send this thread's notes to a listener, in place of the log and the warnings."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def holding_notes(reword: Callable[[Note], str] = lambda note: note.message) -> Iterator[None]:
    """Deliver the notes of a block only once it has succeeded, perhaps in other words."""
    notes: list[Note] = []
    with notes_to(notes.append):
        yield
    for note in notes:
        deliver(note._replace(message=reword(note)))


def quote(text: str) -> str:
    """A piece of a file, made short and printable for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def some_of(names: Sequence[str], most: int = 6) -> str:
    """Such as "a, b, c and 7 more"."""
    rest = f" and {len(names) - most + 1:,} more" if len(names) > most else ""
    return ", ".join(names[: most - bool(rest)]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _depth_within_package() -> int:
    """The stack level at which a warning points to the user's own line."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").startswith(("trifree.", "contextlib")):
        frame, depth = frame.f_back, depth + 1
    return depth
