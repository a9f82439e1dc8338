"""The ``trifree`` command."""

import errno
import os
import sys
import threading
import traceback
from argparse import Namespace
from collections.abc import Sequence

from .commands import formulate_file, solve_file, verify_file
from .exits import FORESEEN, Exit, describe_failure
from .parser import SINGLE_FLAGS, parse_arguments
from .task import has_stream
from .terminal import complain, say, show_notes, tolerate_any_character

__all__ = ["main"]

_UNWRITABLE = errno.EPIPE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with the given arguments, or those of the process. Returns its exit code."""
    tolerate_any_character()
    code = _exit_code(arguments)
    others = set(threading.enumerate()) - {threading.main_thread()}
    if arguments is None and any(not thread.daemon for thread in others):
        # A stopped SCIP can take seconds to finish its LP, and Python would wait for it.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    return code


def _exit_code(arguments: Sequence[str] | None) -> int:
    try:
        parsed = parse_arguments(arguments)
        with show_notes(parsed.quiet):
            return int(_run(parsed))
    except FORESEEN as error:
        code, message = describe_failure(error)
        complain(message)
        return int(code)
    except Exception as error:
        if not (isinstance(error, OSError) and error.errno in _UNWRITABLE and not error.filename):
            # Python's own exit code for this would claim that there is no solution.
            say(traceback.format_exc().rstrip(), sys.stderr)
            return int(Exit.FAILED)
        # Python flushes once more on the way out, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE:
            return int(Exit.BROKEN_PIPE)
        try:
            complain(f"cannot write to standard output: {error.strerror}")
        except OSError:
            os.dup2(sys.stdout.fileno(), sys.stderr.fileno())
        return int(Exit.BAD_INPUT)


def _run(arguments: Namespace) -> Exit:
    if arguments.command == "verify":
        return verify_file(arguments)
    if arguments.command == "formulate":
        return formulate_file(arguments)
    # The flags that write one graph's files take a stream's only graph as any other.
    writes = any(vars(arguments)[flag] is not None for flag in SINGLE_FLAGS)
    is_stream = not writes and has_stream(arguments)
    if is_stream or len(arguments.files) > 1 or arguments.scheduler or arguments.output_dir:
        from .batch import solve_files  # Imported late, to keep the others quick to start.

        return solve_files(arguments, is_stream)
    return solve_file(arguments)
