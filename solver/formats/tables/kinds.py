"""Tell whether a table holds edges, points or a matrix, and read it as that."""

import re

from trifree.errors import InputError
from trifree.formats.notes import note
from trifree.formats.options import Options
from trifree.formats.tables.edge_table import read_edge_table
from trifree.formats.tables.header import find_table
from trifree.formats.tables.matrix_table import Square, find_squares, read_square
from trifree.formats.tables.names import known_pair
from trifree.formats.tables.point_table import read_point_table
from trifree.formats.tables.splitting import Grid, split_grid
from trifree.formats.tables.table import Table, counts_rows, notation_of
from trifree.graphs.graph import Graph

_FRACTION = re.compile(r"[+-]?\d*[.,]\d+(e[+-]?\d{1,3})?", re.I)


def read_table(text: str, options: Options, kind: str | None = None) -> Graph:
    """Read a table of the kind "edges", "points" or "matrix"; None leaves that to its content."""
    grid = split_grid(text, options.delimiter)
    kind = kind or _kind_from_options(options)
    if kind in (None, "matrix") and (square := _find_matrix(grid, options, kind is not None)):
        return read_square(square, notation_of(grid, options))
    table = find_table(grid, options)
    if not len(table.rows) and not known_pair(table.names):
        raise InputError("the file holds no rows of data")
    if (kind or _kind_from_content(table, options)) == "points":
        return read_point_table(table, options)
    return read_edge_table(table, options)


def _kind_from_options(options: Options) -> str | None:
    if options.weight is not None or options.columns.keys() & {"source", "target"}:
        return "edges"
    return "points" if options.columns else None


def _find_matrix(grid: Grid, options: Options, demanded: bool) -> Square | None:
    squares = [] if grid.remark else list(find_squares(grid.rows, options.header))
    for square in squares:
        size, named = len(square.body), bool(square.above or square.beside)
        if square.labelled_alike or (size > 3 and (square.symmetric or square.hollow)):
            return square
        if size == 3 and square.symmetric and square.hollow:
            if not named and not demanded:
                raise _ambiguous(square.body.place(0), "three edges or a matrix", "matrix")
            return square
    if demanded and not squares:
        raise InputError("the table is not a square of numbers, with or without labels")
    return squares[0] if demanded else None


def _kind_from_content(table: Table, options: Options) -> str:
    pair = known_pair(table.names)
    if options.metric and pair != ("source", "target"):
        return "points"
    if pair == ("x", "y") and not all(map(table.is_numeric, table.having("x"))):
        return "edges"
    if pair == ("x", "y") and table.having("weight") and len(table.columns) == 3:
        raise _ambiguous("the header", "edges or points", "points")
    if pair is not None:
        return "edges" if pair == ("source", "target") else "points"
    if table.having("weight") or len(table.columns) < 2:
        return "edges"
    return _kind_from_second_column(table)


def _kind_from_second_column(table: Table) -> str:
    """It holds labels in an edge list, and coordinates in a table of points."""
    skip = int(table.is_index(0) and len(table.columns) > 3)
    first, second = table.sample(skip), table.sample(skip + 1)
    if not all(map(table.is_numeric, table.columns[skip + 1 :])):
        return "edges"
    if len(table.columns) == 2 and not table.is_numeric(0):
        return "edges"
    if any(map(_is_fraction, second)) and (len(table.columns) == 2 or _distinct(first)):
        note("the rows are read as points in space (--format edges reads them as edges)")
        return "points"
    if len(table.columns) == 3 and len(first) > 3 and _distinct(first):
        names_rows = counts_rows(first) or not table.is_numeric(0)
        strangers = set(second).difference(first)
        if names_rows and 2 * len(strangers) > len(second):
            raise _ambiguous(table.rows.place(0), "an edge or a labelled point", "points")
    return "edges"


def _is_fraction(cell: str) -> bool:
    return bool(_FRACTION.fullmatch(cell)) and float(cell.replace(",", ".")) % 1 > 0


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _ambiguous(place: str, readings: str, other: str) -> InputError:
    return InputError(
        f"{place}: this may be {readings}; say which with --format edges or --format {other}"
    )
