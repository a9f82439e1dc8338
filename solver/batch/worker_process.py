"""The main program of a worker process. It talks in pickles, on standard input and output."""

import _thread
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import IO

INTERRUPT = b""
"""The message that passes Ctrl-C on. Any other is a pickled function to call."""


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not get between the replies.
    signal.signal(signal.SIGINT, _ignore)
    tasks: SimpleQueue[bytes] = SimpleQueue()
    interrupted = threading.Event()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, tasks, interrupted)).start()
    while True:
        pickle.dump(_reply_to(tasks.get(), interrupted), replies)
        replies.flush()


def _listen(messages: IO[bytes], tasks: SimpleQueue[bytes], interrupted: threading.Event) -> None:
    """It goes on during a task, so that the process hears Ctrl-C and never outlives its parent."""
    try:
        while True:
            if (message := pickle.load(messages)) != INTERRUPT:
                tasks.put(message)
                continue
            interrupted.set()
            _thread.interrupt_main()
    finally:
        os._exit(0)


def _reply_to(task: bytes, interrupted: threading.Event) -> bytes:
    """A pickle of the value and None, or of None and the exception."""
    try:
        signal.signal(signal.SIGINT, _interrupt_once)
        if interrupted.is_set():
            raise KeyboardInterrupt
        value = pickle.loads(task)()
        signal.signal(signal.SIGINT, _ignore)
        return pickle.dumps((value, None))
    except (Exception, KeyboardInterrupt) as error:
        signal.signal(signal.SIGINT, _ignore)
        return pickle.dumps((None, error))


def _interrupt_once(*_: object) -> None:
    """A second would spoil the result."""
    signal.signal(signal.SIGINT, _ignore)
    raise KeyboardInterrupt


def _ignore(*_: object) -> None:
    pass
