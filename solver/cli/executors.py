"""Where the files of a batch are solved: in local processes, or on a Dask cluster."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, contextmanager
from threading import Event

from ..batch.local_pool import LocalPool
from ..errors import InputError

_PATIENCE_SECONDS = 2.0
_CONNECTION_SECONDS = 10


def executor_for(arguments: Namespace, stopped: Event) -> AbstractContextManager[Executor]:
    """The event is set if the executor takes Ctrl-C for itself."""
    address = arguments.scheduler
    return _cluster(address) if address else _processes(arguments.jobs, stopped)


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
def _processes(count: int, stopped: Event) -> Iterator[Executor]:
    """On Ctrl-C, the files under way get a moment to hand in their best so far."""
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
