"""Refuse, by name, the graph formats that look like an edge table but are none."""

from ..notes import Unsettled
from .numbers import is_count, looks_numeric
from .rows import SAMPLE_ROWS, TextRows

_WAY_OUT = "convert it to one edge a row"
_METIS_CODES = {"0", "1", "10", "11", "100", "101", "110", "111"}
_SIF_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def refuse_foreign(rows: TextRows) -> None:
    """The rows are those of a table without a header."""
    sample, is_even = rows.first(SAMPLE_ROWS), len(set(rows.widths[1:SAMPLE_ROWS])) == 1
    if _is_metis(rows):
        fault = f"this looks like a METIS graph, which trifree does not read; {_WAY_OUT}"
        raise Unsettled(fault, *[{"format": "edges"}] * is_even)
    if _is_sif(sample):
        way = {"columns": {"source": (1,), "target": (3,)}, "weight": "none"}
        fault = "this looks like SIF, with a kind of interaction in column 2, or a table of words"
        raise Unsettled(fault, *[way] * (int(rows.widths.max()) == 3), {"header": True})
    if _is_adjacency_list(rows, sample):
        fault = f"this looks like an adjacency list, a vertex a row; {_WAY_OUT}"
        raise Unsettled(fault, *[{"format": "edges"}] * is_even)


def _is_metis(rows: TextRows) -> bool:
    """A line "n m [code [constraints]]", then the neighbours of each vertex, from 1."""
    head = rows.row(0)
    if not (2 <= len(head) <= 4 and all(map(is_count, head))):
        return False
    code = (head[2].lstrip("0") or "0") if len(head) > 2 else "0"
    vertices, edges, body = int(head[0]), int(head[1]), rows.select(slice(1, None))
    if code not in _METIS_CODES or not 0 < len(body) <= vertices:
        return False
    sized, weighted, edge_weights = map(int, code.zfill(3))
    leading = sized + weighted * (int(head[3]) if len(head) > 3 else 1)
    if body.widths.sum() != leading * vertices + 2 * edges * (1 + edge_weights):
        return False
    # Rows of one width may be edges with a count line, unless each names its neighbours back.
    return body.widths.min() < body.widths.max() or _is_mutual(
        {str(v + 1): body.row(v)[leading :: 1 + edge_weights] for v in range(len(body))}
    )


def _is_sif(sample: list[list[str]]) -> bool:
    """Rows "a type b c ...", where the few types are no vertices."""
    rows = [row for row in sample if len(row) > 1]
    if not rows or any(len(row) < 3 for row in rows):
        return False
    types, sources = {row[1] for row in rows}, {row[0] for row in rows}
    targets = {cell for row in rows for cell in row[2:]}
    if any(map(looks_numeric, types)) or not types.isdisjoint(sources | targets):
        return False
    numeric = [looks_numeric(cell) for cell in targets]
    if any(numeric) and not all(numeric):
        return False
    shared = len(rows) > 2 and 2 * len(sources & targets) >= min(len(sources), len(targets))
    only_words = len(rows) > 1 and not any(numeric)
    return types <= _SIF_TYPES or only_words or (shared and len(types) == 1)


def _is_adjacency_list(rows: TextRows, sample: list[list[str]]) -> bool:
    """Each vertex starts one row, and the rest of the row are vertices too."""
    lists = {row[0].removesuffix(":"): row[1:] for row in sample}
    widths = set(map(len, sample))
    if len(lists) < len(sample) or len(sample) < 3 or max(widths) < 3:
        return False
    vertices = {cell.removesuffix(":") for cell in rows.column(0)}
    named = [cell in vertices for row in sample for cell in row[1:]]
    if len(widths) == 1:
        return len(sample) > 3 and all(named) and _is_mutual(lists)
    return all(named) or (len(widths) > 2 and 2 * sum(named) >= len(named))


def _is_mutual(neighbours: dict[str, list[str]]) -> bool:
    pairs = {(vertex, other) for vertex, others in neighbours.items() for other in others}
    mutual = [(v, u) in pairs and u != v for u, v in pairs if v in neighbours]
    return bool(mutual) and all(mutual)
