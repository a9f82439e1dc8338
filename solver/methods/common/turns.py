"""Long work is a generator, which yields after each *turn* so that other work can go on."""

from collections.abc import Generator
from contextlib import closing
from typing import Any, TypeVar

_Answer = TypeVar("_Answer")

Turns = Generator[Any, None, None]


def to_the_end(turns: Generator[Any, None, _Answer]) -> _Answer:
    """Take all turns, and return what the generator does."""
    with closing(turns):
        while True:
            try:
                next(turns)
            except StopIteration as end:
                answer: _Answer = end.value
                return answer
