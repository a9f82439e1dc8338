"""The rows of a file's table, and the ways to pick and read its columns."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from ...arrays import BoolArray, IntArray
from ...columns.roles import Ends
from ...columns.table import SAMPLE_ROWS, Table
from ...errors import InputError
from ...graphs.inputs import Place
from ..numbers import Notation, Numbers, looks_numeric, parse_numbers
from ..options import ColumnKey, Options
from ..rows import TextRows
from .splitting import Grid

_MOST_COLUMNS = 20_000


class EdgeCells(NamedTuple):
    """The content of an edge table.

    Attributes:
        labels: In the order in which they appear.
        ends: For each row, the positions of its two labels.
        weights: Reads the weights of some of the rows; None for a table without any.
    """

    labels: list[str]
    ends: IntArray
    weights: Callable[[BoolArray | slice], Numbers | None]
    place: Place


@dataclass(frozen=True)
class FileTable(Table):
    """The rows below the header. ``names`` is empty if there is no header."""

    ENDS_ADVICE = "name the ends with --columns source=COLUMN,target=COLUMN"
    ENDS_COME_FIRST = False

    rows: TextRows
    names: list[str]
    notation: Notation

    @cached_property
    def columns(self) -> range:
        width = len(self.names) or int(self.rows.widths.max(initial=0))
        if width > _MOST_COLUMNS:
            raise InputError(f"{width:,} columns are too many for anything but a square matrix")
        return range(width)

    def sample(self, column: int) -> list[str]:
        return self.rows.select(slice(SAMPLE_ROWS)).column(column)

    def is_numeric(self, column: int) -> bool:
        cells = [cell for cell in self.sample(column) if cell]
        return 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0

    def find(self, wanted: ColumnKey) -> int:
        """The column with a name, or with a number from 1."""
        for fold in (str, str.casefold):
            folded = list(map(fold, self.names))
            if isinstance(wanted, str) and fold(wanted) in folded:
                return folded.index(fold(wanted))
        for column in self.columns:
            if str(column + 1) == str(wanted):
                return column
        titles = ", ".join(map(self.title, self.columns))
        raise InputError(f"there is no column {wanted!r}; the columns are {titles}")

    def pick(self, role: str, options: Options) -> int | None:
        """The column that the user or the header gives a role."""
        if role in options.columns:
            return self.find(options.columns[role])
        found = self.having(role)
        found = [column for column in found if self.name(column).casefold() == role] or found
        if len(found) > 1:
            raise InputError(
                f"columns {self.title(found[0])} and {self.title(found[1])} may each be the {role};"
                f" choose with --columns {role}=COLUMN"
            )
        return found[0] if found else None

    def labels(self, column: int) -> list[str]:
        cells = self.rows.column(column)
        if "" in cells:
            place = self.rows.place(cells.index(""))
            raise InputError(f"{place}: column {self.title(column)} has no label")
        return cells

    def edge_cells(self, ends: Ends, weight: int | None) -> EdgeCells:
        sources, targets = map(self.labels, ends)
        cells = sources + targets
        cells[0::2], cells[1::2] = sources, targets
        labels, numbers = number_cells(cells)

        def weights(which: BoolArray | slice) -> Numbers | None:
            if weight is None:
                return None
            rows = self.rows.select(which)
            return parse_numbers(rows.column(weight), rows.place, self.notation)

        return EdgeCells(labels, numbers.reshape(-1, 2), weights, self.rows.place)


def number_cells(cells: list[str]) -> tuple[list[str], IntArray]:
    """The distinct cells in the order in which they appear, and each cell's place among them."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
    return list(numbers), places


def notation_of(grid: Grid, options: Options) -> Notation:
    """Spreadsheets turn to semicolons where the comma marks decimals."""
    return Notation(options.decimal, "," if grid.delimiter == ";" else ".")
