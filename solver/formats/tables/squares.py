"""Find the ways to see a table as a square matrix, or as one triangle of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ...columns.names import known_pair
from ...columns.table import counts_rows
from ..numbers import looks_numeric, plain_whole_number
from ..rows import TextRows
from .header import TITLE_ROWS

BLANKS = ("", "-", "\u2013", "\u2014", "NA", "NaN", "nan")
_SAMPLE = 20
_R_PREFIX = re.compile(r"^x(?![^\W\d])")


@dataclass(frozen=True)
class Square:
    """One way to see rows as a matrix: its body, and the names above it and beside it."""

    body: TextRows
    above: list[str] | None
    beside: list[str] | None
    has_strays: bool = False

    @property
    def labels(self) -> list[str]:
        if self.above and self.beside and counts_rows(self.beside) and not self.labelled_alike:
            return self.above
        return self.beside or self.above or [str(row + 1) for row in range(len(self.body))]

    @property
    def labelled_alike(self) -> bool:
        """Whether each row has a column of its name. Further columns may follow."""
        above, beside = set(self.above or ()), set(self.beside or ())
        return bool(above) and (above >= beside if self.has_strays else above == beside)

    def cells(self, count: int) -> NDArray[np.object_]:
        """The top left corner, with the columns in the order of the rows."""
        order = list(range(count))
        if self.above and self.labelled_alike:
            places = {label: column for column, label in enumerate(self.above)}
            order = [places[label] for label in self.labels[:count]]
        return self.body.select(slice(count)).padded(np.array(order))

    @property
    def corner(self) -> NDArray[np.object_]:
        return self.cells(min(len(self.body), _SAMPLE))

    @property
    def numeric(self) -> bool:
        """Whether the cells are meant to be numbers, though a few may be faulty."""
        cells = self.corner.ravel().tolist()
        faulty = sum(cell not in BLANKS and not looks_numeric(cell) for cell in cells)
        if faulty and not any(map(looks_numeric, cells)):
            return False
        return faulty <= (len(cells) // 3 if self.labelled_alike or self.has_strays else 0)

    @property
    def symmetric(self) -> bool:
        corner = self.corner
        blank = np.isin(corner, BLANKS)
        return bool(((corner == corner.T) | blank | blank.T).all())

    @property
    def hollow(self) -> bool:
        """Whether the diagonal holds only zeros and blanks."""
        return all(cell in BLANKS or not cell.strip("0.,eE+") for cell in self.corner.diagonal())


def find_squares(rows: TextRows, header: bool | None) -> Iterator[Square]:
    """Every reading of the rows as a square of numbers, those with more names first."""
    headers = (True, False) if header is None else (header,)
    for start in range(min(TITLE_ROWS, len(rows))):
        for has_above, has_beside in product(headers, (True, False)):
            square = _square(rows.select(slice(start, None)), has_above, has_beside)
            if square and square.numeric:
                yield square
        if any(map(looks_numeric, rows.row(start)[:2])) and rows.widths[start] > 1:
            return


def _square(rows: TextRows, has_above: bool, has_beside: bool) -> Square | None:
    body = rows.select(slice(int(has_above), None))
    count = len(body)
    if has_above and has_beside and (square := _named_square(rows.row(0), body)):
        return square
    # A lower triangle with a blank diagonal is one cell short.
    if count < 2 or body.widths.max() - has_beside not in (count, count - has_beside):
        return None
    above = rows.row(0) if has_above else None
    if above is not None and len(above) not in (count, count + has_beside):
        return None
    beside = body.column(0) if has_beside else None
    columns = above and _spelled_like(above, beside or [], body)[-count:]
    square = Square(body.without_first_column() if beside else body, columns, beside)
    if known_pair(above or []) and not square.labelled_alike:
        return None
    numbered = any(map(looks_numeric, (above or []) + (beside or [])))
    return square if not numbered or _numbers_are_names(square, above) else None


def _named_square(top_row: list[str], body: TextRows) -> Square | None:
    """A square whose names mostly agree, though a few rows or columns, such as remarks, stray."""
    if not 2 <= len(body) <= 2 * len(top_row) or body.widths.max() > len(top_row) + 1:
        return None
    beside = body.column(0)
    words = [cell for cell in body.column(1) if not (cell in BLANKS or looks_numeric(cell))]
    if 2 * len(words) >= len(beside) or len(set(beside)) < len(beside):
        return None
    names = _spelled_like(top_row, beside, body)
    has_corner = names[0] not in beside and len(names) >= body.widths.max()
    above = names[1:] if has_corner else names
    shared = len(set(above) & set(beside))
    if set(above) == set(beside) or shared < 2 or 2 * shared <= max(len(above), len(beside)):
        return None
    if looks_numeric(top_row[0]) or known_pair(top_row) or counts_rows(above):
        return None
    return Square(body.without_first_column(), above, beside, has_strays=True)


def _numbers_are_names(square: Square, top_row: list[str] | None) -> bool:
    """Whether numbers around a square name its rows and columns, rather than being data."""
    count = len(square.body)
    if top_row is None:
        return count > 3 and square.body.widths.max() == count and is_numbered(square)
    # The first row and the first column of any symmetric matrix agree, but its corner is a number.
    if looks_numeric(top_row[0]) and (len(top_row) > count or count < 3):
        return False
    return square.labelled_alike or is_numbered(square)


def _spelled_like(names: list[str], labels: list[str], body: TextRows) -> list[str]:
    """ColumnKey names as the rows spell them. R writes "New York" as New.York, and 101 as X101."""
    from_r = not names[0] or len(names) < body.widths.max()
    for key in (_without_r_marks, str.casefold) if from_r else (str.casefold,):
        spellings = {key(label): label for label in labels}
        if len(spellings) == len(labels):
            exact = set(labels)
            return [name if name in exact else spellings.get(key(name), name) for name in names]
    return names


def _without_r_marks(name: str) -> str:
    name = plain_whole_number(name) or name
    return _R_PREFIX.sub("", re.sub(r"\W", ".", name.casefold()))


def is_numbered(square: Square) -> bool:
    """Whether one set of names just numbers the other, or the only set numbers the columns."""
    sets = [names for names in (square.above, square.beside) if names]
    return square.hollow and any(map(counts_rows, sets))
