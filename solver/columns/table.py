"""What a table's names and first rows show about its columns."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from ..notes import quote
from .names import are_twins, is_blank, is_identifier, role_of

SAMPLE_ROWS = 1000
"""Guesses rest on this many rows, so that they cost nothing beside reading a long table."""

_FRACTION = re.compile(r"[+-]?(\d*[.,]\d+(e[+-]?\d{1,3})?|\de-\d{1,3})", re.I)


class Table(ABC):
    """A file's table or a DataFrame.

    Attributes:
        names: The name of each column; empty if there is no header.
        ENDS_ADVICE: How the user can say which columns hold the ends.
        ENDS_COME_FIRST: Whether the first two columns are the ends wherever evidence is weak.
    """

    names: list[str]
    ENDS_ADVICE: ClassVar[str]
    ENDS_COME_FIRST: ClassVar[bool]

    @property
    @abstractmethod
    def columns(self) -> range: ...

    @abstractmethod
    def sample(self, column: int) -> list[str]:
        """The first ``SAMPLE_ROWS`` cells as text."""

    @abstractmethod
    def is_numeric(self, column: int) -> bool:
        """Whether a column is meant to hold numbers, though some of them may be faulty."""

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def title(self, column: int) -> str:
        """What messages call a column."""
        return quote(self.name(column)) if self.name(column) else str(column + 1)

    def having(self, role: str) -> list[int]:
        """The columns whose names suggest a role."""
        return [column for column, name in enumerate(self.names) if role_of(name) == role]

    def has_words(self, column: int) -> bool:
        return any(self.sample(column)) and not self.is_numeric(column)

    def has_fractions(self, column: int) -> bool:
        cells = filter(_FRACTION.fullmatch, self.sample(column))
        return self.is_numeric(column) and any(float(c.replace(",", ".")) % 1 > 0 for c in cells)

    def is_distinct(self, column: int) -> bool:
        cells = self.sample(column)
        return len(set(cells)) == len(cells)

    def share_labels(self, one: int, other: int) -> bool:
        """Whether half of the values of either column occur in the other."""
        these, those = set(self.sample(one)), set(self.sample(other))
        return 2 * len(these & those) >= min(len(these), len(those)) > 0

    def is_index(self, column: int) -> bool:
        """Whether a column is there only to identify the rows."""
        if not self.names:
            wide = column == 0 and len(self.columns) > 3
            return wide and not self.ENDS_COME_FIRST and counts_rows(self.sample(0))
        name = self.name(column)
        if is_blank(name):
            return True
        # In "id, friend_id, km" and in "level_0, level_1" the identifier is an end.
        following = [*self.names[column + 1 : column + 3], "", ""]
        refers = is_identifier(following[0]) and role_of(following[0]) != "index"
        paired = are_twins(name, following[0]) or (refers and not is_identifier(following[1]))
        return role_of(name) == "index" and not paired


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    first = 0 if cells and cells[0] == "0" else 1
    return all(cell == str(number) for number, cell in enumerate(cells, first))
