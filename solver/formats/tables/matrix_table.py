"""Read a square of a table as a graph."""

from dataclasses import replace

import numpy as np

from ...arrays import BoolArray, first_true
from ...errors import InputError
from ...graphs.graph import Graph
from ...graphs.matrix import from_matrix
from ...graphs.weights import nearly_equal
from ...notes import quote, warn
from ..edges import graph_of_rows
from ..numbers import Notation, Numbers, looks_numeric, parse_numbers
from .point_table import check_distinct
from .splitting import TOTAL
from .squares import BLANKS, Square, is_numbered

INFINITE = [
    sign + spell(word)
    for sign in ("", "+", "-")
    for word in ("inf", "infinity")
    for spell in (str.lower, str.title, str.upper)
]


def read_square(square: Square, notation: Notation, is_guess: bool) -> Graph:
    """A pair that is blank on both sides, or infinite, is no edge."""
    count, labels, place = len(square.body), square.labels, square.body.place
    _check_names(square, is_guess)
    cells, off_diagonal = square.cells(count), ~np.eye(count, dtype=bool)
    infinite = np.isin(cells, INFINITE) & off_diagonal
    given = ~np.isin(cells, BLANKS) & ~infinite & off_diagonal
    rows = given.nonzero()[0]
    numbers = parse_numbers(list(cells[given]), lambda index: place(rows[index]), notation)
    matrix: Numbers = np.zeros_like(numbers, shape=cells.shape)
    matrix[given] = numbers
    _check_symmetry(square, given & (infinite.T | (given.T & ~nearly_equal(matrix, matrix.T))))
    upper = np.triu(np.where(given, matrix, matrix.T))
    matrix = upper + upper.T
    ends = np.argwhere(np.triu(given | given.T))
    if len(ends) == count * (count - 1) // 2:
        return from_matrix(matrix, labels=labels)
    graph = graph_of_rows(labels, ends, matrix[tuple(ends.T)], lambda edge: place(ends[edge, 0]))
    return replace(graph, holds_distances=True)


def _check_names(square: Square, is_guess: bool) -> None:
    check_distinct(square.labels, square.body.place)
    if not (square.above and square.beside) or (is_numbered(square) and not square.has_strays):
        return
    columns, labels = set(square.above), set(square.beside)
    for row, label in enumerate(square.beside):
        if label not in columns:
            raise InputError(
                f"{square.body.place(row)}: the row {quote(label)} has no column of that name; if"
                " rows and columns are different things, say --format biadjacency"
            )
    for column, name in enumerate(square.above):
        if name in labels:
            continue
        if any(map(looks_numeric, square.body.column(column))) and not TOTAL.fullmatch(name):
            raise InputError(f"the column {quote(name)} has no row; add the row, or remove it")
        if is_guess:
            warn(f"the column {quote(name)} has no row, and is skipped (--format matrix)")


def _check_symmetry(square: Square, differ: BoolArray) -> None:
    if (cell := first_true(np.tril(differ | differ.T))) is not None:
        row, column = divmod(cell, len(differ))
        cells = square.cells(len(square.body))
        raise InputError(
            f"{square.body.place(row)}: the matrix is not symmetric: from"
            f" {quote(square.labels[row])} to {quote(square.labels[column])} it has"
            f" {cells[row, column]}, and back {cells[column, row]}"
        )
