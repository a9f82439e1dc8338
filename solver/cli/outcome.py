"""What became of one file among several, in a form that is cheap to send between processes."""

from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import InputError, SolverError
from ..formats.writing import as_csv
from ..graphs.readable import readable, readable_bound
from ..notes import Note, notes_to
from ..results.result import Result
from .destinations import CERTIFICATE, EDGES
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
        files: For ``--output-dir``, what to write under each suffix.
    """

    code: Exit
    cells: tuple[str, ...] = ()
    document: dict[str, Any] | None = None
    files: dict[str, bytes] = field(default_factory=dict)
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
        files = {} if arguments.output_dir is None else _files(result)
    except (InputError, SolverError, MemoryError, KeyboardInterrupt) as error:
        code, message = describe_failure(error)
        return Outcome(code, error=message.removeprefix(f"{path}: "))
    return Outcome(
        code, _cells(result), document, files, notes=notes, hint=hint(task.graph, arguments)
    )


def _files(result: Result) -> dict[str, bytes]:
    files, edge_ids = {}, np.array(result.edge_ids, dtype=np.int64)
    if result.weight is not None:
        files[EDGES] = as_csv(result.graph, edge_ids).encode()
    if result.certificate is not None:
        files[CERTIFICATE] = result.certificate.to_bytes()
    return files


def _cells(result: Result) -> tuple[str, ...]:
    weight = "-" if result.weight is None else readable(result.weight)
    bound = "-" if result.bound is None else readable_bound(result.bound, result.weight)
    seconds = f"{sum(result.stats.seconds.values()):.2f}"
    return str(result.status), weight, bound, "yes" if result.certified else "no", seconds
