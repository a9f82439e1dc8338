"""Recognise and decode nauty's graph6 and sparse6, which have a graph on each line.

A character holds six bits, plus 63. A line gives the number of vertices, and then the upper
triangle of the adjacency matrix (graph6) or, after a colon, a list of edges (sparse6).
"""

import re

import numpy as np
from numpy.typing import NDArray

from ...arrays import IntArray
from ...errors import InputError
from ...limits import MAX_EDGES, MAX_VERTICES, check_count
from ...notes import quote

HEADER = re.compile(r"\A(>>(graph|sparse|digraph)6<<)+")
SAMPLE_LINES = 20

_REFUSED = {
    "&": "digraph6, and trifree solves undirected graphs only; nauty's underlyingg converts it",
    ";": "incremental sparse6, which trifree does not read; nauty's copyg -s converts it",
}
_SHAPE = re.compile(r"[:;&]?[?-~]*")
_WORDS = re.compile(r":?\w+(\|\w+)*")
_CELLS = re.compile(r"\w[,;\t|]|\w \d")


def decode_line(text: str) -> tuple[int, IntArray]:
    """The number of vertices, and the two ends of each edge."""
    if (end := _SHAPE.match(text).end()) < len(text):  # type: ignore[union-attr]
        raise InputError(f"{quote(text[end])} cannot stand in graph6 or sparse6: {quote(text)}")
    if text[0] in _REFUSED:
        raise InputError(f"this is {_REFUSED[text[0]]}")
    count, values = _count_and_rest(text.removeprefix(":"))
    return count, (_sparse_ends if text[0] == ":" else _dense_ends)(count, values)


def _count_and_rest(text: str) -> tuple[int, NDArray[np.uint8]]:
    values = np.frombuffer(text.encode(), np.uint8) - np.uint8(63)
    start, end = (2, 8) if text.startswith("~~") else (1, 4) if text.startswith("~") else (0, 1)
    if len(values) < end:
        raise InputError("the line ends within the number of vertices")
    count = sum(x << 6 * place for place, x in enumerate(values[start:end][::-1].tolist()))
    check_count(count, MAX_VERTICES, "vertices")
    return count, values[end:]


def _bits(values: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.unpackbits(values).reshape(-1, 8)[:, 2:]


def _dense_ends(count: int, values: NDArray[np.uint8]) -> IntArray:
    """The bits stand for the pairs (0, 1), (0, 2), (1, 2), (0, 3), ..., and zeros fill the line."""
    pairs = count * (count - 1) // 2
    if len(values) != (needed := (pairs + 5) // 6):
        raise InputError(
            f"in graph6, the edges of {count:,} vertices take a length of {needed:,},"
            f" not {len(values):,}"
        )
    check_count(sum(int(np.count_nonzero(values & 1 << x)) for x in range(6)), MAX_EDGES, "edges")
    filled = np.flatnonzero(values)
    rows, columns = np.nonzero(_bits(values[filled]))
    places = 6 * filled[rows] + columns
    if len(places) and places[-1] >= pairs:
        raise InputError("this is no graph6, as its last character has bits beyond the last pair")
    starts = np.arange(count).cumsum()  # The place of each pair (0, v), from v = 1.
    larger = np.searchsorted(starts, places, side="right")
    return np.column_stack([places - starts[larger - 1], larger])


def _sparse_ends(count: int, values: NDArray[np.uint8]) -> IntArray:
    """Each step is a bit that adds to the current vertex v, and then a vertex x.

    If x > v, it becomes the current vertex, and otherwise (x, v) is an edge. Ones fill the line,
    after a zero where they would read as a loop.
    """
    width = 1 + max(count - 1, 0).bit_length()
    if (step_count := 6 * len(values) // width) > 2 * MAX_EDGES + 6:
        raise InputError(f"the line has more than the limit of {MAX_EDGES:,} edges")
    bits = _bits(values).ravel()
    steps = bits[: step_count * width].reshape(-1, width)
    named = np.zeros(step_count, np.int64)
    for column in steps.T[1:]:
        named = named << 1 | column
    added = steps[:, 0].cumsum(dtype=np.int64)
    jumped = np.maximum.accumulate(np.append(0, named - added))  # In all, before each step.
    is_within = added + jumped[1:] < count
    padding = bits[width * np.count_nonzero(is_within) :]
    if not padding[1:].all():
        raise InputError(f"the sparse6 is cut short, or goes beyond its {count:,} vertices")
    ends = np.column_stack([named, added + jumped[:-1]])
    return ends.compress(is_within & (ends[:, 0] <= ends[:, 1]), axis=0)


def is_graph6(lines: list[str], is_named: bool, is_all: bool) -> bool | None:
    """Whether a file's first lines are graphs rather than a table; None if it takes more to tell.

    Args:
        is_named: Whether the name of the file says so.
        is_all: Whether no more lines can be had.
    """
    if not lines:
        return is_named if is_all else None
    votes = list(map(_vote, lines))
    if any(map(HEADER.match, lines)) or (is_named and _SHAPE.fullmatch(lines[0])):
        return True
    if not is_all:  # Two letters are hardly a title.
        return True if sum(votes) >= (2 if len(lines[0]) > 2 else 1) else None
    if all(map(_SHAPE.fullmatch, lines)):  # A damaged graph must not pass for a row with bars.
        signs = len(re.findall(r"[^\w|]", lines[0]))
        if signs > (8 if any("|" in line for line in lines) else 0):
            return True
    if votes[0] == 2 and min(votes) > -2 and "|" not in lines[0]:
        return True
    return sum(votes) + (votes[0] > 0) > 0


def refuse_if_also_graph6(lines: list[str]) -> None:
    if lines and not any(map(_vote, lines)):
        raise InputError(
            f"{quote(lines[0])} may be a graph in graph6, or a row with | between its cells; say"
            " --format graph6 or --format csv"
        )


def _vote(line: str) -> int:
    """How much a line speaks for graph6.

    A graph counts 2, but 1 if it is also a word, as "Graphs" is, and 0 if it is also a row, as
    "D|c" is. Other text counts -1, or -2 if it has cells.
    """
    try:
        if line.startswith("&") and _SHAPE.fullmatch(line):
            count, values = _count_and_rest(line[1:])
            return 2 if len(values) == (count**2 + 5) // 6 else -1
        decode_line(line)
    except InputError:
        return -2 if _CELLS.search(line) else -1
    return 2 if not _WORDS.fullmatch(line) else 0 if "|" in line else 1
