"""Read a Pajek network, through igraph."""

import math
import re
import tempfile
import warnings
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...graphs.graph import Graph
from ...limits import MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, check_count
from ...notes import quote, warn
from ..edges import Listing, graph_of_rows
from ..numbers import Numbers, looks_numeric, parse_count
from ..options import UNWEIGHTED, Options

_SECTION = re.compile(
    r"^[^\S\n]*+\*(arcs|edges|matrix)(?:list)?\b(.*)\s*+(?:%.*+\s*+)*+(?=[^*\s])", re.I | re.M
)
_IGRAPH_PREFIX = re.compile(r"^Error at \S+ ")
_RELATION = re.compile(r"(\*[a-z]++)\s*+:\s*+(\d++).*|(\d++):\s(.*)", re.I)
_WORD = re.compile(r'"[^"]*+"|\S++')
_EDGE_PARAMETERS = re.compile(r"[wcpsal]|ap|l(p|r|phi|c|a)|fos|font|[hak][12]", re.I)
_PLACED_VALUES = 5  # A vertex's name, coordinates and shape.


def read_pajek(text: str, options: Options) -> Graph:
    network = _parse(text := "\n".join(_checked_lines(text, options.weight != UNWEIGHTED)))
    # igraph goes by the last section, even if that is empty.
    sections = {section[1].lower() for section in _SECTION.finditer(text)}
    two_mode_matrix = sections == {"matrix"} and "type" in network.vs.attributes()
    directed = bool(sections - {"edges"}) and not two_mode_matrix
    graph = graph_of_rows(
        _labels(network),
        np.array(network.get_edgelist(), dtype=np.int64).reshape(-1, 2),
        None if options.weight == UNWEIGHTED else _weights(network),
        "edge {}".format,
        Listing.DIRECTED if directed else Listing.UNDIRECTED,
        options.mirrored,
    )
    if {"x", "y"} <= set(network.vs.attributes()):
        points = np.column_stack([network.vs["x"], network.vs["y"]])
        return replace(graph, coordinates=points if np.isfinite(points).all() else None)
    return graph


def _checked_lines(text: str, weighted: bool) -> Iterator[str]:
    """The lines as igraph needs them: it knows no relations, and takes an empty line for the end.

    It also makes a full column for each attribute that one line names, so these are counted here.
    """
    section, vertices, edges, relations = "", 0, 0, set()
    on_vertices, on_edges = set[object](), set[object]()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if relation := _RELATION.fullmatch(line):
            line = relation[1] or relation[4]
            relations.add(relation[2] or relation[3])
        words = [] if line.startswith("%") else _WORD.findall(line)
        if words and words[0].startswith("*"):
            section = words[0].lower()
            if section == "*vertices" and len(words) > 1:
                vertices = parse_count(words[1], "vertices", MAX_VERTICES, number)
        elif words and section == "*vertices":
            on_vertices.update(range(min(len(words) - 1, _PLACED_VALUES)))
            on_vertices.update(word for word in words[-2:1:-2] if not looks_numeric(word))
        elif words and section in ("*edges", "*arcs"):
            edges += 1
            if not weighted:
                line = " ".join(words[:2])
            elif len(words) > 2 and not (
                looks_numeric(words[2]) or _EDGE_PARAMETERS.fullmatch(words[2])
            ):
                raise InputError(
                    f"line {number}: the value {quote(words[2])} is not a number"
                    " (--weight none makes every edge weigh 1)"
                )
            elif len(words) > 3:
                on_edges.update(words[-2:1:-2])
        else:
            edges += len(words)
        yield line or "%"
    check_count(vertices * len(on_vertices), MAX_EDGES, "values, of attributes times vertices,")
    check_count(edges * len(on_edges), MAX_EDGES, "values, of attributes times edges,")
    if len(relations) > 1:
        warn(f"the edges of {len(relations)} relations are read as one graph; delete any unwanted")


def _parse(text: str) -> Any:
    import igraph

    # igraph reads only from a real file, and warns of sections that hold no edges.
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "network.net")
        path.write_text(f"{text}\n", encoding="utf-8")
        try:
            return igraph.Graph.Read_Pajek(str(path))
        except (igraph.InternalError, ValueError, OverflowError, NotImplementedError) as error:
            cause = _IGRAPH_PREFIX.sub("", str(error)).split(" -- ")[0]
    if found := re.search(r"line (\d+) \(syntax error(, unexpected end of line)?", cause):
        lines = text.split("\n")
        number = min(int(found[1]) - bool(found[2]), len(lines))  # It has counted that line's end.
        cause = f"line {number}: {quote(lines[number - 1])} is not a valid line of a Pajek network"
    raise InputError(cause)


def _labels(network: Any) -> Sequence[Hashable]:
    """The names, if each vertex has its own, or else the numbers."""
    names: list[str] = network.vs["name"] if "name" in network.vs.attributes() else []
    distinct = len(set(names) - {""}) == network.vcount()
    return names if distinct else range(1, network.vcount() + 1)


def _weights(network: Any) -> Numbers | None:
    if "weight" not in network.es.attributes():
        return None
    given = network.es["weight"]
    if any(map(math.isnan, given)):
        warn("edges without a weight weigh 1, as in Pajek (--weight none makes all weigh 1)")
    weights = np.nan_to_num(np.array(given, dtype=np.float64), nan=1, posinf=np.inf, neginf=-np.inf)
    whole = (weights == np.rint(weights)).all() and np.abs(weights).max(initial=0) <= MAX_WEIGHT
    return weights.astype(np.int64) if whole else weights
