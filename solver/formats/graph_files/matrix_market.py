"""Read a Matrix Market file as an adjacency matrix, or as a table with two sides."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...columns.reading import Reading
from ...conversion.biadjacency import from_biadjacency
from ...conversion.opposites import are_opposed
from ...conversion.rows import edge_list
from ...errors import InputError
from ...graphs.graph import Graph
from ...limits import MAX_EDGES, MAX_VERTICES
from ...notes import Unsettled, quote
from ..edges import Listing, apart, graph_of_matrix, graph_of_rows, numbered_vertices
from ..numbers import POINT, parse_count, parse_integers, parse_numbers, parse_with_gaps
from ..options import UNWEIGHTED, Options
from ..rows import Row, TextRows, gather, split_words

_BANNER = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)
_TWO_SIDES = Reading("biadjacency")


def read_matrix_market(text: str, options: Options) -> Graph:
    if options.format == "points":
        raise InputError("Matrix Market is read as a graph or with two sides, never as points")
    lines = split_words(text)
    layout, field, symmetry = _banner(*next(lines))
    lines, is_half = (row for row in lines if row[1][0][0] != "%"), symmetry == "symmetric"
    has_sides = options.format == "biadjacency" or options.states_sides
    (height, width), rows = _entries(lines, layout, is_half, has_sides)
    labels = range(1, height + 1)
    if has_sides:
        beside, above = apart(list(map(str, labels)), [str(c + 1) for c in range(width)])
    if layout == "array":
        rows.check_widths(1, 1, "one value")
        entries = np.arange(height * width).reshape(width, height).T  # It goes column by column.
        if is_half:
            entries[np.triu_indices(height)] = entries.T[np.triu_indices(height)] = range(len(rows))
        matrix = _values(rows, 0, options)[entries]
        if has_sides:
            return replace(from_biadjacency(matrix, rows=beside, columns=above), reading=_TWO_SIDES)
        return graph_of_matrix(
            labels, matrix, matrix.data, lambda u: rows.place(entries[u, 0]), options
        )
    if field == "pattern":
        rows.check_widths(2, 2, "a row and a column, as the banner says 'pattern'")
    else:
        rows.check_widths(3, 3, "a row, a column and a value")
    weights: Any = np.ma.ones(len(rows), np.int64)
    if field != "pattern" and options.weight != UNWEIGHTED:
        weights = _values(rows, 2, options)
    rows, weights = rows.select(~np.ma.getmaskarray(weights)), weights.compressed()
    sides = enumerate((height, width))
    ends = np.column_stack([numbered_vertices(rows.column(c), n, rows.place) for c, n in sides])
    if not has_sides:
        # One half of a symmetric matrix stands for both directions.
        mirrored = "mean" if is_half and options.mirrored == "mutual" else options.mirrored
        return graph_of_rows(labels, ends, weights, rows.place, Listing.ARCS, mirrored)
    if is_half:
        images = ~are_opposed(ends) & (ends[:, 0] != ends[:, 1])
        ends, weights = np.vstack([ends, ends[images, ::-1]]), np.append(weights, weights[images])
    graph = edge_list(beside + above, np.add(ends, [0, height]), weights)
    return replace(graph, row_count=height, reading=_TWO_SIDES)


def _values(rows: TextRows, column: int, options: Options) -> Any:
    """As a masked array. The format has no gaps, unless the user names one."""
    cells = rows.column(column)
    if options.missing is None:
        return np.ma.array(parse_numbers(cells, rows.place))
    return parse_with_gaps(np.array(cells, object), rows.place, POINT, options.missing)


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
    lines: Iterator[Row], layout: str, is_half: bool, has_sides: bool
) -> tuple[tuple[int, int], TextRows]:
    """The shape of the matrix, and as many entries as its size line promises."""
    (line, words), rows, size = next(lines, (1, [])), gather(lines), 2 if layout == "array" else 3
    if len(words) != size or not all(word.isascii() and word.isdigit() for word in words):
        raise InputError(f"line {line}: expected the size of the matrix, as {size} whole numbers")
    height, width = (parse_count(word, "vertices", MAX_VERTICES, line) for word in words[:2])
    if layout == "array":
        promised = height * (height + 1) // 2 if is_half else height * width
    else:
        promised = parse_count(words[2], "entries", MAX_EDGES, line)
    if layout != "array" and (height, promised) != (width, len(rows)):
        last = [parse_integers(rows.column(side), rows.place).max(initial=0) for side in (0, 1)]
        if last[0] > height or last[1] > width or (height != width and promised != len(rows)):
            raise InputError(
                f"line {line}: the size line seems to be missing, as the entries do not fit it"
            )
    if height != width and (is_half or not has_sides):
        fault = f"line {line}: an adjacency matrix is square, not {height} by {width}"
        raise Unsettled(fault, {"format": "biadjacency"})
    if len(rows) != promised:
        raise InputError(f"line {line}: {promised} entries promised, {len(rows)} found")
    return (height, width), rows
