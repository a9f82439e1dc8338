"""Read DIMACS graphs: ``p edge`` with ``e`` lines, and ``p sp`` with ``a`` lines."""

import numpy as np

from ...errors import InputError
from ...graphs.graph import Graph
from ...limits import MAX_EDGES, MAX_VERTICES
from ...notes import quote
from ..edges import Listing, graph_of_rows, numbered_vertices
from ..numbers import parse_count, parse_numbers
from ..options import UNWEIGHTED, Options
from ..rows import TextRows, gather, split_words

_PROBLEMS = {"edge": "e", "edges": "e", "col": "e", "sp": "a"}
# Comments, and the values of vertices, say nothing about the edges.
_SKIPPED = frozenset("cCnN#%")


def read_dimacs(text: str, options: Options) -> Graph:
    lines = (row for row in split_words(text) if row[1][0][0] not in _SKIPPED)
    line, words = next(lines, (1, []))
    if len(words) != 4 or words[0].lower() != "p" or words[1].lower() not in _PROBLEMS:
        raise InputError(f"line {line}: expected 'p edge VERTICES EDGES' or 'p sp VERTICES ARCS'")
    letter = _PROBLEMS[words[1].lower()]
    count = parse_count(words[2], "vertices", MAX_VERTICES, line)
    promised = parse_count(words[3], "edges", MAX_EDGES, line)
    rows = gather(lines)
    _check_lines(rows, letter)
    ends = [numbered_vertices(rows.column(side), count, rows.place) for side in (1, 2)]
    weighted = (rows.widths == 4).any() and options.weight != UNWEIGHTED
    weights = parse_numbers(rows.column(3), rows.place) if weighted else None
    listing = Listing.ARCS if letter == "a" else Listing.EDGES
    labels = range(1, count + 1)
    graph = graph_of_rows(
        labels, np.column_stack(ends), weights, rows.place, listing, options.mirrored
    )
    # Files that list both directions count either the lines or the edges.
    if promised not in (len(rows), graph.edge_count):
        raise InputError(f"line {line}: {promised} edges promised, {len(rows)} found")
    return graph


def _check_lines(rows: TextRows, letter: str) -> None:
    letters = rows.column(0)
    if strangers := set(letters) - {letter, letter.upper()}:
        index = next(index for index, found in enumerate(letters) if found in strangers)
        raise InputError(f"{rows.place(index)}: expected '{letter}', not {quote(letters[index])}")
    rows.check_widths(3, 4, f"'{letter}', two vertices and perhaps a weight")
