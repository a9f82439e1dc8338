"""Make a two-sided graph from a table of rows and columns."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..columns.reading import Reading
from ..errors import InputError
from ..graphs.graph import Graph
from ..graphs.labels import checked_labels
from ..graphs.matrix import Biadjacency
from ..limits import MAX_EDGES, MAX_VERTICES, check_count
from ..python_values import is_from, shown
from .cells import are_gaps, as_cells, scale_cells, warn_of_purposes
from .rows import edge_list
from .sparse import distinct_entries

_BOOLEANS = {bool, np.bool_}


def from_biadjacency(scores: Any, *, rows: object = None, columns: object = None) -> Graph:
    """The graph that joins row i to column j by an edge of weight ``scores[i][j]``.

    Its ``by_side`` gives the two sides degrees of their own.

    Args:
        scores: Lists, an array, a pandas table or a SciPy sparse matrix. An infinite, NaN or masked
            cell is no edge, and neither is one that a sparse matrix does not store. True weighs 1,
            and False is no edge. A Series or a flat list is one column, unless the Series is
            indexed by (row, column).
        rows, columns: A label for each. The default is the table's own; without any, the rows are
            0 to r - 1 and the columns follow. No row may have the label of a column.

    Raises:
        InputError: Naming the cell or argument at fault.

    Example:
        >>> solve(from_biadjacency([[9, 8], [7, 1]], rows=["Al", "Bo"]), b=1).edges
        (('Al', 3), ('Bo', 2))
    """
    if is_from(scores, "scipy.sparse", "sparray", "spmatrix"):
        return _from_sparse(scores, rows, columns)
    reading = None
    if is_from(scores, "pandas", "Series"):
        scores = scores.unstack(sort=False) if scores.index.nlevels == 2 else scores.to_frame()
    if is_from(scores, "pandas", "DataFrame"):
        warn_of_purposes(names := tuple(map(str, scores.columns)), "scores")
        reading = Reading("biadjacency", names, {"vertex": tuple(range(len(names)))})
        rows = scores.index if rows is None else rows
        unnamed = list(scores.columns) == list(range(scores.shape[1]))
        columns = scores.columns if columns is None and not unnamed else columns
    cells, mask = as_cells(scores, "scores", "a table with rows and columns")
    height, width = cells.shape if cells.ndim == 2 else (len(cells), min(len(cells), 1))
    check_count(height * width, MAX_EDGES, "cells in a table")
    sides, cells = two_sides(rows, columns, height, width), cells.flatten()
    gaps = are_gaps(cells) if mask is None else are_gaps(cells) | mask.ravel()
    if cells.dtype == bool:
        cells, gaps = cells.astype(np.int8), gaps | ~cells
    elif cells.dtype == object and not _BOOLEANS.isdisjoint(map(type, cells)):
        for cell in [cell for cell, value in enumerate(cells) if type(value) in _BOOLEANS]:
            cells[cell], gaps[cell] = 1, gaps[cell] or not cells[cell]

    def place(cell: int) -> str:
        (row, column), labels = divmod(cell, width), sides["labels"]
        name = column if columns is None else shown(labels[height + column])
        return f"cell [{shown(labels[row])}, {name}]"

    return Biadjacency(**sides, **scale_cells(cells, gaps, place), reading=reading)


def _from_sparse(scores: Any, rows: object, columns: object) -> Graph:
    if len(scores.shape) != 2:
        raise InputError(f"scores must have rows and columns, not the shape {scores.shape}")
    sides, (cells, values) = two_sides(rows, columns, *scores.shape), distinct_entries(scores)
    kept = values != 0 if scores.dtype == bool else ~are_gaps(values)
    ends = np.add(cells[kept], [0, scores.shape[0]])
    return replace(edge_list(sides["labels"], ends, values[kept]), **sides)


def two_sides(rows: object, columns: object, height: int, width: int) -> dict[str, Any]:
    """The fields of a graph that describe its two sides."""
    check_count(height + width, MAX_VERTICES, "vertices")
    first = checked_labels(rows, height, "rows")
    second = checked_labels(
        range(height, height + width) if columns is None else columns, width, "columns"
    )
    known = set(first)
    if shared := [label for label in second if label in known]:
        raise InputError(
            f"a row and a column both have the label {shown(shared[0])}, but each vertex needs its "
            "own: pass other rows= or columns="
        )
    return {
        "labels": range(height + width) if rows is None and columns is None else [*first, *second],
        "row_count": height,
    }
