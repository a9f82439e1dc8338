"""Read the tables that go with a graph: degrees and forbidden triangles."""

import re
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ...arrays import first_true
from ...columns.table import counts_rows
from ...errors import InputError
from ...graphs.complete import Complete
from ...graphs.graph import Graph
from ...notes import mention, quote, warn
from ..graphml import read_graphml
from ..numbers import looks_numeric, parse_integers
from ..options import UNWEIGHTED, Options
from ..rows import TextRows, gather
from ..source import FilePath, naming, text_of
from ..writing import as_csv, unguarded
from .header import TITLE_ROWS, find_table, without_repeats
from .point_table import check_distinct
from .splitting import Grid, split_grid
from .table import FileTable

Labels = dict[str, Hashable]
_LEAST_DEGREE = re.compile(r"min(imum)?([ _-]?degree)?|lower|least", re.I)


def read_degrees(
    path: FilePath, graph: Graph, encoding: str | None = None, name: str = "b"
) -> dict[Hashable, int]:
    """b or min_degree by label, from rows of a vertex and its value, or the values in turn."""
    with opened(path, encoding) as grid:
        top = grid.rows.row(0) if len(grid.rows) else []
        # Such a row is a header even if a vertex is called "b" too.
        is_header = len(top) > 1 and "b" in top and not any(map(looks_numeric, top))
        table = find_table(_upright(grid, graph), Options(header=is_header or None))
        if len(table.columns) == 1:
            return dict(zip(_in_order(graph, len(table.rows)), _degrees(table, 0), strict=True))
        known = labels_by_text(graph)
        label, degree = _degree_columns(table, known, name)
        cells = table.labels(label)
        check_distinct(cells, table.rows.place)
        if (row := first_true(np.array([cell not in known for cell in cells]))) is not None:
            warn(f"{table.rows.place(row)} adds the vertex {quote(cells[row])}")
        labels = [known.get(cell, cell) for cell in cells]
        return dict(zip(labels, _degrees(table, degree), strict=True))


def read_triangles(
    path: FilePath, graph: Graph, encoding: str | None = None
) -> list[tuple[Hashable, ...]]:
    """Triples of labels, one a row."""
    with opened(path, encoding) as grid:
        if not len(grid.rows):
            return []
        known = labels_by_text(graph)
        rows = _below_heading(grid.rows, known)
        if (rows.widths == 4).all() and counts_rows(rows.column(0)):
            rows = rows.without_first_column()
        rows.check_widths(3, 3, "the three corners of a triangle")
        corners = [vertices_in(rows, column, known) for column in range(3)]
        return list(zip(*corners, strict=True))


@contextmanager
def opened(path: FilePath, encoding: str | None) -> Iterator[Grid]:
    with naming(path):
        decoded = text_of(path, encoding)
        text = decoded.with_labels()
        if text.startswith("<?xml"):
            graph = read_graphml(text, Options(weight=UNWEIGHTED))
            text = as_csv(graph, graph.present_edges())
        yield split_grid(text, decoded.delimiter)


def _upright(grid: Grid, graph: Graph) -> Grid:
    """One row with a number for each vertex becomes a column."""
    rows = grid.rows
    cells = rows.row(0) if len(rows) == 1 else []
    if len(cells) != graph.vertex_count or not all(map(looks_numeric, cells)):
        return grid
    return replace(grid, rows=gather((int(rows.lines[0]), [cell]) for cell in cells))


def labels_by_text(graph: Graph) -> Labels:
    """Each label by its text, and by that text as a table trims it."""
    texts = {str(label): label for label in graph.labels}
    return {text.strip(): label for text, label in texts.items()} | texts


def _in_order(graph: Graph, count: int) -> list[Hashable]:
    """The labels, if the graph's file lists its vertices in an order that a user can see."""
    if not isinstance(graph, Complete) and any(isinstance(label, str) for label in graph.labels):
        raise InputError("each row needs a vertex and its degree")
    if count != graph.vertex_count:
        raise InputError(f"there are {count} values for {graph.vertex_count} vertices")
    return list(graph.labels)


def _degree_columns(table: FileTable, known: Labels, name: str) -> tuple[int, int]:
    """The column of the labels, and that of the degrees."""
    least = [c for c in table.columns if _LEAST_DEGREE.fullmatch(table.name(c))]
    most = [column for column in table.having("b") if column not in least]
    named = (most if name == "b" else least)[:1]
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


def _degrees(table: FileTable, column: int) -> list[int]:
    degrees = parse_integers(table.rows.column(column), table.rows.place, table.notation)
    if (row := first_true(degrees < 0)) is not None:
        raise InputError(f"{table.rows.place(row)}: the degree is negative")
    return list(degrees.tolist())


def _below_heading(rows: TextRows, known: Labels) -> TextRows:
    """The rows from the first that could be a triangle. What is above is a title or a header."""
    for start in range(min(len(rows), TITLE_ROWS)):
        cells = rows.row(start)
        corners = sum(cell in known for cell in cells)
        could_be = (
            corners > 1 or (corners == 1 and len(cells) == 3) or all(map(looks_numeric, cells))
        )
        if could_be and cells[0]:
            if start:
                skips_vertex = any(set(rows.row(row)) & known.keys() for row in range(start))
                (warn if skips_vertex else mention)(f"the triangles start at {rows.place(start)}")
            below = rows.select(slice(start, None))
            return without_repeats(below, rows.row(start - 1)) if start else below
    raise InputError("no row names vertices of the graph; to forbid nothing, say --triangles none")


def vertices_in(rows: TextRows, column: int, known: Labels) -> list[Hashable]:
    cells = [cell if cell in known else unguarded(cell) for cell in rows.column(column)]
    if (row := first_true(np.array([cell not in known for cell in cells]))) is not None:
        raise InputError(f"{rows.place(row)}: {quote(cells[row])} is not a vertex of the graph")
    return [known[cell] for cell in cells]
