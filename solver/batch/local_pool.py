"""An executor for the local cores.

``ProcessPoolExecutor`` would not do: it loses all tasks if one worker dies, cannot interrupt them,
and runs the user's script again in each.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any

from ..errors import SolverError
from .worker_process import INTERRUPT

_START = (
    "import sys; sys.path[:] = sys.argv[1:];from trifree.batch.worker_process import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class LostWorkerError(SolverError):
    """A worker process died during its task."""


class LocalPool(Executor):
    """Each of its threads keeps a worker process busy, and replaces it if it dies."""

    def __init__(self, worker_count: int) -> None:
        self._workers: dict[int, _Worker] = {}
        self._lock, self._is_stopping = threading.RLock(), False
        self._queue: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()
        # Python does not wait for daemons, so a script that leaves a batch unfinished can end.
        self._threads = [
            threading.Thread(target=self._serve, name="trifree-batch", daemon=True)
            for _ in range(worker_count)
        ]
        for thread in self._threads:
            thread.start()
        atexit.register(self.shutdown)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        with self._lock:
            if self._is_stopping:
                future.cancel()
            else:
                self._queue.put((future, partial(fn, *args, **kwargs)))
        return future

    def interrupt(self) -> None:
        """Raise ``KeyboardInterrupt`` in the tasks under way, and cancel the others."""
        for worker in self._stop():
            worker.send(INTERRUPT)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the workers at once, whatever they are doing."""
        for worker in self._stop():
            worker.process.kill()
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads:
            thread.join()
        for worker in self._stop():
            worker.close()
        atexit.unregister(self.shutdown)

    def _stop(self) -> list["_Worker"]:
        with self._lock:
            self._is_stopping = True
            return list(self._workers.values())

    def _serve(self) -> None:
        for future, task in iter(self._queue.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(self._call(task))
                except Exception as error:
                    future.set_exception(error)

    def _call(self, task: Callable[[], Any]) -> Any:
        own = threading.get_ident()
        with self._lock:
            if self._is_stopping:
                raise CancelledError
            if own not in self._workers or self._workers[own].process.poll() is not None:
                self._workers[own] = _Worker()
            worker = self._workers[own]
        worker.send(pickle.dumps(task))
        try:
            value, error = pickle.loads(worker.receive())
        except EOFError:
            worker.close()
            if self._is_stopping:
                raise CancelledError from None
            raise LostWorkerError("its process ended without an answer") from None
        if isinstance(error, KeyboardInterrupt):
            raise CancelledError
        if error is not None:
            raise error
        return value


class _Worker:
    def __init__(self) -> None:
        # In a session of its own, it hears Ctrl-C only from its parent, and not while it starts.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_ONE_THREAD | os.environ,
            start_new_session=True,
        )
        self._sending = threading.Lock()

    def send(self, message: bytes) -> None:
        assert self.process.stdin is not None
        with self._sending, suppress(OSError, ValueError):  # Its death shows in ``receive``.
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()

    def receive(self) -> bytes:
        assert self.process.stdout is not None
        try:
            return bytes(pickle.load(self.process.stdout))
        except pickle.UnpicklingError:
            raise EOFError from None

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:
            pass
