"""Read a Matrix Market file as an adjacency matrix."""

from collections.abc import Callable, Iterator

import numpy as np

from ...conversion.matrix import from_matrix
from ...errors import InputError
from ...graphs.graph import Graph
from ...limits import MAX_EDGES, MAX_VERTICES
from ...notes import quote
from ..edges import Listing, graph_of_rows, numbered_vertices
from ..numbers import parse_count, parse_integers, parse_numbers
from ..options import UNWEIGHTED, Options
from ..rows import Row, TextRows, gather, split_words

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
    count, rows = _entries(lines, 3, lambda count, rest: rest[0])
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


def _entries(
    lines: Iterator[Row], width: int, promise: Callable[[int, list[int]], int]
) -> tuple[int, TextRows]:
    """The number of vertices, and the entries. ``promise`` counts these from the size line."""
    (line, words), rows = next(lines, (1, [])), gather(lines)
    if len(words) != width or not all(word.isascii() and word.isdigit() for word in words):
        raise InputError(f"line {line}: expected the size of the matrix, as {width} whole numbers")
    count, columns = (parse_count(word, "vertices", MAX_VERTICES, line) for word in words[:2])
    promised = promise(count, [parse_count(w, "entries", MAX_EDGES, line) for w in words[2:]])
    if width == 3 and (count, promised) != (columns, len(rows)):
        last = [parse_integers(rows.column(side), rows.place).max(initial=0) for side in (0, 1)]
        if last[0] > count or last[1] > columns or (count != columns and promised != len(rows)):
            raise InputError(
                f"line {line}: the size line seems to be missing, as the entries do not fit it"
            )
    if count != columns:
        raise InputError(f"line {line}: an adjacency matrix is square, not {count} by {columns}")
    if len(rows) != promised:
        raise InputError(f"line {line}: {promised} entries promised, {len(rows)} found")
    return count, rows


def _dense(lines: Iterator[Row], symmetry: str) -> Graph:
    general = symmetry == "general"
    count, rows = _entries(lines, 2, lambda n, _: n * n if general else n * (n + 1) // 2)
    rows.check_widths(1, 1, "one value")
    values = parse_numbers(rows.column(0), rows.place)
    if general:
        return from_matrix(values.reshape(count, count).T, labels=range(1, count + 1))
    matrix = np.zeros_like(values, shape=(count, count))
    upper = np.triu_indices(count)
    matrix[upper] = matrix.T[upper] = values
    return from_matrix(matrix, labels=range(1, count + 1))
