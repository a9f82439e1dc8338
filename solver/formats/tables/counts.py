"""Recognise a line that counts what follows, as in Blossom V, Concorde and OR-Library."""

from ...columns.names import known_pair
from ...errors import InputError
from ...limits import MAX_VERTICES, check_count
from ...notes import Unsettled, warn
from ..numbers import is_count
from ..options import UNWEIGHTED, Options
from ..rows import SAMPLE_ROWS, TextRows
from .splitting import Grid, usual
from .table import HEADER_OR_NOT


def find_counts(grid: Grid, options: Options, kind: str | None) -> tuple[int, int | None]:
    """The number of lines that hold counts, and the number of vertices if they give that."""
    rows, place = grid.rows, grid.rows.place(0)
    if len(rows) < 2 or options.header is False:
        return 0, None
    # Two counts may have a line each.
    lines = 1 + (len(rows) > 2 and rows.widths[0] == rows.widths[1] == 1 < rows.widths[2])
    cells, body = [x for row in rows.first(lines) for x in row], rows.select(slice(lines, None))
    if len(cells) > 3 or not all(map(is_count, cells)) or known_pair(body.row(0)):
        return 0, None  # Above a header, a number is a title.
    (first, *rest), last, row_count = map(int, cells), int(cells[-1]), grid.row_count - lines
    sample = body.select(slice(SAMPLE_ROWS))
    is_short = rows.widths[0] < usual(sample.widths.tolist())
    # Matrix Market gives the vertices twice. Edges may be listed in both directions.
    counts_edges = not rest or (rest[:-1] in ([], [first]) and row_count in (last, 2 * last))
    has_axes = kind == "points" or (kind is None and not all(map(is_count, sample.column(1))))
    if kind == "biadjacency":
        counts_rows, counts_edges = row_count == first and (sample.widths == last).all(), False
        if not counts_rows and is_short and body.widths.sum() == first * last:
            raise InputError(f"{place} counts {first} rows, but they are wrapped; give each a line")
    else:
        counts_rows = row_count == first and (not rest or (rest in ([2], [3]) and has_axes))
    vertices = first if counts_edges and not counts_rows and kind != "points" else None
    if is_short and (counts_rows or vertices is not None):
        return lines, vertices
    if is_short and options.weight != UNWEIGHTED and kind != "biadjacency":
        raise InputError(
            f"{place} has fewer values than the rows below it: either a number is missing, or"
            f" it is a count that does not fit the {row_count} rows"
        )
    # A line as wide as the rows is data, unless it fits them too well for chance.
    labels = set() if is_short or not rest or counts_rows else _numbers_up_to(first, sample)
    if labels and vertices and {first, last} <= labels and first != last and not options.header:
        raise Unsettled(f"{place} may be an edge, or count the vertices and edges", *HEADER_OR_NOT)
    is_counts = bool(rest) and (counts_rows or bool(labels and vertices))
    if options.header is None and is_counts:
        warn(f"{place} is read as counts (--header says so)", {"header": False})
    elif options.header is None and labels and rest[0] > first and not rest[1:]:
        warn(f"{place} is read as data, though it may be a count (--no-header says so)")
    return (lines, vertices) if is_counts else (0, None)


def _numbers_up_to(count: int, rows: TextRows) -> set[int]:
    """The labels in the first two columns, if they could number so many vertices."""
    cells = {*rows.column(0), *rows.column(1)}
    labels = set(map(int, cells)) if all(map(is_count, cells)) else set()
    return set() if max(labels, default=0) > count or {0, count} <= labels else labels


def with_counted_vertices(labels: list[str], count: int) -> list[str]:
    """The labels, followed by those of the counted vertices that have no edge."""
    check_count(count, MAX_VERTICES, "vertices")
    known = set(labels)
    for numbers in (range(0), range(count), range(1, count + 1)):
        missing = [text for text in map(str, numbers) if text not in known]
        if len(labels) + len(missing) == count:
            return labels + missing
    raise InputError(f"the first line counts {count} vertices, but the edges do not fit that")
