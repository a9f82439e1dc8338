"""Read a table as what it holds: edges, points or a matrix."""

from contextlib import suppress
from dataclasses import replace

from ...columns.kinds import Kind, kind_of
from ...columns.names import is_series, known_pair
from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import Note, deliver, notes_to, warn
from ..numbers import is_count
from ..options import UNWEIGHTED, Options
from .biadjacency_table import read_biadjacency
from .counts import Counts, split_counts
from .edge_table import read_edge_table
from .foreign import refuse_foreign
from .header import find_table, has_header
from .long_table import Irregular, LongTable, split_head
from .matrix_table import read_square
from .point_table import read_point_table
from .splitting import Grid, split_grid
from .squares import Square, find_squares
from .table import FileTable, notation_of


def read_table(text: str, options: Options, kind: str | None = None) -> Graph:
    """Read a table of the kind "edges", "points" or "matrix"; None leaves that to its content."""
    notes: list[Note] = []
    # The general reader also has the last word on what is wrong.
    with suppress(Irregular, InputError):
        with notes_to(notes.append):
            graph = _read_grid(split_head(text, options.delimiter), options, kind)
        for note in notes:
            deliver(note)
        return graph
    return _read_grid(split_grid(text, options.delimiter), options, kind)


def read_two_sided_table(text: str, options: Options) -> Graph:
    return read_biadjacency(split_grid(text, options.delimiter), options)


def _read_grid(grid: Grid, options: Options, kind: str | None) -> Graph:
    if grid.unread and (kind == "matrix" or grid.rows.widths.max(initial=0) > len(grid.rows) / 2):
        raise Irregular
    if kind in (None, "matrix") and (square := _find_matrix(grid, options, kind is not None)):
        return read_square(square, notation_of(grid, options), is_guess=kind is None)
    if kind is None and not (options.columns or has_header(grid, options)) and len(grid.rows):
        refuse_foreign(grid.rows)
    kind = kind or _kind_from_options(options)
    grid, counts = split_counts(grid, options, kind)
    table = find_table(grid, options if counts is None else replace(options, header=False))
    if not len(table.rows) and not known_pair(table.names):
        raise InputError("the file holds no rows of data")
    if (kind or _kind_from_content(table, options, counts)) == "points":
        if grid.unread:
            raise Irregular
        return read_point_table(table, options)
    if grid.unread:
        table = LongTable(table.rows, table.names, table.notation, grid, grid.unread[0])
    return read_edge_table(table, options, counts, kind_is_guessed=kind is None and not counts)


def _kind_from_options(options: Options) -> str | None:
    if options.weight is not None or options.columns.keys() & {"source", "target"}:
        return "edges"
    return "points" if options.columns else None


def _find_matrix(grid: Grid, options: Options, demanded: bool) -> Square | None:
    if not demanded and (options.columns or options.weight not in (None, UNWEIGHTED)):
        return None
    squares = [] if grid.remark else list(find_squares(grid.rows, options.header))
    for square in squares:
        size, named = len(square.body), bool(square.above or square.beside)
        if (
            square.labelled_alike
            or square.has_strays
            or (size > 3 and (square.symmetric or square.hollow))
        ):
            return square
        if size == 3 and square.symmetric and square.hollow and options.weight is None:
            if not named and not demanded:
                raise _ambiguous(square.body.place(0), "three edges or a matrix", "matrix")
            return square
    if demanded and not squares:
        raise InputError(
            "the table is not a square of numbers, with or without labels;"
            " if rows and columns are different things, say --format biadjacency"
        )
    return squares[0] if demanded else None


def _kind_from_content(table: FileTable, options: Options, counts: Counts | None) -> str:
    names_ends = known_pair(table.names) == ("source", "target")
    if options.metric and (
        not names_ends or (len(table.names) > 2 and is_series(table.names[-3:]))
    ):
        return "points"
    if counts is not None and counts.vertices is not None:
        return "edges"
    kind, place = kind_of(table), table.rows.place(0) if len(table.rows) else "the header"
    # Concorde's points have such a count.
    counts_pairs = counts is not None and len(table.columns) == 2 and is_count(table.sample(0)[0])
    if kind is Kind.EDGES_OR_POINTS or (kind is Kind.EDGES and counts_pairs):
        raise _ambiguous(place, "an edge or a point", "points")
    if kind is Kind.WIDE:
        raise InputError(
            f"{place}: the table has a number for each named row and column. If the rows are"
            " points or edges, say --format points or --format edges; if the numbers are weights"
            " between rows and columns, say --format biadjacency"
        )
    if kind is Kind.LIKELY_POINTS:
        warn("the rows are read as points in space (--format points, or --format edges)")
    return "edges" if kind is Kind.EDGES else "points"


def _ambiguous(place: str, readings: str, other: str) -> InputError:
    return InputError(
        f"{place}: this may be {readings}; say which with --format edges or --format {other}"
    )
