"""Build the graph of a table of points, a matrix or a two-sided table, as its reading says."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import first_true
from ...columns.reading import Reading
from ...conversion.biadjacency import from_biadjacency
from ...conversion.matrix import from_matrix
from ...conversion.points import from_points
from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import mention, quote
from ...weights.scaling import nearly_equal
from ..edges import graph_of_rows
from ..numbers import INFINITE, parse_numbers
from ..vertex_data import with_vertex_data
from .squares import TWO_SIDED
from .table import Table, check_distinct


def build_points(table: Table, reading: Reading) -> Graph:
    roles, count = reading.roles, len(table.rows)
    axes = roles.get("coordinate") or roles["lat"] + roles["lon"]

    def place(index: int) -> str:
        return f"column {table.title(axes[index // count])}, {table.rows.place(index % count)}"

    # All axes are read together, as any of them may show what the decimal mark is.
    numbers = parse_numbers(table.cells(axes).T.ravel().tolist(), place, table.notation)
    metric = table.options.metric or ("haversine" if "lat" in roles else "euclidean")
    labels = _row_labels(table, reading) or [str(row + 1) for row in range(count)]
    graph = from_points(numbers.reshape(len(axes), count).T, metric, labels=labels)
    return _with_other_columns(graph, table, axes)


def build_matrix(table: Table, reading: Reading) -> Graph:
    """A pair that is blank on both sides, or infinite, is no edge."""
    count, place = len(table.rows), table.rows.place
    columns = [*reading.roles["vertex"], table.width][:count]
    labels = _row_labels(table, reading) or _column_labels(table, columns)
    labels = labels or [str(row + 1) for row in range(count)]
    cells = table.cells(columns)
    np.fill_diagonal(cells, "")
    numbers = table.numbers(cells, columns)
    matrix, given = numbers.data, ~numbers.mask
    differ = given & given.T & ~nearly_equal(matrix, matrix.T)
    one_way = given & ~given.T
    differ[one_way] = [
        cell in INFINITE or cell == table.options.missing for cell in cells.T[one_way]
    ]
    if (cell := first_true(np.tril(differ | differ.T))) is not None:
        row, column = divmod(cell, count)
        raise InputError(
            f"{place(row)}: the matrix is not symmetric: from {quote(labels[row])} to"
            f" {quote(labels[column])} it has {cells[row, column]}, and back {cells[column, row]};"
            f" edges have no direction, so keep one triangle or average the two; {TWO_SIDED}"
        )
    upper = np.triu(np.where(given, matrix, matrix.T))
    if len(ends := np.argwhere(np.triu(given | given.T))) == count * (count - 1) // 2:
        return from_matrix(upper + upper.T, labels=labels)
    graph = graph_of_rows(labels, ends, upper[tuple(ends.T)], lambda edge: place(ends[edge, 0]))
    return replace(graph, holds_distances=True)


def build_two_sided(table: Table, reading: Reading) -> Graph:
    columns = reading.roles.get("vertex", ())
    beside, above = apart(_row_labels(table, reading), _column_labels(table, columns))
    scores = table.numbers(table.cells(columns), columns)
    graph = from_biadjacency(scores, rows=beside or None, columns=above or None)
    return _with_other_columns(graph, table, columns)


def _with_other_columns(graph: Graph, table: Table, used: Sequence[int]) -> Graph:
    """They may give the degrees."""
    others = filter(table.name, sorted(set(range(table.width)).difference(used)))
    return with_vertex_data(graph, {table.name(c): table.rows.column(c) for c in others})


def apart(rows: list[str], columns: list[str]) -> tuple[list[str], list[str]]:
    """The labels of two sides, marked with their side if both use the same."""
    if set(rows).isdisjoint(columns):
        return rows, columns
    mention("rows and columns share labels, so each label starts with 'row' or 'column'")
    return [f"row {label}" for label in rows], [f"column {label}" for label in columns]


def _row_labels(table: Table, reading: Reading) -> list[str]:
    labels = [label for column in reading.roles.get("label", ()) for label in table.labels(column)]
    check_distinct(labels, table.rows.place, " (--columns label=COLUMN names other labels)")
    return labels


def _column_labels(table: Table, columns: Sequence[int]) -> list[str]:
    labels = [table.name(column) for column in columns if table.names]
    if "" in labels:
        raise InputError(
            f"column {columns[labels.index('')] + 1} has no name; give it one, or --ignore it"
        )
    check_distinct(labels, lambda _: "the header")
    return labels
