"""The rows of a table below its header, and what they show about its columns."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import BoolArray, IntArray
from ...columns.names import are_twins, is_blank, is_identifier, role_of
from ...columns.reading import Reading
from ...errors import InputError
from ...limits import MAX_EDGES, check_count
from ...notes import Unsettled, Way, quote, some_of
from ...python_values import Place
from ..numbers import MISSING, Notation, Numbers, looks_numeric, parse_numbers, parse_with_gaps
from ..options import NO_COLUMN, ColumnKey, Options
from ..rows import SAMPLE_ROWS, TextRows

HEADER_OR_NOT: list[Way] = [{"header": True}, {"header": False}]

_SAMPLE_CELLS, _LEAST_SAMPLE = 50 * SAMPLE_ROWS, 20
_FRACTION = re.compile(r"[+-]?(\d*[.,]\d+(e[+-]?\d{1,3})?|\de-\d{1,3})", re.I)


class EdgeCells(NamedTuple):
    """The labels of an edge table, each row's two places among them, and a reader of weights."""

    labels: Sequence[Hashable]
    ends: IntArray
    weights: Callable[[BoolArray | slice], NDArray[Any]]
    place: Place


@dataclass(frozen=True)
class Table:
    """``names`` is empty if there is no header. ``skipped`` says which rows have been left out.

    Attributes:
        is_counted, vertex_count: Whether a line above counts the rows, and what it says besides.
        is_plain_matrix: Whether it is named alike on both sides, or symmetric with no diagonal.
        IS_FRAME: Whether this is a pandas table given to ``solve``, which can only hold edges.
    """

    IS_FRAME: ClassVar[bool] = False

    rows: TextRows
    names: list[str]
    options: Options
    notation: Notation
    skipped: tuple[str, ...] = ()
    is_counted: bool = False
    vertex_count: int | None = None
    is_plain_matrix: bool = False

    @cached_property
    def width(self) -> int:
        return len(self.names) or int(self.rows.widths.max(initial=0))

    @cached_property
    def columns(self) -> list[int]:
        """Those that the user does not set aside, to be ignored or to give the degrees."""
        keys = (*self.options.ignore, *self.options.degrees)
        aside = {column for key in keys for column in self.matching(key)}
        return [column for column in range(self.width) if column not in aside]

    @cached_property
    def _numeric(self) -> dict[int, bool]:
        return {}

    @property
    def first_place(self) -> str:
        return self.rows.place(0) if len(self.rows) else "the header"

    def reading(self, kind: str, **roles: Sequence[int]) -> Reading:
        names = tuple("" if is_blank(x) else x for x in self.names or [""] * self.width)
        roles["degree"] = [c for key in self.options.degrees for c in self.matching(key)]
        return Reading(
            kind, names, {role: tuple(c) for role, c in roles.items() if c}, self.skipped
        )

    def unused(self, reading: Reading) -> list[int]:
        """The columns with content that have no role, and are neither set aside nor an index."""
        columns = sorted(set(reading.unused).intersection(self.columns))
        return [c for c in columns if not self.is_index(c) and any(self.sample(c))]

    def without_ignored_rows(self, like_columns: bool) -> "Table":
        """A column's name stands for a row too only where rows are vertices as columns are."""
        keys = {x for x in self.options.ignore if not str(x).isdecimal() and x != NO_COLUMN}
        if not (keys := {key for key in keys if like_columns or not self.matching(key)}):
            return self
        first, words = self.columns[:1], list(filter(self.has_words, self.columns[:4]))
        leads = self.rows.padded(np.array(first + words[:1], int))  # Either may be the label.
        skipped = [f"the row {quote(str(key))}" for key in sorted(keys.intersection(leads.flat))]
        rows = self.rows.select(np.fromiter(map(keys.isdisjoint, leads), bool))
        return replace(self, rows=rows, skipped=(*self.skipped, *skipped))

    def key(self, column: int) -> str:
        """What advice calls a column."""
        name = self.name(column)
        is_plain = re.fullmatch(r"\w+", name) and name != NO_COLUMN and self.names.count(name) == 1
        return name if is_plain else str(column + 1)

    def stating(self, **roles: Sequence[int]) -> Way:
        """The way that gives columns these roles, beside those that the user has given."""
        keys = {role: tuple(map(self.key, found)) or (NO_COLUMN,) for role, found in roles.items()}
        return {"columns": keys if "row" in roles else {**self.options.columns, **keys}}

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def title(self, column: int) -> str:
        """What messages call a column."""
        return str(column + 1) if is_blank(self.name(column)) else quote(self.name(column))

    def matching(self, wanted: ColumnKey) -> list[int]:
        """The columns with a name, or the one with a number from 1."""
        for fold in (str, str.casefold) if isinstance(wanted, str) else ():
            if found := [c for c, name in enumerate(self.names) if fold(name) == fold(str(wanted))]:
                return found
        return [column for column in range(self.width) if str(column + 1) == str(wanted)]

    def find(self, wanted: ColumnKey) -> int:
        if not (found := self.matching(wanted)):
            titles = some_of(list(map(self.title, range(self.width))), 20)
            raise InputError(f"there is no column {wanted!r}; the columns are {titles}")
        if found[0] not in self.columns:
            raise InputError(f"column {self.title(found[0])} cannot be both used and set aside")
        return found[0]

    def only(self, candidates: list[int], role: str, ways: Iterable[Way]) -> list[int]:
        """At most one column. Two are refused."""
        if len(candidates) > 1:
            titles = " and ".join(map(self.title, candidates[:2]))
            raise Unsettled(f"{self.first_place}: columns {titles} may each be the {role}", *ways)
        return candidates

    def stated(self, role: str) -> list[int]:
        """The columns that the user gives a role, or else the one that the header does."""
        if (keys := self.options.columns.get(role)) is not None:
            return [self.find(key) for key in keys if key != NO_COLUMN or key in self.names]
        found = self.having(role)
        found = [column for column in found if self.name(column).casefold() == role] or found
        return self.only(found, role, (self.stating(**{role: [c]}) for c in found))

    def having(self, role: str) -> list[int]:
        """The columns whose names suggest a role."""
        return [column for column in self.columns if role_of(self.name(column)) == role]

    def sample(self, column: int) -> list[str]:
        """The first cells. Guesses rest on these, so that they cost little beside the reading."""
        size = min(max(_SAMPLE_CELLS // max(self.width, 1), _LEAST_SAMPLE), SAMPLE_ROWS)
        return self.rows.select(slice(size)).column(column)

    def is_numeric(self, column: int) -> bool:
        """Whether a column is meant to hold numbers, though some may be missing or faulty."""
        if column not in self._numeric:
            cells = [cell for cell in self.sample(column) if not self.is_gap(cell)]
            self._numeric[column] = 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0
        return self._numeric[column]

    def has_words(self, column: int) -> bool:
        return not self.is_numeric(column) and not all(map(self.is_gap, self.sample(column)))

    def has_fractions(self, column: int) -> bool:
        cells = filter(_FRACTION.fullmatch, self.sample(column))
        return self.is_numeric(column) and any(float(c.replace(",", ".")) % 1 > 0 for c in cells)

    def is_distinct(self, column: int) -> bool:
        return len(set(cells := self.sample(column))) == len(cells)

    def share_labels(self, one: int, other: int) -> bool:
        """Whether half of the values of either column occur in the other."""
        these, those = set(self.sample(one)), set(self.sample(other))
        return 2 * len(these & those) >= min(len(these), len(those)) > 0

    def is_index(self, column: int) -> bool:
        """Whether a column is there only to identify the rows."""
        if not self.names:
            is_first_of_four = column == 0 and len(self.columns) > 3 and not self.IS_FRAME
            return is_first_of_four and counts_rows(self.sample(0))
        # In "id, friend_id, km" and in "level_0, level_1" the identifier is an end.
        name, second, third, *_ = *self.names[column : column + 3], "", ""
        refers = is_identifier(second) and role_of(second) != "index" and not is_identifier(third)
        return is_blank(name) or (
            role_of(name) == "index" and not (refers or are_twins(name, second))
        )

    def is_gap(self, cell: str) -> bool:
        return cell in MISSING or cell == self.options.missing

    def labels(self, column: int) -> list[str]:
        if "" in (cells := self.rows.column(column)):
            place = self.rows.place(cells.index(""))
            raise InputError(f"{place}: column {self.title(column)} has no label")
        return cells

    def cells(self, columns: Sequence[int]) -> NDArray[np.object_]:
        check_count(len(self.rows) * len(columns), 2 * MAX_EDGES, "cells in a table")
        return self.rows.padded(np.array(columns, dtype=np.int64))

    def cell_place(self, columns: Sequence[int]) -> Place:
        """Says where one of the cells of these columns is, counted row by row."""
        size, line = len(columns), self.rows.place
        return lambda index: f"column {self.title(columns[index % size])}, {line(index // size)}"

    def numbers(self, columns: Sequence[int], cells: NDArray[np.object_] | None = None) -> Any:
        """The cells of some columns as a masked array. A gap, and an infinite cell, is masked."""
        cells = self.cells(columns) if cells is None else cells
        return parse_with_gaps(cells, self.cell_place(columns), self.notation, self.options.missing)

    def edge_cells(self, ends: Sequence[int], weight: int | None) -> EdgeCells:
        sources, targets = map(self.labels, ends)
        cells = sources + targets
        cells[0::2], cells[1::2] = sources, targets
        labels, numbers = number_cells(cells)

        def weights(which: BoolArray | slice) -> Numbers:
            rows = self.rows.select(which)
            if weight is None:
                return np.ones(len(rows), np.int64)
            return parse_numbers(rows.column(weight), rows.place, self.notation)

        return EdgeCells(labels, numbers.reshape(-1, 2), weights, self.rows.place)


def number_cells(cells: list[str]) -> tuple[list[str], IntArray]:
    """The distinct cells in the order in which they appear, and each cell's place among them."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
    return list(numbers), places


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    first = 0 if cells and cells[0] == "0" else 1
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def are_ids(cells: Sequence[str]) -> bool:
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)


def is_word(cell: str) -> bool:
    return not (cell in MISSING or looks_numeric(cell))


def stand_out(ids: list[str], rest: TextRows) -> bool:
    """Whether whole numbers ascend, or are far above the scores in the rest, as names would."""
    return len(ids) > 2 and (ids == sorted(ids, key=float) or are_above(ids, rest, 1, 2))


def are_above(numbers: list[str], rest: TextRows, column: int, factor: int) -> bool:
    """Whether numbers exceed so many times the first ones of a table, from a column on."""
    cells = rest.select(slice(_LEAST_SAMPLE)).padded(column + np.arange(_LEAST_SAMPLE)).ravel()
    others = [float(cell) for cell in cells if cell.replace(".", "", 1).isdecimal()]
    is_enough = len(numbers) > 1 and len(others) > 3 and all(map(str.isdecimal, numbers))
    return is_enough and min(map(float, numbers)) > factor * max(others)


def check_distinct(labels: list[str], place: Place, *ways: Way) -> None:
    seen: set[str] = set()
    for index, label in enumerate(labels):
        if label in seen:
            raise Unsettled(f"{place(index)}: {quote(label)} appears twice", *ways)
        seen.add(label)
