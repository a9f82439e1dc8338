"""Read a table: propose a reading, build its graph, and judge that."""

from contextlib import suppress
from dataclasses import fields, replace

from ...columns.names import known_pair
from ...columns.reading import Reading
from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import Unsettled, holding_notes, warn
from ..foreign import refuse_foreign
from ..options import NO_COLUMN, UNWEIGHTED, Options
from ..rows import SAMPLE_ROWS
from .builders import build_matrix, build_points, build_two_sided
from .doubts import warn_of_doubts
from .edge_rows import build_edges, build_pairs
from .evidence import other_shapes, warn_unless_evident
from .layout import TITLE_ROWS, find_header, find_table
from .long_table import Irregular, LongTable, split_head
from .proposal import OTHER_KINDS, guess_kind, propose
from .splitting import Grid, split_grid
from .squares import propose_matrix
from .table import Table

_BUILDERS = {
    "edges": build_edges,
    "pairs": build_pairs,
    "points": build_points,
    "matrix": build_matrix,
    "biadjacency": build_two_sided,
}


def read_table(text: str, options: Options) -> Graph:
    if options.kind in (None, "edges") and options.missing is None:
        # The general reader also has the last word on what is wrong.
        with suppress(Irregular, InputError), holding_notes():
            return _read_grid(split_head(text, options.delimiter), options)
    grid = split_grid(text, options.delimiter)
    try:
        return _read_grid(grid, options)
    except InputError as error:
        is_named = any(map(known_pair, grid.rows.first(TITLE_ROWS)))
        ways = [] if options.kind or options.columns or is_named else OTHER_KINDS
        raise Unsettled(error, *ways) from None


def build_and_judge(table: Table, reading: Reading) -> Graph:
    try:
        graph = _BUILDERS[reading.kind](table, reading)
    except InputError as error:
        raise Unsettled(error, *other_shapes(table, reading)) from None
    warn_unless_evident(table, reading, graph)
    warn_of_doubts(table, reading, graph)
    return graph if graph.reading else replace(graph, reading=reading)


def _read_grid(grid: Grid, options: Options) -> Graph:
    table, reading = _decide(grid, options)
    for key in options.ignore:
        is_column = key == NO_COLUMN or table.matching(key)
        if not is_column and (grid.unread or key not in grid.rows.cells):
            table.find(key)
    if grid.unread:
        if reading.kind == "points":
            raise Irregular
        parts = {field.name: getattr(table, field.name) for field in fields(table)}
        table = LongTable(**parts, text=grid.unread[0], delimiter=grid.delimiter)
    return build_and_judge(table, reading)


def _decide(grid: Grid, options: Options) -> tuple[Table, Reading]:
    kind = options.kind
    is_open = kind is None and not options.columns
    may_be_matrix = kind == "matrix" or (is_open and options.weight in (None, UNWEIGHTED))
    if may_be_matrix and (matrix := propose_matrix(grid, options, demanded=kind == "matrix")):
        return matrix
    is_bare = is_open and len(grid.rows) and not (options.ignore or options.header or grid.remark)
    if is_bare and find_header(grid.rows.first(SAMPLE_ROWS), options) is None:
        refuse_foreign(grid.rows)
    kind = kind or ("edges" if options.states_edges else "points" if options.columns else None)
    whole = find_table(grid, options, kind)
    table = whole.without_ignored_rows(like_columns=kind == "biadjacency")
    if len(table.rows) < len(whole.rows) and (kind or guess_kind(whole)) == "edges":
        warn("no row of edges is ignored by its label; forbid those edges, or delete their rows")
        table, kind = whole, "edges"
    may_be_empty = known_pair(table.names) and kind != "biadjacency" and not options.states_sides
    if not table.columns or not (len(table.rows) or may_be_empty):
        raise InputError("the file holds no rows of data")
    return table, propose(table, kind)
