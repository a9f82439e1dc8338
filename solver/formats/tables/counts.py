"""Recognise the line above a table that counts its vertices and edges, or its points.

Blossom V and Concorde write "n m" above their edges, and Concorde writes "n" above its points.
"""

from dataclasses import dataclass, replace

from ...columns.names import known_pair
from ...columns.table import SAMPLE_ROWS
from ...errors import InputError
from ...limits import MAX_VERTICES, check_count
from ...notes import warn
from ..numbers import is_count
from ..options import UNWEIGHTED, Options
from .splitting import Grid, usual

_EITHER = "say which with --header for a count, or --no-header for data"


@dataclass(frozen=True)
class Counts:
    """What a count line says. ``vertices`` is None if it only counts the rows."""

    place: str
    vertices: int | None = None


def split_counts(grid: Grid, options: Options, kind: str | None) -> tuple[Grid, Counts | None]:
    """The grid without its count line, and what that says, if it has one."""
    rows = grid.rows
    if len(rows) < 2 or options.header is False or not all(map(is_count, rows.row(0))):
        return grid, None
    # The two counts may have a line each.
    lines = 1 + (len(rows) > 2 and rows.widths[0] == rows.widths[1] == 1 < rows.widths[2])
    cells = [cell for line in range(lines) for cell in rows.row(line)]
    body = replace(grid, rows=rows.select(slice(lines, None)))
    width = usual(body.rows.widths[:SAMPLE_ROWS].tolist())
    if not all(map(is_count, cells)) or len(cells) > 3 or known_pair(body.rows.row(0)):
        return grid, None  # Above a header, a number is a title.
    numbers, place = list(map(int, cells)), rows.place(0)
    if rows.widths[0] < width:
        counts = _counts(numbers, body, place, kind)
        if counts is None and options.weight != UNWEIGHTED:
            raise InputError(
                f"{place} has fewer values than the rows below it: either a number is missing, or"
                f" it is a count that does not fit the {len(body.rows)} rows"
            )
    else:
        counts = _counts_if_no_data(numbers, body, place, options, kind)
    return (grid, None) if counts is None else (body, counts)


def with_counted_vertices(labels: list[str], counts: Counts) -> list[str]:
    """The labels, followed by those of the counted vertices that have no edge."""
    count = counts.vertices
    if count is None or count == len(labels):
        return labels
    check_count(count, MAX_VERTICES, "vertices")
    known = set(labels)
    for first in (0, 1):
        missing = [text for n in range(first, first + count) if (text := str(n)) not in known]
        if len(labels) + len(missing) == count:
            return labels + missing
    raise InputError(
        f"{counts.place} counts {count} vertices, but the edges join {len(labels)}, and these are"
        f" not among the numbers from 0 to {count - 1} or from 1 to {count}"
    )


def _counts(numbers: list[int], body: Grid, place: str, kind: str | None) -> Counts | None:
    """What the numbers count, if they fit the rows."""
    row_count = body.row_count
    if numbers == [row_count] or (numbers[0] == row_count and _holds_points(numbers, body, kind)):
        return Counts(place)
    if kind == "points":
        return None
    # Matrix Market gives the number of vertices twice. Edges may be listed in both directions.
    is_n_m = len(numbers) == 2 or (len(numbers) == 3 and numbers[0] == numbers[1])
    if len(numbers) == 1 or (is_n_m and row_count in (numbers[-1], 2 * numbers[-1])):
        return Counts(place, numbers[0])
    return None


def _holds_points(numbers: list[int], body: Grid, kind: str | None) -> bool:
    """Whether the numbers may be those of the points and of their dimensions."""
    has_labels = all(map(is_count, body.rows.select(slice(SAMPLE_ROWS)).column(1)))
    return numbers[1:] in ([2], [3]) and (kind == "points" or (kind is None and not has_labels))


def _counts_if_no_data(
    numbers: list[int], body: Grid, place: str, options: Options, kind: str | None
) -> Counts | None:
    """A line as wide as the rows is data, unless it fits them too well for chance."""
    if len(numbers) < 2:
        return None
    counts, sample = _counts(numbers, body, place, kind), body.rows.select(slice(SAMPLE_ROWS))
    if counts is None or counts.vertices is not None:
        cells = {*sample.column(0), *sample.column(1)}
        if kind == "points" or not all(map(is_count, cells)):
            return None
        labels = set(map(int, cells))
        if max(labels) > numbers[0] or {0, numbers[0]} <= labels:
            return None
        if counts is None:
            if len(numbers) == 2 and numbers[1] > numbers[0] and options.header is None:
                warn(f"{place} is read as an edge, as it does not count the rows ({_EITHER})")
            return None
        if set(numbers) <= labels and numbers[0] != numbers[-1] and not options.header:
            raise InputError(f"{place} may be an edge, or count the vertices and edges; {_EITHER}")
    if not options.header:
        warn(f"{place} is taken to count what follows ({_EITHER})")
    return counts
