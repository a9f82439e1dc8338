"""Read a table that is a square matrix of distances, or one triangle of it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from trifree.errors import InputError
from trifree.formats.edges import edge_list
from trifree.formats.notes import quote
from trifree.formats.numbers import Notation, Numbers, looks_numeric, parse_numbers
from trifree.formats.rows import Rows
from trifree.formats.tables.header import TITLE_ROWS
from trifree.formats.tables.names import known_pair
from trifree.formats.tables.point_table import check_distinct
from trifree.formats.tables.table import counts_rows
from trifree.graphs.graph import Graph
from trifree.graphs.matrix import from_matrix
from trifree.reductions.arrays import BoolArray

_BLANKS = ("", "-", "\u2013", "\u2014")
_SAMPLE = 20
_FLOAT_NOISE = 1e-15  # Halves that were computed apart may differ in their last bits.


@dataclass(frozen=True)
class Square:
    """One way to see rows as a matrix: its body, and the names above it and beside it."""

    body: Rows
    above: list[str] | None
    beside: list[str] | None

    @property
    def labels(self) -> list[str]:
        if self.above and self.beside and counts_rows(self.beside) and not self.labelled_alike:
            return self.above
        return self.beside or self.above or [str(row + 1) for row in range(len(self.body))]

    @property
    def labelled_alike(self) -> bool:
        return self.above is not None and set(self.above) == set(self.beside or ())

    def cells(self, count: int) -> NDArray[np.object_]:
        """The top left corner, with the columns in the order of the rows."""
        order = list(range(count))
        if self.above and self.labelled_alike:
            places = {label: column for column, label in enumerate(self.above)}
            order = [places[label] for label in self.labels[:count]]
        body, columns = self.body.select(slice(count)), np.array(order)
        inside = columns < body.widths[:, None]
        return body.cells[np.where(inside, body.starts[:, None] + columns, -1)]

    @property
    def corner(self) -> NDArray[np.object_]:
        return self.cells(min(len(self.body), _SAMPLE))

    @property
    def numeric(self) -> bool:
        """Whether the cells are meant to be numbers, though a few may be faulty."""
        cells = self.corner.ravel().tolist()
        faulty = sum(cell not in _BLANKS and not looks_numeric(cell) for cell in cells)
        return faulty <= (len(cells) // 3 if self.labelled_alike else 0)

    @property
    def symmetric(self) -> bool:
        corner = self.corner
        blank = np.isin(corner, _BLANKS)
        return bool(((corner == corner.T) | blank | blank.T).all())

    @property
    def hollow(self) -> bool:
        """Whether the diagonal holds only zeros and blanks."""
        return all(cell in _BLANKS or not cell.strip("0.,eE+") for cell in self.corner.diagonal())


def find_squares(rows: Rows, header: bool | None) -> Iterator[Square]:
    """Every reading of the rows as a square of numbers, those with more names first."""
    headers = (True, False) if header is None else (header,)
    for start in range(min(TITLE_ROWS, len(rows))):
        for has_above, has_beside in product(headers, (True, False)):
            square = _square(rows.select(slice(start, None)), has_above, has_beside)
            if square and square.numeric:
                yield square
        if any(map(looks_numeric, rows.row(start)[:2])) and rows.widths[start] > 1:
            return


def _square(rows: Rows, has_above: bool, has_beside: bool) -> Square | None:
    body = rows.select(slice(int(has_above), None))
    count = len(body)
    # A lower triangle with a blank diagonal is one cell short.
    if count < 2 or body.widths.max() - has_beside not in (count, count - has_beside):
        return None
    above = rows.row(0) if has_above else None
    if above is not None and len(above) not in (count, count + has_beside):
        return None
    beside = body.column(0) if has_beside else None
    columns = above and _spelled_like(above[-count:], beside or [])
    square = Square(body.without_first_column() if beside else body, columns, beside)
    if known_pair(above or []) and not square.labelled_alike:
        return None
    numbered = any(map(looks_numeric, (above or []) + (beside or [])))
    return square if not numbered or _numbers_are_names(square, above) else None


def _numbers_are_names(square: Square, top_row: list[str] | None) -> bool:
    """Whether numbers around a square name its rows and columns, rather than being data."""
    count = len(square.body)
    if top_row is None:
        return count > 3 and square.body.widths.max() == count and _is_numbered(square)
    # The first row and the first column of any symmetric matrix agree, but its corner is a number.
    if looks_numeric(top_row[0]) and (len(top_row) > count or count < 3):
        return False
    return square.labelled_alike or _is_numbered(square)


def _spelled_like(names: list[str], labels: list[str]) -> list[str]:
    """Column names in the letter case that the rows give them."""
    spellings = {label.casefold(): label for label in labels}
    if len(spellings) < len(labels):
        return names
    return [spellings.get(name.casefold(), name) for name in names]


def _is_numbered(square: Square) -> bool:
    """Whether one set of names just numbers the other, or the only set numbers the columns."""
    sets = [names for names in (square.above, square.beside) if names]
    return square.hollow and any(map(counts_rows, sets))


def read_square(square: Square, notation: Notation) -> Graph:
    count, labels, place = len(square.body), square.labels, square.body.place
    _check_names(square)
    cells = square.cells(count)
    given = ~np.isin(cells, _BLANKS) & ~np.eye(count, dtype=bool)
    rows = given.nonzero()[0]
    numbers = parse_numbers(list(cells[given]), lambda index: place(rows[index]), notation)
    matrix = np.zeros_like(numbers, shape=cells.shape)
    matrix[given] = numbers
    _check_symmetry(square, matrix, given)
    upper = np.triu(np.where(given, matrix, matrix.T))
    matrix = upper + upper.T
    ends = np.argwhere(np.triu(given | given.T))
    if len(ends) == count * (count - 1) // 2:
        return from_matrix(matrix, labels=labels)
    graph = edge_list(labels, ends, matrix[tuple(ends.T)], lambda edge: place(ends[edge, 0]))
    return replace(graph, holds_distances=True)


def _check_names(square: Square) -> None:
    check_distinct(square.labels, square.body.place)
    if square.above and square.beside and not (square.labelled_alike or _is_numbered(square)):
        rows = [row for row, label in enumerate(square.beside) if label not in square.above]
        label = quote(square.beside[rows[0]])
        raise InputError(f"{square.body.place(rows[0])}: the row {label} has no column")


def _check_symmetry(square: Square, matrix: Numbers, given: BoolArray) -> None:
    tolerance = _FLOAT_NOISE * np.abs(matrix) if matrix.dtype.kind == "f" else 0
    differ = given & given.T & (np.abs(matrix - matrix.T) > tolerance)
    for row, column in np.argwhere(np.tril(differ))[:1].tolist():
        raise InputError(
            f"{square.body.place(row)}: the matrix is not symmetric: from"
            f" {quote(square.labels[row])} to {quote(square.labels[column])} it has"
            f" {matrix[row, column]}, and back {matrix[column, row]}"
        )
