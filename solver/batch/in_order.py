"""Run many tasks on an executor, and keep their order."""

import itertools
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, TypeVar
from uuid import uuid4
from weakref import WeakSet

_Value = TypeVar("_Value")

_POLL_SECONDS = 0.1  # Between two reports of progress.
_SOURCE_SECONDS = 0.005  # The longest that finished tasks wait for a slow source's next item.

NOT_YET: Any = object()
"""What a slow source may give, after a pause, in place of a task. Finished ones then go first."""

_of_main_thread: WeakSet[Future[Any]] = WeakSet()


def in_order(
    tasks: Iterable[Callable[[], _Value] | Exception],
    executor: Executor,
    ahead: int,
    report: Callable[[int], object],
) -> Generator[_Value | Exception, None, None]:
    """Each task's value, or the exception that it met on the way.

    Args:
        tasks: Functions, or an exception in the place of one that could not be made. If taking a
            task raises, that is raised after the values of those before it.
        ahead: The most tasks that are taken before their turn to be yielded.
        report: Is told now and then how many are done.
    """
    waiting: deque[Future[_Value]] = deque()
    tasks, done, yielded, lock = iter(tasks), 0, 0, threading.Lock()
    failure_of_source = None

    def count(_: Future[_Value]) -> None:
        nonlocal done
        with lock:
            done += 1

    try:
        while True:
            task = None
            try:
                for task in itertools.islice(tasks, ahead - len(waiting)):
                    if task is NOT_YET:
                        break
                    waiting.append(_submitted(executor, task))
                    waiting[-1].add_done_callback(count)
            except Exception as error:
                tasks, failure_of_source = iter(()), error
            if task is NOT_YET and not (waiting and waiting[0].done()):
                continue
            if not waiting:
                break
            while not waiting[0].done():
                report(done)
                wait([waiting[0]], _POLL_SECONDS)
            report(max(done, yielded := yielded + 1))
            yield _value_or_error(waiting.popleft())
    finally:
        for future in waiting:
            future.cancel()
    if failure_of_source is not None:
        raise failure_of_source


def without_blocking(items: Iterator[_Value]) -> Iterator[_Value]:
    """The items, taken in another thread, and ``NOT_YET`` while the next is slow to come."""
    taker = ThreadPoolExecutor(1)
    try:
        while True:
            coming = taker.submit(list, itertools.islice(items, 1))
            while not wait([coming], _SOURCE_SECONDS).done:
                yield NOT_YET
            if not coming.result():
                return
            yield from coming.result()
    finally:
        taker.shutdown(wait=coming.done())


def _submitted(executor: Executor, task: Callable[[], _Value] | Exception) -> Future[_Value]:
    if not isinstance(task, Exception):
        try:
            future = executor.submit(_call, task, uuid4().hex)
        except Exception as error:  # Such as an executor that has been shut down.
            return _submitted(executor, error)
        if threading.current_thread() is threading.main_thread():
            _of_main_thread.add(future)
        return future
    failed: Future[_Value] = Future()
    failed.set_exception(task)
    return failed


def _call(task: Callable[[], _Value], token: str) -> _Value:
    """The token makes each call unique, as Dask answers an equal call with a stored result."""
    return task()


def _value_or_error(future: Future[_Value]) -> _Value | Exception:
    try:
        return future.result()
    except Exception as error:
        return error


def _cancel_abandoned() -> None:
    """The standard executors would work through their queues before Python exits."""
    for future in list(_of_main_thread):
        with suppress(Exception):  # Its cluster may be gone.
            future.cancel()


# They do so in this hook, which comes before those of ``atexit``. The last one entered runs first.
with suppress(AttributeError, RuntimeError):
    threading._register_atexit(_cancel_abandoned)  # type: ignore[attr-defined]
