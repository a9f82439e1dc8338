"""What became of one file among several."""

import json
from argparse import Namespace
from concurrent.futures import CancelledError
from dataclasses import dataclass

from ..batch.local_pool import LostWorkerError
from ..columns.reading import Reading
from ..errors import InputError
from ..results.result import Interrupted, Result, bound_text, weight_text
from .destinations import write_into_folder
from .exits import FORESEEN, Exit, code_and_result, describe_failure
from .wording import hint

COLUMNS = {"status": "<11", "weight": ">14", "bound": ">14", "certified": ">9", "seconds": ">8"}


@dataclass(frozen=True)
class Outcome:
    """A result, an error, or both if the result's files could not be written.

    Attributes:
        cells: The result's entry in each of ``COLUMNS``.
        document: The result in JSON, if ``--json`` asks for them.
    """

    code: Exit
    cells: tuple[str, ...] = ()
    document: str | None = None
    error: str | None = None
    hint: str | None = None
    reading: Reading | None = None


NOT_REACHED = Outcome(Exit.INTERRUPTED, error="interrupted")


def conclude(path: str, answer: Result | BaseException, arguments: Namespace) -> Outcome:
    """Write the answer's files for ``--output-dir``, and keep what is still to be printed."""
    if not isinstance(answer, Result | Interrupted):
        return _failure(path, answer)
    (code, result), error, document = code_and_result(answer), None, None
    try:
        if arguments.json:
            document = json.dumps(result.to_dict())
        if arguments.output_dir is not None:
            write_into_folder(result, arguments.output_dir, path)
    except (InputError, MemoryError) as failure:
        code, error = describe_failure(failure)
    return Outcome(
        code, _cells(result), document, error, hint(result.graph, arguments), result.graph.reading
    )


def _failure(path: str, error: BaseException) -> Outcome:
    if isinstance(error, CancelledError):
        return NOT_REACHED
    if isinstance(error, LostWorkerError) or not isinstance(error, FORESEEN):
        return Outcome(Exit.FAILED, error=str(error) or repr(error))
    code, message = describe_failure(error)
    return Outcome(code, error=message.removeprefix(f"{path}: "))


def _cells(result: Result) -> tuple[str, ...]:
    weight = "-" if result.weight is None else weight_text(result)
    bound = "-" if result.bound is None else bound_text(result, result.bound)
    seconds = f"{sum(result.stats.seconds.values()):.2f}"
    return str(result.status), weight, bound, "yes" if result.certified else "no", seconds
