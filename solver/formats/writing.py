"""Write the chosen edges as CSV, JSON, GraphML or a workbook, in a way that can be read again."""

import io
import json
import re
from collections.abc import Callable, Hashable, Iterator
from operator import itemgetter
from xml.sax.saxutils import quoteattr

import numpy as np

from ..arrays import IntArray
from ..errors import InputError
from ..graphs.graph import Graph
from ..limits import check_count
from ..notes import quote
from ..python_values import json_value
from .workbook import MOST_ROWS

FIELDS = ("source", "target", "weight", "id")
# A label that only looks guarded is guarded too, so that the apostrophe can always be taken off.
_FORMULA = re.compile(r"'*(\s*[=+@-]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",\r\n;|\t{]|^\s*(#|%|//)')  # Also other delimiters, and comments.
_OUR_JSON = re.compile(r'(\s*+\[\s*+\])*+\s*+(\[\s*+\{\s*+"(source|target|weight|id)"\s*+:|\Z)')
_CONTENT = re.compile(r"\S")
_SIGNED_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Excel takes _x0041_ for the letter A, and cuts a long cell short.
_NOT_IN_CELL = re.compile(
    r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_x[\dA-Fa-f]{4}_|\A.{32768}", re.S
)


def as_csv(graph: Graph, edge_ids: IntArray, spell: Callable[[str], str] = str) -> str:
    """``spell`` has the last word on the text of each label."""
    rows = (
        [_quoted(spell(_guarded(source))), _quoted(spell(_guarded(target))), *map(str, numbers)]
        for source, target, *numbers in _records(graph, edge_ids)
    )
    return "".join(",".join(row) + "\r\n" for row in (FIELDS, *rows))


def unguarded(cell: str) -> str:
    """A label without the apostrophe that ``as_csv`` has put in front of it."""
    return cell[1:].strip() if cell[:1] == "'" and _guarded(cell[1:]) == cell else cell


def json_as_csv(text: str) -> str | None:
    """What ``as_json`` has written, once or several times in a row, as a table. Else None."""
    if not (_OUR_JSON.match(text) and "[" in text):
        return None
    lines, decoder, position = [",".join(FIELDS)], json.JSONDecoder(parse_float=str), 0
    try:
        while start := _CONTENT.search(text, position):
            records, position = decoder.raw_decode(text, start.start())
            for source, target, *numbers in map(itemgetter(*FIELDS), records):
                cells = [_guarded(source), _guarded(target), *map(str, numbers)]
                lines.append(",".join(map(_quoted, cells)))
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"this is no JSON list of edges as --output writes it ({error})") from None
    return "\n".join(lines)


def as_json(graph: Graph, edge_ids: IntArray) -> str:
    records = (dict(zip(FIELDS, record, strict=True)) for record in _records(graph, edge_ids))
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


def as_workbook(graph: Graph, edge_ids: IntArray) -> bytes:
    """Labels are cells of text, whatever they look like."""
    import openpyxl

    check_count(len(edge_ids), MOST_ROWS - 1, "edges for a workbook")
    book = openpyxl.Workbook()
    for row, record in enumerate([FIELDS, *_records(graph, edge_ids)], 1):
        for column, text in enumerate(map(str, record), 1):
            if _NOT_IN_CELL.search(text):
                raise InputError(f"a workbook cannot hold the label {quote(text)}; write .csv")
            # Reading takes an apostrophe off. A number as text keeps its 17th digit.
            cell = book.active.cell(row, column, text if unguarded(text) == text else f"'{text}")
            is_text = row == 1 or column <= 2
            cell.data_type, cell.number_format = ("s", "@") if is_text else ("n", "General")
    book.save(data := io.BytesIO())
    return data.getvalue()


WRITERS: dict[str, Callable[[Graph, IntArray], str | bytes]] = {
    ".csv": as_csv,
    ".json": as_json,
    ".xlsx": as_workbook,
    ".graphml": as_graphml,
}


def _records(graph: Graph, edge_ids: IntArray) -> Iterator[tuple[Hashable, ...]]:
    edges = zip(graph.named_edges(edge_ids), graph.values(edge_ids), edge_ids.tolist(), strict=True)
    return ((ends[0], ends[1], weight, edge) for ends, weight, edge in edges)


def _guarded(label: Hashable) -> str:
    """An apostrophe keeps a spreadsheet from running a label as a formula."""
    text = str(label)
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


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
