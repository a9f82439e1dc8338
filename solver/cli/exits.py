"""The exit codes, and the one that each failure gets."""

from enum import IntEnum

from ..errors import InputError, SolverError
from ..results.result import Interrupted, Result

FORESEEN = (InputError, SolverError, MemoryError, KeyboardInterrupt)
"""The failures that get a message. Any other is a bug, and gets a traceback."""


class Exit(IntEnum):
    """Where several files differ, the highest code counts."""

    YES = 0  # There is a solution, or the certificate holds.
    NO = 1
    BAD_INPUT = 2
    FAILED = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def code_and_result(answer: Result | Interrupted) -> tuple[Exit, Result]:
    if isinstance(answer, Interrupted):
        return Exit.INTERRUPTED, answer.result
    return Exit.NO if answer.weight is None else Exit.YES, answer


def describe_failure(error: BaseException) -> tuple[Exit, str]:
    if isinstance(error, KeyboardInterrupt):
        return Exit.INTERRUPTED, "interrupted"
    if isinstance(error, InputError):
        return Exit.BAD_INPUT, str(error)
    if isinstance(error, MemoryError):
        return Exit.FAILED, "out of memory"
    return Exit.FAILED, f"the solver failed on valid input: {error}; another --method may succeed"
