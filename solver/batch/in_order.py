"""Run one function over many items on an executor, and keep their order."""

import itertools
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, wait
from typing import TypeVar

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")

_POLL_SECONDS = 0.1  # Between two reports of progress.


def in_order(
    work: Callable[[_Item], _Value],
    items: Iterable[_Item],
    executor: Executor,
    ahead: int,
    report: Callable[[int], object],
) -> Generator[_Value | Exception, None, None]:
    """Each item's value, or the exception that it met on the way.

    Args:
        ahead: The most items that are taken before their turn to be yielded.
        report: Is told now and then how many are done.
    """
    waiting: deque[Future[_Value]] = deque()
    items, done, lock = iter(items), 0, threading.Lock()

    def count(_: Future[_Value]) -> None:
        nonlocal done
        with lock:
            done += 1

    try:
        for yielded in itertools.count():
            for item in itertools.islice(items, ahead - len(waiting)):
                waiting.append(_submitted(executor, work, item))
                waiting[-1].add_done_callback(count)
            if not waiting:
                return
            while not waiting[0].done():
                report(done)
                wait([waiting[0]], _POLL_SECONDS)
            report(max(done, yielded + 1))
            yield _value_or_error(waiting.popleft())
    finally:
        for future in waiting:
            future.cancel()


def _submitted(executor: Executor, work: Callable[[_Item], _Value], item: _Item) -> Future[_Value]:
    try:
        return executor.submit(work, item)
    except Exception as error:  # Such as an item that cannot be pickled.
        failed: Future[_Value] = Future()
        failed.set_exception(error)
        return failed


def _value_or_error(future: Future[_Value]) -> _Value | Exception:
    try:
        return future.result()
    except Exception as error:
        return error
