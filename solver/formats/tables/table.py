"""A table's data, and the ways to pick its columns."""

from dataclasses import dataclass
from functools import cached_property

from trifree.errors import InputError
from trifree.formats.notes import quote
from trifree.formats.numbers import Notation, Numbers, looks_numeric, parse_numbers
from trifree.formats.options import Column, Options
from trifree.formats.rows import Rows
from trifree.formats.tables.names import role_of
from trifree.formats.tables.splitting import Grid

_SAMPLE_ROWS = 1000
_MOST_COLUMNS = 1000


@dataclass(frozen=True)
class Table:
    """The rows below the header. ``names`` is empty if there is no header."""

    rows: Rows
    names: list[str]
    notation: Notation

    @cached_property
    def columns(self) -> range:
        width = len(self.names) or int(self.rows.widths.max(initial=0))
        if width > _MOST_COLUMNS:
            raise InputError(f"{width:,} columns are too many for anything but a square matrix")
        return range(width)

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def title(self, column: int) -> str:
        """What messages call a column."""
        return quote(self.name(column)) if self.name(column) else str(column + 1)

    def find(self, wanted: Column) -> int:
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

    def having(self, role: str) -> list[int]:
        """The columns whose names suggest a role."""
        return [column for column, name in enumerate(self.names) if role_of(name) == role]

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

    def sample(self, column: int) -> list[str]:
        return self.rows.select(slice(_SAMPLE_ROWS)).column(column)

    def is_numeric(self, column: int) -> bool:
        """Whether a column is meant to hold numbers, though some of them may be faulty."""
        cells = [cell for cell in self.sample(column) if cell]
        return 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0

    def is_index(self, column: int) -> bool:
        """Whether a column is there only to identify the rows."""
        if not self.names:
            return column == 0 and len(self.columns) > 3 and counts_rows(self.sample(0))
        return self.name(column) in ("", "#") or role_of(self.name(column)) == "index"

    def labels(self, column: int) -> list[str]:
        cells = self.rows.column(column)
        if "" in cells:
            place = self.rows.place(cells.index(""))
            raise InputError(f"{place}: column {self.title(column)} has no label")
        return cells

    def numbers(self, column: int) -> Numbers:
        return parse_numbers(self.rows.column(column), self.rows.place, self.notation)


def notation_of(grid: Grid, options: Options) -> Notation:
    """Spreadsheets turn to semicolons where the comma marks decimals."""
    return Notation(options.decimal, "," if grid.delimiter == ";" else ".")


def counts_rows(cells: list[str]) -> bool:
    """Whether cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    first = 0 if cells[:1] == ["0"] else 1
    return all(cell == str(number) for number, cell in enumerate(cells, first))
