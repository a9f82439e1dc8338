"""Solve files in several processes.

An executor would not do: it cannot interrupt its workers, and loses all if one of them dies.
"""

import multiprocessing
import os
import signal
import threading
import time
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import NoReturn

from .exits import Exit
from .outcome import Outcome, attempt

_POLL_SECONDS = 0.05
_PATIENCE_SECONDS = 2.0
_DIED = Outcome(Exit.FAILED, error="its process ended without an answer")


def attempt_in_parallel(arguments: Namespace) -> Generator[tuple[str, Outcome], None, None]:
    """Outcomes as they come. After Ctrl-C, only those of the files that were under way."""
    pool = _Pool(arguments)
    with _on_interrupt(pool.stop):
        try:
            while pool.busy():
                yield from pool.collect()
        finally:
            for worker in pool.workers:
                worker.end()


class _Pool:
    def __init__(self, arguments: Namespace) -> None:
        self.workers: list[_Worker] = []
        self._arguments = arguments
        self._waiting = deque(arguments.files)
        self._deadline: float | None = None

    def stop(self, *_: object) -> None:
        self._deadline = self._deadline or time.monotonic() + _PATIENCE_SECONDS

    def busy(self) -> bool:
        """Hand out files, or pass on Ctrl-C. Returns whether any outcome is still to come."""
        if self._deadline is not None:
            started = [worker for worker in self.workers if worker.path and worker.ready]
            for worker in started:
                worker.interrupt()
            return bool(started) and time.monotonic() < self._deadline
        for worker in self.workers:
            if self._waiting and worker.path is None:
                worker.give(self._waiting.popleft())
        while self._waiting and len(self.workers) < self._arguments.jobs:
            self.workers.append(_Worker(self._arguments))
            self.workers[-1].give(self._waiting.popleft())
        return any(worker.path is not None for worker in self.workers)

    def collect(self) -> Iterator[tuple[str, Outcome]]:
        speaking = wait([worker.pipe for worker in self.workers], _POLL_SECONDS)
        for worker in [worker for worker in self.workers if worker.pipe in speaking]:
            path, outcome = worker.path, worker.receive()
            if outcome is _DIED:
                worker.end()
                self.workers.remove(worker)
            if path is not None and outcome is not None:
                yield path, outcome


class _Worker:
    """A process, and the file that it is working on."""

    def __init__(self, arguments: Namespace) -> None:
        context = multiprocessing.get_context("spawn")
        self.path: str | None = None
        self.ready = False
        self.pipe, far_end = context.Pipe()
        shared = Namespace(**vars(arguments) | {"files": []})
        self._process = context.Process(target=_serve, args=(far_end, shared), daemon=True)
        # The process inherits this, so that Ctrl-C cannot hit it while it starts up.
        with _on_interrupt(signal.SIG_IGN):
            self._process.start()
        far_end.close()

    def give(self, path: str) -> None:
        self.path = path
        with suppress(OSError):  # Its death shows when it is next heard from.
            self.pipe.send(path)

    def receive(self) -> Outcome | None:
        """An outcome, or None as the sign that the process has started up."""
        try:
            outcome: Outcome | None = self.pipe.recv()
        except (EOFError, OSError):
            return _DIED
        self.ready = True
        if outcome is not None:
            self.path = None
        return outcome

    def interrupt(self) -> None:
        # On Windows the console has told every process already, and this would kill it.
        if os.name == "posix" and self._process.pid is not None:
            with suppress(ProcessLookupError):
                os.kill(self._process.pid, signal.SIGINT)

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: "Connection[Outcome | None, str]", arguments: Namespace) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        pipe.send(None)
        while True:
            path = pipe.recv()
            outcome = Outcome(Exit.INTERRUPTED, error="interrupted")
            with suppress(KeyboardInterrupt), _on_interrupt(_interrupt_once):
                outcome = attempt(path, arguments, progress=False)
            pipe.send(outcome)


def _interrupt_once(*_: object) -> NoReturn:
    """Ctrl-C comes from the terminal and from the parent; a second would spoil the result."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


@contextmanager
def _on_interrupt(handler: Callable[..., object] | signal.Handlers) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread hears Ctrl-C, or may say what it does.
        return
    previous = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
