"""Read a Matrix Market file as an adjacency matrix."""

from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from ..graphs.graph import Graph
from ..graphs.matrix import from_matrix
from ..limits import MAX_EDGES, MAX_VERTICES
from ..notes import quote
from .edges import Listing, graph_of_rows, numbered_vertices
from .numbers import parse_count, parse_numbers
from .options import UNWEIGHTED, Options
from .rows import Row, TextRows, gather, split_words

_BANNER = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def read_matrix_market(text: str, options: Options) -> Graph:
    lines = split_words(text)
    layout, field, symmetry = _banner(*next(lines))
    lines = (row for row in lines if row[1][0][0] != "%")
    if layout == "array":
        return _dense(lines, symmetry)
    line, count, (entries,) = _size(lines, 3)
    promised = parse_count(entries, "entries", 2 * MAX_EDGES, line)
    rows = _entries(lines, line, promised)
    if field == "pattern":
        rows.check_widths(2, 2, "a row and a column, as the banner says 'pattern'")
    else:
        rows.check_widths(3, 3, "a row, a column and a value")
    ends = [numbered_vertices(rows.column(side), count, rows.place) for side in (0, 1)]
    weighted = field != "pattern" and options.weight != UNWEIGHTED
    weights = parse_numbers(rows.column(2), rows.place) if weighted else None
    labels = range(1, count + 1)
    return graph_of_rows(
        labels, np.column_stack(ends), weights, rows.place, Listing.ARCS, options.mirrored
    )


def _banner(line: int, words: list[str]) -> list[str]:
    words = [word.lower() for word in words]
    if len(words) != len(_BANNER):
        raise InputError(f"line {line}: expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'")
    for word, choices in zip(words, _BANNER, strict=True):
        if word not in choices:
            expected = " or ".join(choices)
            raise InputError(f"line {line}: a graph needs {expected} here, not {quote(word)}")
    return words[2:]


def _size(lines: Iterator[Row], width: int) -> tuple[int, int, list[str]]:
    """The line that gives the size, the number of vertices, and the rest of that line."""
    line, words = next(lines, (1, []))
    if len(words) != width:
        raise InputError(f"line {line}: expected the size of the matrix, as {width} numbers")
    rows, columns = (parse_count(word, "vertices", MAX_VERTICES, line) for word in words[:2])
    if rows != columns:
        raise InputError(f"line {line}: an adjacency matrix is square, not {rows} by {columns}")
    return line, rows, words[2:]


def _entries(lines: Iterator[Row], line: int, promised: int) -> TextRows:
    rows = gather(lines)
    if len(rows) != promised:
        raise InputError(f"line {line}: {promised} entries promised, {len(rows)} found")
    return rows


def _dense(lines: Iterator[Row], symmetry: str) -> Graph:
    line, count, _ = _size(lines, 2)
    general = symmetry == "general"
    rows = _entries(lines, line, count * count if general else count * (count + 1) // 2)
    rows.check_widths(1, 1, "one value")
    values = parse_numbers(rows.column(0), rows.place)
    if general:
        return from_matrix(values.reshape(count, count).T, labels=range(1, count + 1))
    matrix = np.zeros_like(values, shape=(count, count))
    upper = np.triu_indices(count)
    matrix[upper] = matrix.T[upper] = values
    return from_matrix(matrix, labels=range(1, count + 1))
