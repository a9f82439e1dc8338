"""``trifree solve`` on several files or a stream of graphs: a row for each, or JSON."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from functools import partial
from typing import Any

from ..batch.in_order import NOT_YET, without_blocking
from ..batch.local_pool import LocalPool
from ..batch.many import batch_results
from ..batch.task import Task, UnreadTask
from ..errors import InputError
from ..formats.source import Captured
from ..formats.streams import Stream
from ..results.result import Result
from .destinations import prepare_folder
from .exits import Exit
from .outcome import COLUMNS, NOT_REACHED, Outcome, conclude
from .parser import FILE_FLAGS, BySide, by_side
from .streams import Item, StreamTable, items_of
from .task import read_task, run_options, solve_task
from .terminal import complain, printable, remark, say
from .wording import describe_problem

_AHEAD = 1000  # Files sent before their turn: enough to keep a cluster busy behind a slow one.
_AHEAD_PER_JOB = 32  # The same for a stream, whose graphs are all held in memory until their turn.
_PATIENCE_SECONDS = 2.0
_CONNECTION_SECONDS = 10

_Answers = Generator[tuple[Item, Result | BaseException], None, None]


def solve_files(arguments: Namespace, is_stream: bool) -> Exit:
    if arguments.output_dir is not None and is_stream:
        raise InputError(
            "--output-dir takes no graph6 or sparse6; --json prints each graph's edges and proof"
        )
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
    table = StreamTable(arguments) if is_stream else _ResultTable(arguments)
    items = items_of(arguments) if is_stream else iter(arguments.files)
    answers = _in_turn(items, arguments)
    if arguments.jobs > 1 or arguments.scheduler:
        answers = _in_parallel(items, arguments, capture, is_stream)
    try:
        with closing(answers):
            for item, answer in answers:
                table.add(item, conclude(str(item), answer, arguments))
    except KeyboardInterrupt:
        table.code = Exit.INTERRUPTED
    table.finish()
    return table.code


def _read(item: Item, arguments: Namespace) -> Task:
    if isinstance(item, InputError):
        raise item
    return read_task(item, arguments)


def _in_turn(items: Iterator[Item], arguments: Namespace) -> _Answers:
    """In this process, where each run can show its own progress."""
    for item in items:
        answer: Result | BaseException
        try:
            answer = solve_task(_read(item, arguments), arguments)
        except (Exception, KeyboardInterrupt) as error:
            answer = error
        yield item, answer
        if isinstance(answer, KeyboardInterrupt):
            return


def _in_parallel(
    items: Iterator[Item], arguments: Namespace, capture: Callable[[str], str], is_stream: bool
) -> _Answers:
    flags, stopped = Namespace(**vars(arguments) | {"files": []}), threading.Event()
    underway: deque[Item] = deque()

    def tasks() -> Iterator[object]:
        """A file is captured only when it is sent."""
        for item in without_blocking(items) if is_stream else items:
            if stopped.is_set():
                return
            if item is NOT_YET:
                yield NOT_YET
                continue
            underway.append(item)
            sent = item if isinstance(item, Stream | InputError) else capture(item)
            yield UnreadTask(partial(_read, sent, flags))

    workers = _cluster(flags.scheduler) if flags.scheduler else _processes(flags.jobs, stopped)
    options: dict[str, Any] = run_options(arguments) | {"threads": arguments.threads or 1}
    with workers as executor:
        ahead = _AHEAD_PER_JOB * arguments.jobs if is_stream and not flags.scheduler else _AHEAD
        total = None if is_stream else len(arguments.files)
        progress = not (arguments.quiet or is_stream)
        answers = batch_results(options, tasks(), total, executor, ahead, progress, lenient=True)
        with closing(answers):
            yield from ((underway.popleft(), answer) for answer in answers)
    if stopped.is_set():
        raise KeyboardInterrupt


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'trifree[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: {error}") from None
    with client:
        yield client.get_executor()


@contextmanager
def _processes(count: int, stopped: threading.Event) -> Iterator[Executor]:
    """Ctrl-C sets the event, and gives the files under way a moment to hand in their best."""
    with LocalPool(count) as pool:
        deadline = threading.Timer(_PATIENCE_SECONDS, pool.shutdown)

        def stop(*_: object) -> None:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            stopped.set()
            deadline.start()
            pool.interrupt()

        # Only the main thread hears Ctrl-C, or may say what it does.
        is_main = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, stop) if is_main else None
        try:
            yield pool
        finally:
            deadline.cancel()
            if is_main:
                signal.signal(signal.SIGINT, previous)


class _ResultTable:
    """Prints each row as it comes."""

    def __init__(self, arguments: Namespace) -> None:
        self.code = Exit.YES
        self.outcomes: dict[str, Outcome] = {}
        self._arguments = arguments
        self._files: list[str] = arguments.files
        self._width = max(len(printable(name)) for name in ["file", *self._files])
        if not arguments.quiet:
            opening = f"Finding {describe_problem(arguments)}, in {len(self._files)} files."
            say(opening, sys.stderr if arguments.json else sys.stdout)
        self._print_row("file", COLUMNS)

    def add(self, item: Item, outcome: Outcome) -> None:
        self.outcomes[path := str(item)] = outcome
        self.code = max(self.code, outcome.code)
        interrupted = outcome.code is Exit.INTERRUPTED
        self._print_row(path, outcome.cells or ["interrupted" if interrupted else "error"])
        if outcome.reading and not self._arguments.quiet:
            remark(f"{path}: {outcome.reading}", "read")
        if outcome.error and not interrupted:
            complain(f"{path}: {outcome.error}")

    def finish(self) -> None:
        for path in self._files[len(self.outcomes) :]:
            self.add(path, NOT_REACHED)
        if self._arguments.json:
            for number, (path, outcome) in enumerate(self.outcomes.items()):
                document = outcome.document or json.dumps({"error": outcome.error})
                print(", " if number else "{", json.dumps(path), ": ", document, sep="", end="")
            print("}", flush=True)
        advice = next((outcome.hint for outcome in self.outcomes.values() if outcome.hint), None)
        if advice and not self._arguments.quiet:
            remark(advice, "hint")

    def _print_row(self, name: str, cells: Iterable[str]) -> None:
        if not self._arguments.json:
            aligned = map(format, cells, COLUMNS.values())
            say("  ".join([printable(name).ljust(self._width), *aligned]).rstrip())
