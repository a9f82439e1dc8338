"""Read the symmetric problems of TSPLIB: TSP and HCP."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import FloatArray, IntArray, first_true
from ...conversion.matrix import from_matrix
from ...conversion.points import from_points
from ...errors import InputError
from ...geometry.metrics import METRICS
from ...graphs.complete import Complete
from ...graphs.copies import EdgeIndex
from ...graphs.graph import EdgeList, Graph
from ...graphs.labels import look_up
from ...limits import MAX_VERTICES
from ...notes import quote, warn
from ...python_values import Place
from ..edges import Listing, graph_of_rows
from ..numbers import Numbers, parse_count, parse_integers, parse_numbers
from ..options import Options
from ..rows import TextRows, gather, split_words

_AXES = {name: metric.dimensions or 0 for name, metric in METRICS.items() if metric.integral}
# Whether a layout runs along the rows of the upper triangle, and whether it skips the diagonal.
# The matrix is symmetric, so the columns of one triangle are the rows of the other.
_TRIANGLES = {
    "UPPER_ROW": (True, 1),
    "LOWER_COL": (True, 1),
    "UPPER_DIAG_ROW": (True, 0),
    "LOWER_DIAG_COL": (True, 0),
    "LOWER_ROW": (False, 1),
    "UPPER_COL": (False, 1),
    "LOWER_DIAG_ROW": (False, 0),
    "UPPER_DIAG_COL": (False, 0),
}
_REFUSALS = {
    "ATSP": "its distances are asymmetric, and trifree solves undirected graphs only",
    "SOP": "its distances are asymmetric, and trifree solves undirected graphs only",
    "TOUR": "it holds a tour, not a graph",
}
_SECTIONS = (
    "NODE_COORD_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
)
_END = -1
_KEYWORD_LINE = re.compile(
    r"^[^\S\n]*+(?!(?:nan|inf|infinity)\b)([A-Z#]\w*+)[^\S\n]*+[:=]?(.*)", re.I | re.M
)
_NUMBERS = re.compile(r"(?:\s*+-?[\d.]++){2,}+\s*+")
_TEXTS = ("NAME", "COMMENT", "DIMENSION")
_OLD_NAMES = {"FIXED_EDGES": "FIXED_EDGES_SECTION"}  # As in TSPLIB's own alb4000.hcp.


@dataclass(frozen=True)
class Entry:
    """What follows a keyword: the rest of its line, or the whole of its section."""

    line: int
    text: str

    @property
    def word(self) -> str:
        """The value of a keyword, without any remark after it."""
        return next(iter(self.text.split(maxsplit=1)), "").upper()

    def rows(self) -> TextRows:
        return gather(split_words(self.text, self.line))

    def words(self) -> list[str]:
        return self.text.split()

    def place(self, word: int) -> str:
        """Where one of ``words`` is."""
        rows = self.rows()
        return rows.place(int(np.searchsorted(rows.starts, word, side="right")) - 1)


_Entries = dict[str, Entry]


def read_tsplib(text: str, options: Options) -> Graph:
    entries = _split_entries(text)
    kind = entries["TYPE"].word if "TYPE" in entries else "TSP"
    if kind not in ("TSP", "HCP"):
        reason = _REFUSALS.get(kind, "trifree reads the types TSP and HCP")
        raise InputError(f"line {entries['TYPE'].line}: the type is {quote(kind)}: {reason}")
    dimension = _require(entries, "DIMENSION")
    count = parse_count(dimension.word, "vertices", MAX_VERTICES, dimension.line)
    complete = None if kind == "HCP" else _complete_graph(entries, count, options)
    graph = complete
    if graph is None or "EDGE_DATA_SECTION" in entries:
        graph = _listed_graph(entries, count, complete, options)
    graph = replace(graph, holds_distances=kind == "TSP", coordinates=_display(entries, graph))
    if fixed := entries.get("FIXED_EDGES_SECTION"):
        graph = replace(graph, required=_fixed_edges(fixed, graph))
    has_matrix = kind == "TSP" and entries["EDGE_WEIGHT_TYPE"].word == "EXPLICIT"
    used = (*_SECTIONS, "EDGE_WEIGHT_SECTION") if has_matrix else _SECTIONS
    for keyword, entry in entries.items():
        if keyword.endswith("_SECTION") and keyword not in used:
            warn(f"line {entry.line}: {quote(keyword)} is no part of this problem, and is skipped")
    return graph


def _split_entries(text: str) -> _Entries:
    """Each keyword with its value, and each section, whose keyword then ends in _SECTION."""
    entries: _Entries = {}
    matches = list(_KEYWORD_LINE.finditer(text))
    stops = [*(match.start() for match in matches[1:]), len(text)]
    line, counted = 1, 0
    section, ended = "", False
    for match, stop in zip(matches, stops, strict=False):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        keyword, has_lines = match[1].upper(), bool(text[match.end() : stop].strip())
        keyword = _OLD_NAMES.get(keyword, keyword)
        if ended or keyword == "EOF":
            ended = True
            if keyword.endswith("_SECTION"):
                warn(f"line {line}: {keyword} stands after EOF, and is skipped")
        elif keyword.endswith("_SECTION"):
            if keyword in entries:
                raise InputError(f"line {line}: {keyword} appears twice")
            section = keyword
            entries[keyword] = Entry(line, text[match.start(2) : stop])
        elif section and has_lines:
            raise InputError(f"line {line}: {quote(match[0].strip())} interrupts {section}")
        else:
            if has_lines or (keyword not in _TEXTS and _NUMBERS.fullmatch(match[2])):
                warn(f"line {line}: the data after {quote(keyword)} is unknown, and is skipped")
            entries[keyword] = Entry(line, match[2])
    return entries


def _require(entries: _Entries, keyword: str) -> Entry:
    if keyword not in entries:
        raise InputError(f"a TSPLIB file of this kind needs {keyword}")
    return entries[keyword]


def _complete_graph(entries: _Entries, count: int, options: Options) -> Graph:
    entry = _require(entries, "EDGE_WEIGHT_TYPE")
    if entry.word == "EXPLICIT":
        return from_matrix(_matrix(entries, count), labels=range(1, count + 1))
    if entry.word not in _AXES:
        raise InputError(
            f"line {entry.line}: the distance type {quote(entry.word)} is not one of"
            f" EXPLICIT, {', '.join(_AXES)}"
        )
    labels, points = _nodes(_require(entries, "NODE_COORD_SECTION"), count, _AXES[entry.word])
    return from_points(points, options.metric or entry.word, labels=labels)


def _nodes(section: Entry, count: int, axes: int) -> tuple[Sequence[int], Numbers]:
    """Node numbers in rising order, and their coordinates."""
    rows = section.rows()
    rows.check_widths(axes + 1, axes + 1, f"a node number and {axes} coordinates")
    if len(rows) != count:
        raise InputError(f"line {section.line}: {count} nodes promised, {len(rows)} found")
    numbers = parse_integers(rows.column(0), rows.place)
    order = np.argsort(numbers, kind="stable")
    if (repeat := first_true(np.diff(numbers[order]) == 0)) is not None:
        index = order[repeat + 1]
        raise InputError(f"{rows.place(index)}: node {numbers[index]} appears twice")
    cells = [cell for axis in range(axes) for cell in rows.column(axis + 1)]
    coordinates = parse_numbers(cells, lambda index: rows.place(index % count))
    return numbers[order].tolist(), coordinates.reshape(axes, count).T[order]


def _matrix(entries: _Entries, count: int) -> Numbers:
    layout = _require(entries, "EDGE_WEIGHT_FORMAT")
    section = _require(entries, "EDGE_WEIGHT_SECTION")
    if layout.word == "FULL_MATRIX":
        return _weights(section, count * count).reshape(count, count)
    if layout.word not in _TRIANGLES:
        raise InputError(f"line {layout.line}: {quote(layout.word)} is not a matrix layout")
    upper, skip = _TRIANGLES[layout.word]
    weights = _weights(section, count * (count + 1) // 2 - skip * count)
    rows, columns = np.triu_indices(count, skip) if upper else np.tril_indices(count, -skip)
    matrix = np.zeros_like(weights, shape=(count, count))
    matrix[rows, columns] = matrix[columns, rows] = weights
    return matrix


def _weights(section: Entry, count: int) -> Numbers:
    words = section.words()
    if len(words) != count:
        raise InputError(f"line {section.line}: {count} weights promised, {len(words)} found")
    return parse_numbers(words, section.place)


def _listed_graph(
    entries: _Entries, count: int, distances: Graph | None, options: Options
) -> EdgeList:
    section = _require(entries, "EDGE_DATA_SECTION")
    adjacency = "EDGE_DATA_FORMAT" in entries and entries["EDGE_DATA_FORMAT"].word == "ADJ_LIST"
    labels = range(1, count + 1) if distances is None else distances.labels
    ends, words = (_adjacent_pairs if adjacency else _listed_pairs)(section, labels)
    weights = None
    if isinstance(distances, Complete):
        ends, words = (array[ends[:, 0] != ends[:, 1]] for array in (ends, words))
        weights = np.array(distances.values(distances.edge_ids(*ends.T)))
    mirrored = options.mirrored or "merge"
    return graph_of_rows(
        labels, ends, weights, lambda row: section.place(words[row]), Listing.UNDIRECTED, mirrored
    )


def _listed_pairs(section: Entry, labels: Sequence[Hashable]) -> tuple[IntArray, IntArray]:
    """The pairs of a list that ends in -1, and the word at which each starts."""
    words = section.words()
    while words[-1:] in ([str(_END)], ["EOF"]):
        words.pop()
    vertices = _vertices(words, labels, section.place)
    if len(words) % 2:
        raise InputError(f"{section.place(len(words) - 1)}: an edge has only one end")
    return vertices.reshape(-1, 2), np.arange(0, len(words), 2)


def _vertices(words: list[str], labels: Sequence[Hashable], place: Place) -> IntArray:
    """Edges name nodes by the numbers that the coordinates gave them."""
    numbers = parse_integers(words, place)
    vertices = look_up(labels, numbers, place)
    if (index := first_true(vertices < 0)) is not None:
        raise InputError(f"{place(index)}: vertex {numbers[index]} is not one of the file's nodes")
    return vertices


def _adjacent_pairs(section: Entry, labels: Sequence[Hashable]) -> tuple[IntArray, IntArray]:
    """The pairs of lists that each give a node, its neighbours and -1."""
    words = section.words()
    closes = parse_integers(words, section.place) == _END
    used = np.flatnonzero(~closes)
    nodes = [words[index] for index in used.tolist()]
    vertices = _vertices(nodes, labels, lambda index: section.place(used[index]))
    opens = np.concatenate([[True], closes])[used]
    owners = vertices[opens][np.cumsum(opens) - 1]
    return np.column_stack([owners, vertices])[~opens], used[~opens]


def _display(entries: _Entries, graph: Graph) -> FloatArray | None:
    section = entries.get("DISPLAY_DATA_SECTION")
    if section is None and graph.coordinates is None:
        section = entries.get("NODE_COORD_SECTION")
    if section is None:
        return graph.coordinates
    axes = max(int(section.rows().widths.min(initial=4)) - 1, 2)
    return _nodes(section, graph.vertex_count, axes)[1][:, :2].astype(np.float64)


def _fixed_edges(section: Entry, graph: Graph) -> IntArray:
    ends, words = _listed_pairs(section, graph.labels)
    copies = EdgeIndex(graph).copies(*ends.T)
    if (index := first_true(copies.counts == 0)) is not None:
        raise InputError(f"{section.place(words[index])}: the fixed edge is not in the graph")
    return np.unique(copies.edge_ids[copies.starts + copies.counts - 1])
