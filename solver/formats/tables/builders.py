"""Build the graph of a table of points, a matrix or a two-sided table, as its reading says."""

from collections.abc import Sequence

import numpy as np

from ...columns.reading import Reading
from ...conversion.biadjacency import from_biadjacency
from ...conversion.points import graph_of_points
from ...geometry.metrics import metric_named
from ...graphs.graph import Graph
from ...notes import Unsettled
from ..edges import apart, graph_of_matrix
from ..numbers import parse_numbers
from ..vertex_data import with_vertex_data
from .table import Table, check_distinct


def build_points(table: Table, reading: Reading) -> Graph:
    # All axes are read together, as any of them may show what the decimal mark is.
    axes, cells = reading.axes, table.cells(reading.axes)
    numbers = parse_numbers(cells.ravel().tolist(), table.cell_place(axes), table.notation)
    metric = table.options.metric or ("haversine" if "lat" in reading.roles else "euclidean")
    labels = _row_labels(table, reading) or [str(row + 1) for row in range(len(cells))]
    graph = graph_of_points(numbers.reshape(cells.shape), metric_named(metric), labels, reading)
    return _with_other_columns(graph, table, axes)


def build_matrix(table: Table, reading: Reading) -> Graph:
    """A pair that is blank on both sides, or infinite, is no edge."""
    count = len(table.rows)
    columns = [*reading.roles["vertex"], table.width][:count]
    labels = _row_labels(table, reading) or _column_labels(table, columns)
    labels = labels or [str(row + 1) for row in range(count)]
    cells = table.cells(columns)
    np.fill_diagonal(cells, "")
    numbers = table.numbers(columns, cells)
    return graph_of_matrix(labels, numbers, cells, table.rows.place, table.options)


def build_two_sided(table: Table, reading: Reading) -> Graph:
    columns = reading.roles.get("vertex", ())
    beside, above = apart(_row_labels(table, reading), _column_labels(table, columns))
    scores = table.numbers(columns)
    graph = from_biadjacency(scores, rows=beside or None, columns=above or None)
    return _with_other_columns(graph, table, columns)


def _with_other_columns(graph: Graph, table: Table, used: Sequence[int]) -> Graph:
    """They may give the degrees."""
    others = filter(table.name, sorted(set(range(table.width)).difference(used)))
    return with_vertex_data(graph, {table.name(c): table.rows.column(c) for c in others})


def _row_labels(table: Table, reading: Reading) -> list[str]:
    labels = [label for column in reading.roles.get("label", ()) for label in table.labels(column)]
    check_distinct(labels, table.rows.place)
    return labels


def _column_labels(table: Table, columns: Sequence[int]) -> list[str]:
    labels = [table.name(column) for column in columns if table.names]
    if "" in labels:
        column = columns[labels.index("")]
        raise Unsettled(f"column {column + 1} has no name", {"ignore": table.key(column)})
    check_distinct(labels, lambda _: "the header")
    return labels
