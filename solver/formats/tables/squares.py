"""Propose to read a table as a square matrix, or as one triangle of it."""

import re
from dataclasses import replace
from itertools import product

import numpy as np

from ...columns.names import known_pair, purpose_of
from ...columns.reading import Reading
from ...notes import Unsettled, Way, notes_to, quote
from ..numbers import INFINITE, looks_numeric, plain_whole_number
from ..options import Options
from ..rows import gather
from .layout import TITLE_ROWS, stated_header, table_at
from .splitting import Grid
from .table import Table, are_ids, counts_rows, is_word

_TWO_SIDED: Way = {"format": "biadjacency"}
_CORNER = 20  # The rows and columns that are looked at.
_R_PREFIX = re.compile(r"^x(?![^\W\d])")


def propose_matrix(grid: Grid, options: Options, demanded: bool) -> tuple[Table, Reading] | None:
    """The first way to see a matrix that the cells bear out, trying those with more names first."""
    rows, ways = grid.rows, []
    headers = (True, False) if options.header is None else (options.header,)
    for start in range(0 if grid.remark else min(TITLE_ROWS, len(rows))):
        if options.header and stated_header(rows, start) < start:
            break
        if len(rows) - start <= 2 * rows.widths.max() + 1:
            ways += list(product([start], headers, (True, False)))
        lasts = [row[-1] for row in rows.first(start + 1)[-2:] if len(row) == rows.widths[-1]]
        has_begun = sum(map(looks_numeric, lasts)) == 2  # Two such rows are no title.
        if has_begun or (any(map(looks_numeric, rows.row(start)[:2])) and rows.widths[start] > 1):
            break
    for takes_any in (False, True)[: 1 + demanded]:
        for start, has_header, has_labels in ways:
            with notes_to(lambda note: None):
                square = _Square(table_at(grid, options, start, has_header), has_labels)
            if square.order and (takes_any or square.is_borne_out(demanded)):
                table_at(grid, options, start, has_header)  # Now its notes count.
                is_plain = square.is_named or (square.is_symmetric and square.is_hollow)
                return replace(square.table, is_plain_matrix=is_plain), square.reading()
    if demanded:
        table = table_at(grid, options, 0, has_header=len(rows) > 0)
        columns = [] if options.ignore or len(rows) < 4 else table.columns
        ignoring = ({"ignore": table.key(column)} for column in columns[:2] + columns[2:][-1:])
        fault = "the table is no square of numbers, with or without labels"
        raise Unsettled(fault, *ignoring, _TWO_SIDED)
    return None


class _Square:
    """One way to see a matrix.

    Attributes:
        beside, above: The names of the rows, and those of the columns as the rows spell them.
        is_named: Whether most rows have a column of their name.
        order: The columns in the order of the rows; empty if this is no square of numbers.
    """

    def __init__(self, table: Table, has_labels: bool) -> None:
        names, widest = table.names, int(table.rows.widths.max(initial=0))
        labels = filter(None, table.rows.column(0))
        if names and has_labels and (widest > len(names) or names[0] in labels):
            table = replace(table, names=["", *names])  # There is no cell for the corner.
        table = table.without_ignored_rows(like_columns=True)
        self.table = table = _with_diagonal(table) if names and has_labels else table
        self.label, columns = table.columns[:has_labels], table.columns[has_labels:]
        self.beside = table.rows.column(self.label[0]) if self.label else []
        self.above = dict(zip(_spelled_like(table, columns, self.beside), columns, strict=False))
        shared, count = len(self.above.keys() & self.beside), len(table.rows)
        are_alike = shared == len(columns) == count
        may_stray = not (known_pair(names) or any(map(table.has_words, columns[:1])))
        may_stray &= len(set(self.beside)) == count and not counts_rows(list(self.above))
        self.is_named = 2 * shared > max(len(columns), count) and (are_alike or may_stray)
        self.order = [self.above.get(label, table.width) for label in self.beside] * self.is_named
        # A lower triangle with a blank diagonal is one cell short.
        is_short = len(columns) == count - 1 and not names and any(map(is_word, self.beside))
        if not self.is_named and (len(columns) == count or is_short):
            self.order = [*columns, table.width][:count]
        is_misshapen = count < 2 or widest > table.width
        if is_misshapen or (self.order and not self._holds_numbers(names, widest)):
            self.order = []
        # Names such as U and V are those of vertices only where the cells leave no doubt.
        if self.order and not self.is_named and known_pair(names):
            self.order *= count > 3 and self.is_symmetric and self.is_hollow

    def _holds_numbers(self, header: list[str], widest: int) -> bool:
        """Whether the cells are meant to be numbers, and any numbers around them are names."""
        corner = self.table.rows.select(slice(_CORNER)).padded(np.array(self.order[:_CORNER]))
        gaps = np.vectorize(self.table.is_gap)(corner)
        self.is_symmetric = bool(((corner == corner.T) | gaps | gaps.T).all())
        diagonal = corner.diagonal()[~gaps.diagonal()]
        self.is_hollow = all(cell in INFINITE or not cell.strip("0.,eE+") for cell in diagonal)
        names = [x for x in (list(self.above), self.beside) if x]
        self.is_numbered = self.is_hollow and any(map(counts_rows, names))
        faulty = sum(map(is_word, corner[~gaps]))
        if faulty > (corner.size // 3 if self.is_named else 0) or faulty == (~gaps).sum() > 0:
            return False
        if not any(looks_numeric(name) for some in names for name in some):
            return True
        if len(header) != self.table.width or not (header and self.label):
            is_alike = self.is_hollow and self.above.keys() == set(self.beside)
            is_numbered = self.is_numbered and not (self.label and widest <= len(header))
            return (is_numbered or is_alike) and len(self.order) > (2 if header else 3)
        # The first row and column of any symmetric matrix agree, but its corner is on the diagonal.
        is_like_diagonal = header[0] == corner[0, 0] and (header[0] or not are_ids(self.beside))
        is_cell = looks_numeric(header[0]) or is_like_diagonal
        return (self.is_named or self.is_numbered) and (
            not is_cell or bool(self.table.options.header)
        )

    def is_borne_out(self, demanded: bool) -> bool:
        if self.is_named or len(self.order) != 3:
            return self.is_named or (len(self.order) > 3 and (self.is_symmetric or self.is_hollow))
        is_likely = self.is_symmetric and self.is_hollow and self.table.options.weight is None
        if is_likely and not (self.above or self.beside or demanded):
            doubt = f"{self.table.first_place}: this may be three edges or a matrix"
            raise Unsettled(doubt, {"format": "edges"})
        return is_likely

    def reading(self) -> Reading:
        table, must_agree = self.table, self.above and (self.is_named or not self.is_numbered)
        for row, name in enumerate(self.beside if must_agree else ()):
            if name not in self.above:
                fault = f"the row {quote(name)} has no column of that name"
                raise Unsettled(f"{table.rows.place(row)}: {fault}", {"ignore": name}, _TWO_SIDED)
        for column in sorted(set(table.columns) - {*self.order, *self.label}):
            if table.is_numeric(column) and not purpose_of(table.name(column)):
                fault = f"the column {table.title(column)} has no row"
                raise Unsettled(fault, {"ignore": table.key(column)}, _TWO_SIDED)
        only_numbers_rows = self.above and not must_agree and counts_rows(self.beside)
        vertices = [column for column in self.order if column < table.width]
        return table.reading(
            "matrix", label=[] if only_numbers_rows else self.label, vertex=vertices
        )


def _with_diagonal(table: Table) -> Table:
    """A triangle without its diagonal, as R prints it, lacks a row at one end and a column."""
    rows, (corner, *columns) = table.rows, table.columns or [0]
    above = _spelled_like(table, columns, beside := rows.column(corner))
    is_shifted = 1 < len(beside) == len(above) and set(beside) != set(above)
    if not is_shifted or rows.widths.max() > table.width:
        return table
    top, bottom = rows.select(np.array([0, -1])).padded(np.array(columns))
    if above[1:] == beside[:-1] and all(map(table.is_gap, top[1:])):
        place, label, name = 0, above[0], beside[-1]
    elif above[:-1] == beside[1:] and all(map(table.is_gap, bottom[:-1])):
        place, label, name = len(rows), above[-1], beside[0]
    else:
        return table
    filled = list(zip(rows.lines.tolist(), rows.first(len(rows)), strict=True))
    filled.insert(place, (filled[0][0] - 1, [""] * corner + [label]))
    return replace(table, rows=gather(filled), names=[*table.names, name])


def _spelled_like(table: Table, columns: list[int], labels: list[str]) -> list[str]:
    """Column names as the rows spell them. R writes "New York" as New.York, and 101 as X101."""
    names, exact = [table.name(column) for column in columns if table.names], set(labels)
    for key in (str.casefold,) if table.name(0) else (_without_r_marks, str.casefold):
        if names and len(spellings := {key(label): label for label in labels}) == len(labels):
            return [name if name in exact else spellings.get(key(name), name) for name in names]
    return names


def _without_r_marks(name: str) -> str:
    return _R_PREFIX.sub("", re.sub(r"\W", ".", (plain_whole_number(name) or name).casefold()))
