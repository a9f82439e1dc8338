"""Tell a table of edges from one of points, by its names or else by its values."""

from collections.abc import Hashable, Sequence
from enum import Enum, auto

from ..arrays import IntArray
from .names import are_twins, is_blank, is_series, known_pair
from .table import Table, counts_rows

_DENSE_NUMBERING = 0.9  # Vertex numbers fill at least this share of their range.


class Kind(Enum):
    EDGES = auto()
    POINTS = auto()
    LIKELY_POINTS = auto()  # The second column holds fractions, which are rarely labels.
    EDGES_OR_POINTS = auto()
    WIDE = auto()  # Numbers by named row and column: scores, points or numbered edges.


def kind_of(table: Table) -> Kind:
    pair = known_pair(table.names)
    if pair == ("x", "y") and any(map(table.has_words, table.having("x"))):
        return Kind.EDGES
    if pair == ("x", "y") and table.having("weight") and len(table.columns) == 3:
        return Kind.EDGES_OR_POINTS
    if pair is not None:
        return Kind.EDGES if pair == ("source", "target") else Kind.POINTS
    if table.having("weight") or len(table.columns) < 2:
        return Kind.EDGES
    return _kind_by_second_column(table)


def _kind_by_second_column(table: Table) -> Kind:
    """It holds labels in an edge list, and coordinates in a table of points."""
    has_index = len(table.columns) > 3 and table.is_index(0)
    first = int(has_index and (table.is_numeric(0) or not is_blank(table.name(0))))
    second, width = first + 1, len(table.columns) - first
    if not all(map(table.is_numeric, table.columns[second:])):
        return Kind.EDGES
    if len(table.columns) == 2 and not table.is_numeric(0):
        return Kind.EDGES
    row_names, labels = table.sample(first), table.sample(second)
    distinct = table.is_distinct(first)
    named_rows = bool(table.names) and table.has_words(first) and len(row_names) > 1
    is_wide = distinct and (named_rows or is_series(table.names[second:]))
    if table.has_fractions(second) and (len(table.columns) == 2 or distinct):
        return Kind.WIDE if is_wide and width > 4 else Kind.LIKELY_POINTS
    if is_wide:
        return Kind.WIDE
    if len(table.columns) == 3 and len(row_names) > 3 and distinct:
        names_rows = counts_rows(row_names) or not table.is_numeric(0)
        if names_rows and 2 * len(set(labels).difference(row_names)) > len(labels):
            return Kind.EDGES_OR_POINTS
    return Kind.EDGES


def may_be_coordinates(
    table: Table, columns: tuple[int, int], labels: Sequence[Hashable], ends: IntArray
) -> bool:
    """Whether a table that has been read as edges may as well hold points with whole coordinates.

    Vertex numbers recur and leave few gaps. Coordinates do neither, or they pair a value with
    itself, as a bare list of edges rarely does.
    """
    names = [table.name(column) for column in columns]
    if known_pair(names) == ("source", "target") or are_twins(*names) or len(ends) < 3:
        return False
    scattered = len(labels) > len(ends) + 1
    looped = len(table.columns) == 2 and bool((ends[:, 0] == ends[:, 1]).any())
    if not (scattered or looped) or not all(map(table.is_numeric, columns)):
        return False
    try:
        numbers = [int(str(label)) for label in labels]
    except ValueError:
        return False
    return looped or len(numbers) < _DENSE_NUMBERING * (max(numbers) - min(numbers) + 1)
