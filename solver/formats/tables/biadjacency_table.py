"""Read a table of scores, whose rows and columns are the two sides of a graph."""

import numpy as np

from ...columns.names import role_of
from ...columns.table import counts_rows
from ...errors import InputError
from ...graphs.biadjacency import from_biadjacency
from ...graphs.graph import Graph
from ...notes import counted, mention, quote, warn
from ..numbers import looks_numeric, parse_numbers
from ..options import NO_COLUMN, Options
from ..rows import TextRows
from .matrix_table import INFINITE
from .point_table import check_distinct
from .splitting import TOTAL, Grid
from .squares import BLANKS
from .table import notation_of


def read_biadjacency(grid: Grid, options: Options) -> Graph:
    """A cell that is blank or infinite is no edge."""
    if not len(grid.rows):
        raise InputError("the file holds no rows of data")
    above = grid.rows.row(0) if _has_header(grid.rows, options) else None
    body = grid.rows.select(slice(int(above is not None), None))
    if not len(body):
        raise InputError("the file holds no rows of data")
    if above is not None and body.widths.max() == len(above) + 1 and above[0]:
        above = ["", *above]  # R writes no cell for the corner.
    width = int(body.widths.max()) if above is None else len(above)
    # Between blanks, nothing would show which cell a short row lacks.
    body.check_widths(width if grid.delimiter == " " else 1, width, counted(width, "cell"))
    beside = body.column(0) if _has_labels(body, above, options) else None
    if beside is not None:
        check_distinct(beside, body.place)
        body, above, width = body.without_first_column(), above and above[1:], width - 1
    if above is not None:
        check_distinct(above, lambda _: grid.rows.place(0))
    rows, columns = _apart(beside, above)

    cells = body.padded(np.arange(width))
    given = ~np.isin(cells, [*BLANKS, *INFINITE])
    lines = given.nonzero()[0]
    numbers = parse_numbers(
        list(cells[given]), lambda index: body.place(lines[index]), notation_of(grid, options)
    )
    scores = np.zeros_like(numbers, shape=cells.shape)
    scores[given] = numbers
    return from_biadjacency(np.ma.masked_array(scores, ~given), rows=rows, columns=columns)


def _has_header(rows: TextRows, options: Options) -> bool:
    if options.header is not None:
        return options.header
    corner, *others = rows.row(0)
    if _are_words(others) or role_of(corner) == "label":
        return True
    below = rows.select(slice(1, None))
    if not corner and len(below) and _are_words(below.column(0)):
        return True
    if not corner and counts_rows(others) and len(below) and counts_rows(below.column(0)):
        return True
    if any(map(_is_word, others)) or (not corner and _are_ids(others)) or _are_ordered_ids(others):
        raise InputError(
            f"{rows.place(0)} may name the columns, or hold scores; say --header or --no-header"
        )
    return False


def _has_labels(body: TextRows, above: list[str] | None, options: Options) -> bool:
    if (chosen := options.columns.get("label")) is not None:
        if chosen != NO_COLUMN and str(chosen) not in ("1", above and above[0]):
            raise InputError("the labels of the rows must be in column 1")
        return chosen != NO_COLUMN
    first = body.column(0)
    if _are_words(first) or (above and (not above[0] or role_of(above[0]) == "label")):
        return True
    if any(map(_is_word, first)) or (_are_ids(first) if above else _are_ordered_ids(first)):
        raise InputError(
            "column 1 may name the rows, or hold scores; "
            "say --columns label=1 or --columns label=none"
        )
    return False


def _apart(
    rows: list[str] | None, columns: list[str] | None
) -> tuple[list[str] | None, list[str] | None]:
    """The labels, marked with their side if both sides use the same."""
    for label in [*(rows or ()), *(columns or ())]:
        if not label:
            raise InputError("a row or a column has no label")
        if TOTAL.fullmatch(label):
            warn(f"{quote(label)} is read as a vertex; remove it if it holds totals")
    if rows and columns and not set(rows).isdisjoint(columns):
        mention("rows and columns share labels, so each label starts with 'row' or 'column'")
        return [f"row {label}" for label in rows], [f"column {label}" for label in columns]
    return rows, columns


def _are_words(cells: list[str]) -> bool:
    """A few words among numbers may as well be faulty scores."""
    return sum(map(_is_word, cells)) > sum(map(looks_numeric, cells))


def _is_word(cell: str) -> bool:
    return not (cell in BLANKS or cell in INFINITE or looks_numeric(cell))


def _are_ids(cells: list[str]) -> bool:
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)


def _are_ordered_ids(cells: list[str]) -> bool:
    return (
        len(cells) > 2
        and _are_ids(cells)
        and cells == sorted(cells, key=lambda cell: (len(cell), cell))
    )
