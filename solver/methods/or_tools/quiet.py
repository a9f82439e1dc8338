"""Keep two false error lines of SCIP off stderr, and nothing else.

OR-Tools asks SCIP for an event that it does not offer, in every solve that can be interrupted.
SCIP lets a program replace its error printer, so no file descriptor has to be redirected.
"""

import ctypes
import os
import threading
from contextlib import suppress
from pathlib import Path

import ortools
from ortools.math_opt.core.python import solver

_FALSE_ALARM = b"SCIPcatchEvent does not support variable or row change events"
_ITS_ECHO = b"gscip_event_handler.cc"
_STDERR = 2


class _Line(threading.local):
    """SCIP prints a line in pieces, in the thread that solves."""

    text = b""
    follows_false_alarm = False


_line = _Line()


def _print_error(_data: int | None, _file: int | None, piece: bytes | None) -> None:
    _line.text += piece or b""
    if not _line.text.endswith(b"\n"):
        return
    text, _line.text = _line.text, b""
    is_echo = _line.follows_false_alarm and _ITS_ECHO in text
    _line.follows_false_alarm = _FALSE_ALARM in text
    if not (is_echo or _line.follows_false_alarm):
        with suppress(OSError):
            os.write(_STDERR, text)


_PRINTER = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)(_print_error)


def hide_false_alarms() -> None:
    """Install the filter for the whole process. Where SCIP cannot be reached, the lines stay."""
    # On Windows a library does not lend out the symbols of those that it loads.
    bundled = Path(ortools.__file__).parent.glob(".libs/*scip*.dll")
    for library in (solver.__file__, *map(str, bundled)):
        with suppress(OSError, AttributeError):
            ctypes.CDLL(library).SCIPmessageSetErrorPrinting(_PRINTER, None)
            return
