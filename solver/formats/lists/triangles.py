"""Read a list of forbidden triangles."""

from collections.abc import Hashable

from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import mention, quote, warn
from ..numbers import looks_numeric
from ..rows import TextRows
from ..source import FilePath
from ..tables.layout import TITLE_ROWS
from ..tables.table import counts_rows
from .labels import Labels, as_known, labels_by_text, opened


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
            columns = (1, 2, 3)
        else:
            rows.check_widths(3, 3, "the three corners of a triangle")
            columns = (0, 1, 2)
        corners = [_vertices(rows, column, known) for column in columns]
        return list(zip(*corners, strict=True))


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
            return below.select(~below.equal(rows.row(start - 1))) if start else below
    raise InputError("no row names vertices of the graph; to forbid nothing, say --triangles none")


def _vertices(rows: TextRows, column: int, known: Labels) -> list[Hashable]:
    cells = [as_known(cell, known) for cell in rows.column(column)]
    for row, cell in enumerate(cells):
        if cell not in known:
            raise InputError(f"{rows.place(row)}: {quote(cell)} is not a vertex of the graph")
    return [known[cell] for cell in cells]
