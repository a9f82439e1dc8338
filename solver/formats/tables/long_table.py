"""Read a long, regular table of edges through pandas, many times faster than cell by cell.

Every guess is made on its first lines, by the code that all tables pass through. pandas only
loads the cells, and whatever it might read in another way is left to the general reader.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import IntArray, by_first_appearance, in_parallel
from ...limits import MAX_WEIGHT
from ..numbers import Numbers, is_count
from ..rows import SAMPLE_ROWS, WHITESPACE, pieces_of
from .splitting import TOTAL, Grid, has_attribute_lists, split_grid
from .table import EdgeCells, Table

_LEAST_CHARACTERS = 1 << 21  # Below this, importing pandas takes longer than it saves.
_HEAD = re.compile(rf"(?:.*+\n){{{2 * SAMPLE_ROWS}}}")
_MINUS_ZERO = re.compile(rb"-0++(?![.\d])")
_PIECE = 1 << 20  # Characters for one thread at a time; so few stay in the processor's cache.


class Irregular(Exception):
    """The table needs the general reader."""


class _NotNumbered(Exception):
    """The labels have to be read as text."""


def split_head(text: str, delimiter: str | None) -> Grid:
    """The first rows of a long table, and where the others start."""
    head = _HEAD.match(text) if len(text) >= _LEAST_CHARACTERS else None
    if head is None or has_attribute_lists(text):
        raise Irregular
    grid = split_grid(head[0], delimiter)
    if grid.rows.widths.max(initial=0) > len(grid.rows) / 2:  # It may be a matrix.
        raise Irregular
    return replace(grid, unread=(text, head.end()))


@dataclass(frozen=True, kw_only=True)
class LongTable(Table):
    """A table whose ``rows`` are only the first of those in its file."""

    text: str
    delimiter: str

    def edge_cells(self, ends: Sequence[int], weight: int | None) -> EdgeCells:
        super().edge_cells(ends, weight).weights(slice(None))  # This refuses ambiguous numbers.
        first, mark = int(self.rows.lines[0]), self._decimal_mark(weight)
        numbered = all(is_count(cell) for column in ends for cell in self.sample(column))
        try:
            mentions, weights = self._load(ends, weight, mark, numbered)
        except _NotNumbered:
            mentions, weights = self._load(ends, weight, mark, numbered=False)
        labels, numbers = self._number(mentions, self.name(ends[0]))
        return EdgeCells(labels, numbers, weights.__getitem__, lambda row: f"line {first + row}")

    def _decimal_mark(self, weight: int | None) -> str:
        seen = "" if weight is None else "".join(self.rows.column(weight))
        mark = self.notation.mark or next((m for m in ",." if m in seen), self.notation.likely)
        if ("," in seen and "." in seen) or mark == self.delimiter:
            raise Irregular
        return mark

    def _load(
        self, ends: Sequence[int], weight: int | None, mark: str, numbered: bool
    ) -> tuple[NDArray[Any], Numbers]:
        """The labels of the ends in turn, as integers or as text, and the weights."""
        delimiter = self.delimiter

        def load_piece(piece: slice) -> tuple[NDArray[Any], Numbers]:
            data = self.text[piece].encode()
            frame = _parse(data, delimiter, mark, {} if numbered else dict.fromkeys(ends, object))
            lines = np.count_nonzero(np.frombuffer(data, np.uint8)[:-1] == ord("\n")) + 1
            if frame.shape != (lines, self.width):
                raise Irregular  # Empty rows or quoted line breaks would shift the line numbers.
            mentions = np.column_stack([frame[column].to_numpy() for column in ends]).ravel()
            if numbered and not _are_plain_integers(mentions, data, delimiter):
                raise _NotNumbered
            weights = np.ones(lines, int) if weight is None else frame[weight].to_numpy()
            return mentions, _checked(weights)

        mentions, weights = zip(*in_parallel(load_piece, self._pieces()), strict=True)
        return np.concatenate(mentions), np.concatenate(weights)

    def _pieces(self) -> list[slice]:
        """Runs of whole lines, from the first row on."""
        lines, start = self.rows.lines, 0
        if lines[-1] - lines[0] >= len(lines) or not self.delimiter.isascii():
            raise Irregular
        for _ in range(lines[0] - 1):
            start = self.text.index("\n", start) + 1
        return list(pieces_of(self.text, _PIECE, start))

    def _number(self, mentions: NDArray[Any], first_name: str) -> tuple[list[str], IntArray]:
        import pandas

        if mentions.dtype != object:
            distinct, numbers = by_first_appearance(mentions)
            return [f"{number}" for number in distinct.tolist()], numbers.reshape(-1, 2)
        numbers, distinct = pandas.factorize(mentions)
        labels = distinct.tolist()
        spaced = self.delimiter == WHITESPACE and " ".join(labels).split() != labels
        if spaced or list(map(str.strip, labels)) != labels or not all(labels):
            raise Irregular
        if first_name in labels or TOTAL.search(self.text[self.text.rfind("\n", 0, -1) :]):
            raise Irregular  # The header is repeated, or the last row holds totals.
        return labels, numbers.astype(np.int64, copy=False).reshape(-1, 2)


def _parse(data: bytes, delimiter: str, mark: str, types: dict[int, type]) -> Any:
    import pandas

    has_comments = b"#" in data or b"%" in data or (b"/" in data and b"//" in data)
    if has_comments or (delimiter == WHITESPACE and b'"' in data):
        raise Irregular
    # Earlier versions round the last digit wrongly unless asked, and later ones object to that.
    version = tuple(map(int, pandas.__version__.split(".")[:2]))
    options: dict[str, Any] = {"dtype": types or None}
    if version < (3, 1):
        options["float_precision"] = "round_trip"
    try:
        return pandas.read_csv(
            io.BytesIO(data),
            sep=r"\s+" if delimiter == WHITESPACE else delimiter,
            decimal=mark,
            header=None,
            na_filter=False,
            skipinitialspace=b" " in data,
            low_memory=False,
            **options,
        )
    except ValueError:
        raise Irregular from None


def _checked(numbers: Numbers) -> Numbers:
    """Weights within the limit, as integers if all are whole."""
    if numbers.dtype.kind not in "if":
        raise Irregular
    if not -MAX_WEIGHT <= numbers.min() <= numbers.max() <= MAX_WEIGHT:
        raise Irregular
    return numbers.astype(np.int64, copy=False) if (numbers == np.rint(numbers)).all() else numbers


def _are_plain_integers(mentions: NDArray[Any], data: bytes, delimiter: str) -> bool:
    """Whether each label is spelled as its number prints. 007, +7 and -0 are not."""
    if mentions.dtype != np.int64 or b"+" in data:
        return False
    if (least := mentions.min()) < 0 or (least == 0 and _MINUS_ZERO.search(data)):
        return False
    codes = np.frombuffer(b"\n" + data, np.uint8)
    before, first, second = codes[:-2], codes[1:-1], codes[2:]
    # Blanks, line ends and quotes come before all other characters.
    padded = before <= ord('"')
    padded |= before == ord(delimiter)
    padded &= first == ord("0")
    padded &= second - ord("0") < 10
    return not padded.any()
