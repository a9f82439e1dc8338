"""The exceptions and the warning that trifree raises."""

from collections.abc import Callable
from typing import Any


class InputError(ValueError):
    """A graph, an argument or a file is not valid. The message names the cause and the place."""


class CertificateError(InputError):
    """A certificate does not prove its claim. The message names the first thing that fails."""


class SolverError(RuntimeError):
    """A method failed on valid input, so there is no result."""


class InputWarning(UserWarning):
    """Input was read by a guess that could change the answer. The message says how to settle it."""


class RelayedError(BaseException):
    """Carries the ``error`` of a user's callback past our own handlers and generators."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def relaying(callback: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: object) -> object:
        try:
            return callback(*arguments)
        except Exception as error:
            raise RelayedError(error) from None

    return call
