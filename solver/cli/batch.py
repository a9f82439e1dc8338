"""``trifree solve`` on several files: one table, or one JSON object."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial

from ..batch.many import solve_many
from ..batch.task import UnreadTask
from ..formats.source import Captured
from ..results.result import Result
from .destinations import prepare_folder
from .executors import executor_for
from .exits import Exit
from .outcome import COLUMNS, NOT_REACHED, Outcome, conclude
from .parser import FILE_FLAGS, BySide, by_side
from .task import read_task, run_options, solve_task
from .terminal import complain, printable, remark, say, show_notes
from .wording import describe_problem

_AHEAD = 1000  # Files sent before their turn: enough to keep a cluster busy behind a slow one.

_Answers = Generator[Result | BaseException, None, None]


def solve_files(arguments: Namespace) -> Exit:
    if arguments.output_dir is not None:
        prepare_folder(arguments)
    # A pipe can be read only once, and a cluster's workers may not see this machine's files.
    capture = Captured.of if arguments.scheduler else Captured.if_piped
    for flag in FILE_FLAGS:
        if isinstance(value := vars(arguments)[flag], list):
            setattr(arguments, flag, list(map(capture, value)))
        elif len(parts := by_side(value)) == 2:
            setattr(arguments, flag, sides := BySide(value))
            sides.parts = list(map(capture, parts))
        elif flag != "triangles":
            setattr(arguments, flag, capture(value))
    table = _ResultTable(arguments)
    is_parallel = arguments.jobs > 1 or arguments.scheduler
    answers = _in_parallel(arguments, capture) if is_parallel else _in_turn(arguments)
    with show_notes(arguments.quiet), closing(answers), suppress(KeyboardInterrupt):
        for path, answer in zip(arguments.files, answers, strict=False):
            table.add(path, conclude(path, answer, arguments))
    for path in arguments.files[len(table.outcomes) :]:
        table.add(path, NOT_REACHED)
    table.finish()
    return max(outcome.code for outcome in table.outcomes.values())


def _in_turn(arguments: Namespace) -> _Answers:
    """In this process, where each run can show its own progress."""
    for path in arguments.files:
        answer: Result | BaseException
        try:
            answer = solve_task(read_task(path, arguments), arguments)
        except (Exception, KeyboardInterrupt) as error:
            answer = error
        yield answer
        if isinstance(answer, KeyboardInterrupt):
            return


def _in_parallel(arguments: Namespace, capture: Callable[[str], str]) -> _Answers:
    with executor_for(arguments) as executor:
        yield from solve_many(
            _UnreadFiles(arguments, capture),
            executor=executor,
            return_exceptions=True,
            progress=not arguments.quiet,
            ahead=_AHEAD,
            **run_options(arguments) | {"threads": arguments.threads or 1},
        )


@dataclass(frozen=True)
class _UnreadFiles:
    """The batch. Its length is known at once, but a file is captured only when it is sent."""

    arguments: Namespace
    capture: Callable[[str], str]

    def __len__(self) -> int:
        return len(self.arguments.files)

    def __iter__(self) -> Iterator[UnreadTask]:
        flags = Namespace(**vars(self.arguments) | {"files": []})
        for path in self.arguments.files:
            yield UnreadTask(partial(read_task, self.capture(path), flags))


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
        interrupted = outcome.code is Exit.INTERRUPTED
        self._print_row(path, outcome.cells or ["interrupted" if interrupted else "error"])
        if outcome.reading and not self._arguments.quiet:
            remark(f"{path}: {outcome.reading}", "read")
        if outcome.error and not interrupted:
            complain(f"{path}: {outcome.error}")

    def finish(self) -> None:
        outcomes = {path: self.outcomes[path] for path in self._files}
        if self._arguments.json:
            for number, (path, outcome) in enumerate(outcomes.items()):
                document = outcome.document or json.dumps({"error": outcome.error})
                print(", " if number else "{", json.dumps(path), ": ", document, sep="", end="")
            print("}", flush=True)
        advice = next((outcome.hint for outcome in outcomes.values() if outcome.hint), None)
        if advice and not self._arguments.quiet:
            remark(advice, "hint")

    def _print_row(self, name: str, cells: Iterable[str]) -> None:
        if not self._arguments.json:
            aligned = map(format, cells, COLUMNS.values())
            say("  ".join([printable(name).ljust(self._width), *aligned]).rstrip())
