"""Write the chosen edges as CSV, JSON or GraphML."""

import csv
import io
import json
import re
from collections.abc import Callable, Hashable, Iterator
from xml.sax.saxutils import quoteattr

import numpy as np

from ..arrays import IntArray
from ..graphs.graph import Graph
from ..graphs.inputs import json_value

_FIELDS = ("source", "target", "weight", "id")
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def as_csv(graph: Graph, edge_ids: IntArray) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_FIELDS)
    for source, target, *numbers in _records(graph, edge_ids):
        writer.writerow([_inert(source), _inert(target), *numbers])
    return text.getvalue()


def as_json(graph: Graph, edge_ids: IntArray) -> str:
    records = (dict(zip(_FIELDS, record, strict=True)) for record in _records(graph, edge_ids))
    lines = (json.dumps(json_value(record), ensure_ascii=False) for record in records)
    return "[\n" + ",\n".join(lines) + "\n]\n"


def as_graphml(graph: Graph, edge_ids: IntArray) -> str:
    """Every vertex, with its position if it has one, and the chosen edges."""
    ids = _xml_ids(graph)
    kind = "long" if graph.unit.kind is int else "double"
    edges = zip(graph.ends(edge_ids).tolist(), graph.values(edge_ids), edge_ids, strict=True)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        f'<key id="weight" for="edge" attr.name="weight" attr.type="{kind}"/>',
        '<key id="x" for="node" attr.name="x" attr.type="double"/>',
        '<key id="y" for="node" attr.name="y" attr.type="double"/>',
        '<graph edgedefault="undirected">',
        *_xml_nodes(graph, ids),
        *(
            f'<edge id="{edge}" source={ids[u]} target={ids[v]}>{_data("weight", weight)}</edge>'
            for (u, v), weight, edge in edges
        ),
        "</graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


WRITERS: dict[str, Callable[[Graph, IntArray], str]] = {
    ".csv": as_csv,
    ".json": as_json,
    ".graphml": as_graphml,
}


def _records(graph: Graph, edge_ids: IntArray) -> Iterator[tuple[Hashable, ...]]:
    edges = zip(graph.named_edges(edge_ids), graph.values(edge_ids), edge_ids.tolist(), strict=True)
    return ((ends[0], ends[1], weight, edge) for ends, weight, edge in edges)


def _inert(label: Hashable) -> str:
    """An apostrophe keeps a spreadsheet from running a label as a formula."""
    text = str(label)
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _xml_ids(graph: Graph) -> list[str]:
    """Distinct quoted ids. XML cannot hold most control characters, so they are spelled out."""
    ids: dict[str, None] = {}
    for label in graph.labels:
        text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], str(label))
        while text in ids:
            text += "'"
        ids[text] = None
    return list(map(quoteattr, ids))


def _xml_nodes(graph: Graph, ids: list[str]) -> Iterator[str]:
    points = np.empty((len(ids), 0)) if graph.coordinates is None else graph.coordinates
    for node, point in zip(ids, points.tolist(), strict=True):
        yield f"<node id={node}>{''.join(map(_data, 'xy', point))}</node>"


def _data(key: str, value: object) -> str:
    return f'<data key="{key}">{value}</data>'
