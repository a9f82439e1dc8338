"""What became of one file among several, in a form that is cheap to send between processes."""

from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, SolverError
from ..notes import Note, notes_to
from ..results.result import Result
from .exits import Exit, describe_failure
from .task import read_task, solve_task
from .wording import hint

COLUMNS = {"status": "<11", "weight": ">14", "bound": ">14", "certified": ">9", "seconds": ">8"}


@dataclass(frozen=True)
class Outcome:
    """Either a result or an error.

    Attributes:
        cells: The result's entry in each of ``COLUMNS``.
        document: The result as JSON values, if ``--json`` asks for them.
    """

    code: Exit
    cells: tuple[str, ...] = ()
    document: dict[str, Any] | None = None
    error: str | None = None
    notes: list[Note] = field(default_factory=list)
    hint: str | None = None


def attempt(path: str, arguments: Namespace, progress: bool) -> Outcome:
    notes: list[Note] = []
    try:
        with notes_to(notes.append):
            task = read_task(path, arguments)
        code, result = solve_task(task, arguments, progress)
        document = result.to_dict() if arguments.json else None
    except (InputError, SolverError, MemoryError, KeyboardInterrupt) as error:
        code, message = describe_failure(error)
        return Outcome(code, error=message.removeprefix(f"{path}: "))
    return Outcome(code, _cells(result), document, notes=notes, hint=hint(task.graph, arguments))


def _cells(result: Result) -> tuple[str, ...]:
    figures = ("-" if value is None else str(value) for value in (result.weight, result.bound))
    seconds = f"{sum(result.stats.seconds.values()):.2f}"
    return str(result.status), *figures, "yes" if result.certified else "no", seconds
