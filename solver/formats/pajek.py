"""Read a Pajek network, through igraph."""

import math
import re
import tempfile
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..graphs.graph import Graph
from ..limits import MAX_VERTICES, MAX_WEIGHT
from ..notes import warn
from .edges import Listing, graph_of_rows
from .numbers import Numbers, parse_count
from .options import UNWEIGHTED, Options

_VERTICES = re.compile(r"^[^\S\n]*+\*vertices[^\S\n]++(\S++)", re.I | re.M)
_SECTION = re.compile(r"^[^\S\n]*+\*(arcs|edges|matrix)(?:list)?\b(.*)\s*+(?=[^*\s])", re.I | re.M)
_IGRAPH_PREFIX = re.compile(r"^Error at \S+ ")


def read_pajek(text: str, options: Options) -> Graph:
    for count in _VERTICES.finditer(text):
        parse_count(count[1], "vertices", MAX_VERTICES, text.count("\n", 0, count.start()) + 1)
    network = _parse(text)
    # igraph goes by the last section, even if that is empty.
    sections = {section[1].lower() for section in _SECTION.finditer(text)}
    two_mode_matrix = sections == {"matrix"} and "type" in network.vs.attributes()
    directed = bool(sections - {"edges"}) and not two_mode_matrix
    graph = graph_of_rows(
        _labels(network),
        np.array(network.get_edgelist(), dtype=np.int64).reshape(-1, 2),
        None if options.weight == UNWEIGHTED else _weights(network),
        "edge {}".format,
        Listing.DIRECTED if directed else Listing.EDGES,
        options.mirrored or (None if directed else "keep"),
    )
    if {"x", "y"} <= set(network.vs.attributes()):
        points = np.column_stack([network.vs["x"], network.vs["y"]])
        return replace(graph, coordinates=points if np.isfinite(points).all() else None)
    return graph


def _parse(text: str) -> Any:
    import igraph

    # igraph reads only from a real file, and warns of sections that hold no edges.
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "network.net")
        path.write_text(f"{text}\n", encoding="utf-8")
        try:
            return igraph.Graph.Read_Pajek(str(path))
        except (igraph.InternalError, ValueError, OverflowError, NotImplementedError) as error:
            raise InputError(_IGRAPH_PREFIX.sub("", str(error)).split(" -- ")[0]) from None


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
