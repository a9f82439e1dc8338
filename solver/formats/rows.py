"""Text split into rows of cells, held flat so that a million rows stay cheap."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, IntArray, first_true
from ..errors import InputError

Row = tuple[int, list[str]]
WHITESPACE = " "
SAMPLE_ROWS = 1000  # Guesses rest on so many rows.

_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_END = "\0"  # No text holds it, and an open quote swallows it.
_CHUNK = 1 << 20


@dataclass(frozen=True)
class TextRows:
    """Rows without their empty cells at the end. No row is empty.

    Attributes:
        cells: Every cell in order, and one empty cell that stands for all missing ones.
        starts: Where each row begins in ``cells``.
        widths: How many cells each row has.
        lines: The line of the file that each row is on.
    """

    cells: NDArray[np.object_]
    starts: IntArray
    widths: IntArray
    lines: IntArray

    def __len__(self) -> int:
        return len(self.starts)

    def row(self, index: int) -> list[str]:
        start = self.starts[index]
        return list(self.cells[start : start + self.widths[index]])

    def first(self, count: int) -> list[list[str]]:
        spans = zip(self.starts[:count].tolist(), self.widths[:count].tolist(), strict=True)
        return [self.cells[start : start + width].tolist() for start, width in spans]

    def column(self, index: int) -> list[str]:
        places = np.where(self.widths > index, self.starts + index, -1)
        cells: list[str] = self.cells[places].tolist()
        return cells

    def select(self, which: slice | BoolArray | IntArray) -> "TextRows":
        return TextRows(self.cells, self.starts[which], self.widths[which], self.lines[which])

    def padded(self, columns: IntArray) -> NDArray[np.object_]:
        """These columns of every row, with blanks where a row is too short."""
        inside = columns < self.widths[:, None]
        return self.cells[np.where(inside, self.starts[:, None] + columns, -1)]

    def equal(self, row: list[str]) -> BoolArray:
        """Which rows have just these cells."""
        found: BoolArray = self.cells[self.starts] == row[0]
        for index in found.nonzero()[0].tolist():
            found[index] = self.row(index) == row
        return found

    def place(self, index: int) -> str:
        return f"line {self.lines[index]}"

    def check_widths(self, least: int, most: int, expected: str) -> None:
        if (index := first_true((self.widths < least) | (self.widths > most))) is not None:
            found = self.widths[index]
            raise InputError(f"{self.place(index)}: expected {expected}, found {found} values")


def gather(rows: Iterable[Row]) -> TextRows:
    cells: list[str] = []
    widths, lines = [], []
    for line, row in rows:
        cells += row
        widths.append(len(row))
        lines.append(line)
    cells.append("")
    counts = np.array(widths, dtype=np.int64)
    return TextRows(
        np.fromiter(cells, object, len(cells)),
        np.cumsum(counts) - counts,
        counts,
        np.array(lines, dtype=np.int64),
    )


def split_words(text: str, first_line: int = 1) -> Iterator[Row]:
    """The words of each line that has any."""
    for line, words in enumerate(map(str.split, _lines(text)), first_line):
        if words:
            yield line, words


def split_rows(text: str, delimiter: str) -> TextRows:
    """The trimmed cells of each row that has any. Double quotes protect a delimiter."""
    if delimiter == WHITESPACE:
        return gather(_split_quoted_words(text) if '"' in text else split_words(text))
    if '"' in text or not delimiter.isascii():
        return gather(_split_delimited(text, delimiter))
    return _split_unquoted(text, delimiter)


def _split_unquoted(text: str, delimiter: str) -> TextRows:
    """The usual table needs no loop over its lines."""
    codes = np.frombuffer(f"\n{text}".encode(), dtype=np.uint8)
    breaks = codes[(codes == ord("\n")) | (codes == ord(delimiter))]
    starts = np.flatnonzero(breaks == ord("\n"))
    pieces = f"{text}\n".replace("\n", delimiter).split(delimiter)
    cells = np.fromiter(map(str.strip, pieces), object, len(pieces))
    stops = np.maximum.reduceat(cells.astype(bool) * np.arange(1, len(cells) + 1), starts)
    filled = np.flatnonzero(stops)
    return TextRows(cells, starts[filled], (stops - starts)[filled], filled + 1)


def _split_quoted_words(text: str) -> Iterator[Row]:
    for line, content in enumerate(_lines(text), 1):
        if words := [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(content)]:
            yield line, words


def _split_delimited(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(chain(_lines(text), [_END]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            row = list(map(str.strip, cells))
            if row and row[-1].endswith(_END):
                if row == [_END]:
                    return
                raise InputError(f"line {line}: a quote is not closed")
            while row and not row[-1]:
                row.pop()
            if row:
                yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quote is not closed, or {error}") from None


def _lines(text: str) -> Iterator[str]:
    """Lines with their ends, split a piece at a time so that they never all exist at once."""
    return chain.from_iterable(io.StringIO(text[piece]) for piece in pieces_of(text, _CHUNK))


def pieces_of(text: str, size: int, start: int = 0) -> Iterator[slice]:
    """Runs of whole lines, each of about ``size`` characters."""
    while start < len(text):
        stop = text.find("\n", start + size) + 1 or len(text)
        yield slice(start, stop)
        start = stop
