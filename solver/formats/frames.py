"""Make a graph from a pandas table with a row for each edge, by the rules for files."""

import csv
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import BoolArray, first_true
from ..columns.names import weight_candidates
from ..columns.reading import Reading
from ..conversion.rows import edge_name, from_mentions, is_symmetric_square, warn_of_unused
from ..errors import InputError
from ..graphs.graph import Graph
from ..graphs.labels import number_labels
from ..notes import holding_notes, warn
from ..python_values import Column, as_list, is_number_type, shown
from .advice import advising
from .numbers import POINT
from .options import Options
from .rows import SAMPLE_ROWS, gather
from .tables.ends import named_ends
from .tables.proposal import guess_kind, propose
from .tables.reading import build_and_judge, read_table
from .tables.table import EdgeCells, Table, number_cells

_NAME_THE_ENDS = "if its rows are edges, name the columns of the ends 'source' and 'target'"
_MEASUREMENTS = (
    "the table holds measurements, not the ends of edges: use trifree.from_points, or "
    f"trifree.from_matrix for distances; {_NAME_THE_ENDS}"
)
_HOW_TO_STATE = "; trifree.read(table, ...) takes such options, or see from_points and from_matrix"


@dataclass(frozen=True, kw_only=True)
class _FrameTable(Table):
    """Its cells keep their types, and become text only for the guesses."""

    IS_FRAME = True

    frame: Any

    @cached_property
    def width(self) -> int:
        return len(self.frame.columns)

    def sample(self, column: int) -> list[str]:
        head = self.frame.iloc[:SAMPLE_ROWS, column]
        cells = zip(head.tolist(), head.isna().tolist(), strict=True)
        return ["" if is_missing else str(cell).removesuffix(".0") for cell, is_missing in cells]

    def is_numeric(self, column: int) -> bool:
        kinds = set(map(type, self.frame.iloc[:SAMPLE_ROWS, column].dropna().tolist()))
        return bool(kinds) and all(map(is_number_type, kinds))

    def edge_cells(self, ends: Sequence[int], weight: int | None) -> EdgeCells:
        def weights(which: BoolArray | slice) -> NDArray[Any]:
            if weight is None:
                return np.ones(len(self.frame), np.int64)[which]
            values = self._values(weight, which)
            return values if isinstance(values, np.ndarray) else np.fromiter(values, object)

        mentions = _interleave(*(self._values(end, slice(None)) for end in ends))
        labels: Sequence[Hashable]
        if isinstance(mentions, list) and set(map(type, mentions)) == {str}:
            labels, numbers = number_cells(mentions)
        else:
            labels, numbers = number_labels(mentions, lambda index: f"edge {index // 2}")
        numbers = numbers.reshape(-1, 2)
        return EdgeCells(labels, numbers, weights, partial(edge_name, labels, numbers))

    def _values(self, column: int, which: BoolArray | slice) -> Column:
        series = self.frame.iloc[which, column]
        if (row := first_true(series.isna().to_numpy())) is not None:
            edge = np.arange(len(self.frame))[which][row]
            raise InputError(f"edge {edge} has no value (NaN) in the column {shown(series.name)}")
        values: Column = series.to_numpy() if series.dtype.kind in "iuf" else series.tolist()
        return values


def from_frame(frame: Any, weight: Hashable | None) -> Graph:
    """An edge's id is the position of its row. ``weight=False`` leaves the weights at 1.

    Only the column "weight", or the third of three unnamed ones, gives weights unasked.
    """
    given = list(frame.columns)
    if not given and len(frame) == 0:
        return from_mentions([], None)
    column = _weight_column(given, None if weight is False else weight)
    names = [] if given == list(range(len(given))) else list(map(str, given))
    options = Options(weight=None if column is None else column + 1)
    table = _FrameTable(gather([]), names, options, POINT, frame=frame)
    as_read = Options(table.key(column) if column is not None and weight else None, delimiter=",")
    with (
        holding_notes(lambda note: note.message + _HOW_TO_STATE * ("--" in note.message)),
        advising(read_table, lambda: frame_as_csv(frame.head(SAMPLE_ROWS)), as_read),
    ):
        if not named_ends(table):
            _check_kind(table)
        reading = propose(table, "edges")
        ends = reading.roles["source"] + reading.roles["target"]
        if not named_ends(table) and any(map(table.has_fractions, ends)):
            raise InputError(_MEASUREMENTS)
        if weight is False:
            reading = replace(reading, roles={"source": ends[:1], "target": ends[1:]})
        graph = build_and_judge(table, reading)
    numeric = [c for c in reading.unused if table.is_numeric(c) and not table.is_index(c)]
    likely = weight_candidates(list(map(table.name, numeric)))
    if likely and column is None and weight is not False:
        warn_of_unused([given[numeric[position]] for position in likely], "column")
    return graph


def _weight_column(names: list[Any], weight: Hashable | None) -> int | None:
    """An exact match comes before one in another letter case."""
    if weight is None and names == [0, 1, 2]:
        return 2
    wanted = "weight" if weight is None else weight
    found = [i for i, name in enumerate(names) if name == wanted] or [
        i for i, name in enumerate(names) if isinstance(name, str) and name.lower() == wanted
    ]
    if len(found) > 1:
        raise InputError(f"the table has {len(found)} columns named {shown(wanted)}")
    if not found and weight is not None:
        raise InputError(f"weight={shown(weight)}: the table's columns are {shown(names)}")
    return found[0] if found else None


def _check_kind(table: _FrameTable) -> None:
    """Refuse a table that holds no edges."""
    if _is_matrix(table):
        raise InputError(
            "the table is a square matrix, not a list of edges: use trifree.from_matrix, with the "
            f"labels as its index; {_NAME_THE_ENDS}"
        )
    if table.width - (table.options.weight is not None) < 2:
        raise InputError(
            f"an edge table needs a column for each end, but has only {shown(list(table.frame))}"
        )
    if guess_kind(table) == "points" and table.width > 2:  # Just x and y may well be ends.
        raise InputError(_MEASUREMENTS)


def _is_matrix(table: _FrameTable) -> bool:
    count, width = (frame := table.frame).shape
    if count < 2 or width not in (count, count + 1):
        return False
    names = table.names[-count:]
    rows = list(map(str, frame.index)) if width == count else table.sample(0)
    if not all(map(table.is_numeric, table.columns[-count:][:SAMPLE_ROWS])):
        return False
    if names and set(rows) <= set(names) and len(set(rows)) == len(rows):
        return True
    return width == count and is_symmetric_square(frame.to_numpy(float, na_value=np.nan))


def _interleave(tails: Column, heads: Column) -> Column:
    # Arrays of different types would be promoted, which can merge large integers.
    arrays = isinstance(tails, np.ndarray) and isinstance(heads, np.ndarray)
    if arrays and np.asarray(tails).dtype == np.asarray(heads).dtype:
        return np.column_stack([tails, heads]).ravel()
    return list(chain.from_iterable(zip(as_list(tails), as_list(heads), strict=True)))


def frame_as_csv(frame: Any, decimal: str | None = None) -> str:
    """The text that ``read`` takes a table for. Its floats are written with the stated mark."""
    if decimal == ",":
        frame = frame.map(_with_comma, na_action="ignore")
    has_names = list(frame.columns) != list(range(frame.shape[1]))
    text: str = frame.to_csv(
        index=_has_labels(frame),
        header=has_names,
        lineterminator="\n",
        quoting=csv.QUOTE_NONNUMERIC,
    )
    return text


def warn_of_lost_index(frame: Any, graph: Graph) -> None:
    """Where rows are vertices, a filtered or sorted table's numbers are not those of its rows."""
    reading, index = graph.reading or Reading(""), frame.index
    has_rows = reading.kind in ("points", "biadjacency") and "label" not in reading.roles
    if has_rows and not _has_labels(frame) and (index != np.arange(len(index))).any():
        warn("the rows are numbered anew; pass table.rename_axis('label') to keep the index")


def _has_labels(frame: Any) -> bool:
    """An unnamed index of integers only numbers the rows, unless the columns have the same."""
    index, columns = frame.index, list(frame.columns)
    is_square = len(index) == len(columns) and set(index) == set(columns)
    is_square &= columns != list(range(len(columns)))
    return is_square or index.names != [None] or index.dtype.kind != "i"


def _with_comma(cell: object) -> object:
    return str(cell).removesuffix(".0").replace(".", ",") if isinstance(cell, float) else cell
