"""Read the degrees of vertices."""

import re
from collections.abc import Hashable
from dataclasses import replace

from ...arrays import first_true
from ...errors import InputError
from ...graphs.complete import Complete
from ...graphs.graph import Graph
from ...notes import quote, some_of, warn
from ..numbers import looks_numeric, parse_integers
from ..options import Options
from ..rows import gather
from ..source import FilePath
from ..tables.layout import find_table
from ..tables.splitting import Grid
from ..tables.table import Table, check_distinct
from .labels import Labels, as_known, labels_by_text, opened

_LEAST_DEGREE = re.compile(r"min(imum)?([ _-]?(degree|load))?|lower|least", re.I)


def read_degrees(
    path: FilePath,
    graph: Graph,
    encoding: str | None = None,
    name: str = "b",
    side: int | None = None,
    is_exact: bool = False,
) -> dict[Hashable, int]:
    """b or min_degree by label, from rows of a vertex and its value, or the values in turn.

    Args:
        side: 0 or 1, if the file is for just the rows or the columns of a two-sided graph.
        is_exact: Whether each degree has to equal its b.
    """
    with opened(path, encoding) as grid:
        top = grid.rows.row(0) if len(grid.rows) else []
        # Such a row is a header even if a vertex is called "b" too.
        is_header = len(top) > 1 and "b" in top and not any(map(looks_numeric, top))
        known = labels_by_text(graph, side)
        vertices = list(dict.fromkeys(known.values()) if side is not None else graph.labels)
        table = find_table(
            _upright(grid, len(vertices)), Options(header=is_header or None), "degrees"
        )
        if table.width == 1:
            _check_order(graph, vertices, len(table.rows))
            return dict(zip(vertices, _degrees(table, 0), strict=True))
        label, degree = _degree_columns(table, known, name)
        cells = [as_known(cell, known) for cell in table.labels(label)]
        check_distinct(cells, table.rows.place)
        degrees = dict(zip(cells, _degrees(table, degree), strict=True))
        if strangers := [cell for cell in cells if cell not in known]:
            place = table.rows.place(cells.index(strangers[0]))
            names = some_of(list(map(quote, strangers)))
            if side is None:
                warn(f"{place} adds the vertex {names}")
            elif (is_exact or name != "b") and any(map(degrees.get, strangers)):
                raise InputError(f"{place}: edges are required of {names}, which that side lacks")
            else:
                warn(f"{place}: that side lacks {names}; check the spelling")
        return {known.get(x, x): b for x, b in degrees.items() if side is None or x in known}


def _upright(grid: Grid, vertex_count: int) -> Grid:
    """One row with a number for each vertex becomes a column."""
    rows = grid.rows
    cells = rows.row(0) if len(rows) == 1 else []
    if len(cells) != vertex_count or not all(map(looks_numeric, cells)):
        return grid
    return replace(grid, rows=gather((int(rows.lines[0]), [cell]) for cell in cells))


def _check_order(graph: Graph, vertices: list[Hashable], count: int) -> None:
    """The graph's file has to list its vertices in an order that a user can see."""
    is_sorted_by_side = graph.reading and "side" in graph.reading.roles
    is_in_order = isinstance(graph, Complete) and not is_sorted_by_side
    if not is_in_order and any(isinstance(x, str) for x in vertices):
        raise InputError("each row needs a vertex and its degree")
    if count != len(vertices):
        raise InputError(f"there are {count} values for {len(vertices)} vertices")


def _degree_columns(table: Table, known: Labels, name: str) -> tuple[int, int]:
    """The column of the labels, and that of the degrees."""
    least = [c for c in table.columns if _LEAST_DEGREE.fullmatch(table.name(c))]
    most = [column for column in table.having("b") if column not in least]
    named = (most if name == "b" else least or most * (table.width == 2))[:1]
    limits = most + least if named else []
    spare = [column for column in table.columns if column not in limits]
    if len(table.columns) > 2:
        spare = [c for c in spare if not table.is_index(c) or c > 0] or spare
    if spare:
        matches = {column: len(known.keys() & table.sample(column)) for column in spare}
        all_numbers = all(map(table.is_numeric, spare))
        label = spare[0] if all_numbers else max(spare, key=matches.__getitem__)
        rest = [column for column in spare if column != label]
        degrees = named or list(filter(table.is_numeric, rest)) or rest
        if len(degrees) == 1:
            return label, degrees[0]
    raise InputError(f"expected a column of vertices and one of degrees; name the latter {name!r}")


def _degrees(table: Table, column: int) -> list[int]:
    degrees = parse_integers(table.rows.column(column), table.rows.place, table.notation)
    if (row := first_true(degrees < 0)) is not None:
        raise InputError(f"{table.rows.place(row)}: the degree is negative")
    return list(degrees.tolist())
