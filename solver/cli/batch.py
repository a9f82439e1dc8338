"""``trifree solve`` on several files: one table, or one JSON object."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from ..atomic import write_atomically
from ..batch.in_order import in_order
from ..errors import InputError
from ..formats.source import Captured
from ..notes import deliver
from ..results.progress import BatchProgress
from .destinations import in_folder, prepare_folder
from .executors import executor_for
from .exits import Exit
from .outcome import COLUMNS, Outcome, attempt
from .parser import FILE_FLAGS
from .terminal import complain, printable, remark, say, show_notes
from .wording import describe_problem

_NOT_REACHED = Outcome(Exit.INTERRUPTED, error="interrupted")
_AHEAD = 1000  # Files sent before their turn: enough to keep a cluster busy behind a slow one.


def solve_files(arguments: Namespace) -> Exit:
    if arguments.output_dir is not None:
        prepare_folder(arguments)
    # A pipe can be read only once, and a cluster's workers may not see this machine's files.
    capture = Captured.of if arguments.scheduler else Captured.if_piped
    for flag in FILE_FLAGS:
        if (path := vars(arguments)[flag]) is not None:
            setattr(arguments, flag, capture(path))
    table = _ResultTable(arguments)
    is_parallel = arguments.jobs > 1 or arguments.scheduler
    outcomes = _in_parallel(arguments, capture) if is_parallel else _in_turn(arguments)
    with closing(outcomes), suppress(KeyboardInterrupt):
        for path, outcome in zip(arguments.files, outcomes, strict=False):
            table.add(path, _written(arguments.output_dir, path, outcome))
    for path in arguments.files[len(table.outcomes) :]:
        table.add(path, _NOT_REACHED)
    table.finish()
    return max(outcome.code for outcome in table.outcomes.values())


def _in_turn(arguments: Namespace) -> Generator[Outcome, None, None]:
    for path in arguments.files:
        yield (outcome := attempt(path, arguments, progress=not arguments.quiet))
        if outcome.code is Exit.INTERRUPTED:
            return


def _in_parallel(
    arguments: Namespace, capture: Callable[[str], str]
) -> Generator[Outcome, None, None]:
    """As ``solve_many`` does, but each worker reads its file with the flags."""
    shared = Namespace(**vars(arguments) | {"files": [], "threads": arguments.threads or 1})
    work, count = partial(attempt, arguments=shared, progress=False), len(arguments.files)
    with executor_for(arguments) as executor, closing(BatchProgress()) as line:
        report = (lambda done: None) if arguments.quiet else partial(line, total=count)
        for answer in in_order(work, map(capture, arguments.files), executor, _AHEAD, report):
            line.close()
            if isinstance(answer, CancelledError):
                yield _NOT_REACHED
            else:
                yield (
                    Outcome(Exit.FAILED, error=str(answer))
                    if isinstance(answer, Exception)
                    else answer
                )


def _written(folder: str | None, path: str, outcome: Outcome) -> Outcome:
    """The outcome once its files are written, or have failed to be."""
    try:
        for suffix, content in outcome.files.items():
            write_atomically(in_folder(folder or "", path, suffix), content)
    except InputError as error:
        return replace(outcome, code=Exit.BAD_INPUT, error=str(error), files={})
    return replace(outcome, files={})


class _ResultTable:
    """Prints each row as it comes."""

    def __init__(self, arguments: Namespace) -> None:
        self.outcomes: dict[str, Outcome] = {}
        self._arguments = arguments
        self._files: list[str] = arguments.files
        self._width = max(len(printable(name)) for name in ["file", *self._files])
        if not arguments.quiet:
            opening = f"Finding {describe_problem(arguments)}, in {len(self._files)} files."
            say(opening, sys.stderr if arguments.json else sys.stdout)
        self._print_row("file", COLUMNS)

    def add(self, path: str, outcome: Outcome) -> None:
        self.outcomes[path] = outcome
        self._show(path)

    def finish(self) -> None:
        outcomes = {path: self.outcomes[path] for path in self._files}
        if self._arguments.json:
            documents = {path: o.document or {"error": o.error} for path, o in outcomes.items()}
            print(json.dumps(documents), flush=True)
        advice = next((outcome.hint for outcome in outcomes.values() if outcome.hint), None)
        if advice and not self._arguments.quiet:
            remark(advice, "hint")

    def _show(self, path: str) -> None:
        outcome = self.outcomes[path]
        with show_notes(self._arguments.quiet):
            for note in outcome.notes:
                deliver(note)
        interrupted = outcome.code is Exit.INTERRUPTED
        self._print_row(path, outcome.cells or ["interrupted" if interrupted else "error"])
        if outcome.error and not interrupted:
            complain(f"{path}: {outcome.error}")

    def _print_row(self, name: str, cells: Iterable[str]) -> None:
        if not self._arguments.json:
            aligned = map(format, cells, COLUMNS.values())
            say("  ".join([printable(name).ljust(self._width), *aligned]).rstrip())
