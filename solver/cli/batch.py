"""``trifree solve`` on several files: one table, or one JSON object."""

import json
import sys
from argparse import Namespace
from collections.abc import Generator, Iterable
from contextlib import closing

from ..formats.source import Captured
from ..notes import deliver
from .exits import Exit
from .outcome import COLUMNS, Outcome, attempt
from .parser import FILE_FLAGS
from .terminal import complain, printable, remark, say, show_notes
from .wording import describe_problem
from .workers import attempt_in_parallel

_NOT_REACHED = Outcome(Exit.INTERRUPTED, error="interrupted")


def solve_files(arguments: Namespace) -> Exit:
    # A pipe can be read only once, and only by this process.
    for flag in FILE_FLAGS:
        if (path := vars(arguments)[flag]) is not None:
            setattr(arguments, flag, Captured.if_piped(path))
    if arguments.jobs > 1:
        arguments.files = list(map(Captured.if_piped, arguments.files))
    table = _ResultTable(arguments)
    attempts = attempt_in_parallel if arguments.jobs > 1 else _attempt_in_turn
    with closing(attempts(arguments)) as finished:
        for path, outcome in finished:
            table.add(path, outcome)
    for path in arguments.files:
        if path not in table.outcomes:
            table.add(path, _NOT_REACHED)
    table.finish()
    return max(outcome.code for outcome in table.outcomes.values())


def _attempt_in_turn(arguments: Namespace) -> Generator[tuple[str, Outcome], None, None]:
    for path in arguments.files:
        outcome = attempt(path, arguments, progress=not arguments.quiet)
        yield path, outcome
        if outcome.code is Exit.INTERRUPTED:
            return


class _ResultTable:
    """Prints each row as soon as it and all rows above it are known."""

    def __init__(self, arguments: Namespace) -> None:
        self.outcomes: dict[str, Outcome] = {}
        self._arguments = arguments
        self._files: list[str] = arguments.files
        self._width = max(len(printable(name)) for name in ["file", *self._files])
        self._shown = 0
        if not arguments.quiet:
            opening = f"Finding {describe_problem(arguments)}, in {len(self._files)} files."
            say(opening, sys.stderr if arguments.json else sys.stdout)
        self._print_row("file", COLUMNS)

    def add(self, path: str, outcome: Outcome) -> None:
        self.outcomes[path] = outcome
        while self._shown < len(self._files) and self._files[self._shown] in self.outcomes:
            self._show(self._files[self._shown])
            self._shown += 1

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
