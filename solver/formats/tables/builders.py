"""Build the graph of a table of points, a matrix or a two-sided table, as its reading says."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ...arrays import IntArray, groups_by_label
from ...columns.reading import Reading
from ...conversion.biadjacency import from_biadjacency
from ...conversion.points import graph_of_points
from ...errors import InputError
from ...geometry.metrics import metric_named
from ...graphs.graph import Graph
from ...notes import Unsettled, mention, quote
from ..edges import apart, graph_of_matrix, with_vertex_data
from ..numbers import parse_numbers
from .table import Table, check_distinct, number_cells


def build_points(table: Table, reading: Reading) -> Graph:
    # All axes are read together, as any of them may show what the decimal mark is.
    axes, cells = reading.axes, table.cells(reading.axes)
    numbers = parse_numbers(cells.ravel().tolist(), table.cell_place(axes), table.notation)
    metric = metric_named(
        table.options.metric or ("haversine" if "lat" in reading.roles else "euclidean")
    )
    sides = _rows_by_side(table, reading)
    labels = [
        _row_labels(replace(table, rows=table.rows.select(rows)), reading)
        or [str(row + 1) for row in rows.tolist()]
        for rows in sides
    ]
    order, names = np.concatenate(sides), [*chain(*(apart(*labels) if sides[1:] else labels))]
    graph = graph_of_points(numbers.reshape(cells.shape)[order], metric, names, reading)
    graph = replace(graph, row_count=len(sides[0]) if sides[1:] else None)
    return _with_other_columns(graph, replace(table, rows=table.rows.select(order)), axes)


def _rows_by_side(table: Table, reading: Reading) -> list[IntArray]:
    """All rows as one side, or two sides of which the first has the first row."""
    if "side" not in reading.roles:
        return [np.arange(len(table.rows))]
    title = table.title(column := reading.roles["side"][0])
    values, sides = number_cells(table.rows.column(column))
    for side, value in enumerate(values):
        if table.is_gap(value) or side > 1:
            third = f"a third side, {quote(value)}, after {' and '.join(map(quote, values[:2]))}"
            fault = "no side" if table.is_gap(value) else third
            place = table.rows.place(int(np.argmax(sides == side)))
            raise InputError(f"{place}: column {title} has {fault}")
    if len(values) < 2:
        raise InputError(f"column {title} must name two sides, but all rows have the same")
    mention(f"by column {title}, the first side is {quote(values[0])}")
    return groups_by_label(sides, 2)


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
