"""``solve_many``."""

import itertools
import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from inspect import signature
from typing import Any, Unpack

from ..api import Degrees, LazyKeywords, check_keywords, solve
from ..arrays import core_count
from ..errors import InputError
from ..graphs.graph import Graph
from ..notes import deliver
from ..python_values import shown
from ..results.progress import BatchProgress
from ..results.result import Result
from .in_order import NOT_YET, in_order
from .local_pool import LocalPool
from .taking import Kept, take
from .task import Reply

_AHEAD_PER_CORE, _AHEAD_FOR_EXECUTOR = 8, 64


class _SolveKeywords(LazyKeywords, total=False):
    method: str
    time_limit: float | None
    exact: bool
    threads: int | None


def solve_many(
    graphs: Iterable[object],
    b: Degrees = 2,
    *,
    executor: Executor | None = None,
    return_exceptions: bool = False,
    progress: bool | Callable[[int, int | None], object] = False,
    ahead: int | None = None,
    **options: Unpack[_SolveKeywords],
) -> Generator[Any, None, None]:
    """Solve each graph as ``solve`` does, several at a time, and yield the results in order.

    To be cheap to send, a result's ``graph`` has all vertices but only the chosen edges.

    Args:
        graphs: Graphs in any form of ``solve``, or paths to ``read``. They are taken only when
            they are needed, each as it is at that moment. If the iterable raises, so does the
            batch, after the results before it.
        executor: Any ``concurrent.futures`` executor, such as Dask's ``client.get_executor()``.
            The default is a process for each core.
        return_exceptions: Whether a failure is yielded in its result's place. Otherwise it is
            raised in its turn, which ends the batch.
        progress: True to report on stderr, or a callable that takes the number that are done, and
            the total if that is known.
        ahead: The most graphs that are taken before their turn: by default 8 for each core, or 64
            with an executor.
        b, options: As for ``solve``. A ``time_limit`` is for each graph, and ``threads`` is 1.

    Example:
        >>> [result.weight for result in solve_many([[(0, 1, 3)], [(0, 1, 4), (1, 2, 5)]], b=1)]
        [3, 5]
    """
    if isinstance(graphs, str | os.PathLike | Graph) or not isinstance(graphs, Iterable):
        raise InputError(f"graphs must be a collection of graphs or paths, not {shown(graphs)}")
    if ahead is None:
        ahead = _AHEAD_PER_CORE * core_count() if executor is None else _AHEAD_FOR_EXECUTOR
    if not isinstance(ahead, int) or ahead < 1:
        raise InputError(f"ahead must be a whole number of at least 1, not {shown(ahead)}")
    check_keywords("solve_many", options, list(signature(solve).parameters)[1:])
    if executor is None and not _is_importable(options.get("lazy")):
        raise InputError(
            "worker processes can only get a lazy that is a function of an imported module; "
            "move it to one, or pass executor=concurrent.futures.ThreadPoolExecutor()"
        )
    copies = {name: _copied(value) for name, value in {"b": b, "threads": 1, **options}.items()}
    total = len(graphs) if isinstance(graphs, Sized) else None
    return batch_results(copies, graphs, total, executor, ahead, progress, return_exceptions)


def batch_results(
    options: dict[str, Any],
    graphs: Iterable[object],
    total: int | None,
    executor: Executor | None,
    ahead: int,
    progress: bool | Callable[[int, int | None], object],
    lenient: bool,
) -> Generator[Result | BaseException, None, None]:
    """``solve_many`` after its checks. If it is ``lenient``, it yields a failure and goes on."""
    with ExitStack() as stack:
        line = stack.enter_context(closing(BatchProgress()))
        report = progress if callable(progress) else line if progress else lambda *_: None
        executor = executor or stack.enter_context(LocalPool(core_count()))
        underway: deque[Kept] = deque()
        numbers = itertools.count()

        def task_for(item: object) -> Any:
            if item is NOT_YET:
                return item
            underway.append(Kept())
            return take(next(numbers), item, options, underway[-1])

        replies: Generator[Reply | Exception, None, None]
        replies = in_order(map(task_for, graphs), executor, ahead, lambda done: report(done, total))
        for number, reply in enumerate(stack.enter_context(closing(replies))):
            line.close()
            kept = underway.popleft()
            sent, notes = (reply, []) if isinstance(reply, Exception) else reply
            for note in kept.notes + notes:
                deliver(note)
            answer = kept.restore(sent)
            if isinstance(answer, BaseException) and not lenient:
                answer.add_note(f"This is graph {number} of the batch, counted from 0.")
                raise answer
            yield answer


def _is_importable(value: object) -> bool:
    try:
        return b"__main__" not in pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False


def _copied(value: Any) -> object:
    """An argument as it is now. An iterator would be used up by the first graph."""
    if isinstance(value, Iterator):
        return list(value)
    return value.copy() if hasattr(value, "copy") else value
