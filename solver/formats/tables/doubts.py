"""Warn of a guessed reading that leaves out or misuses a column, or gives an unlikely graph."""

from collections.abc import Iterator

import numpy as np

from ...columns.names import are_of_one_kind, are_twins, is_remark, known_pair, purpose_of, role_of
from ...columns.reading import Reading
from ...graphs.graph import Graph
from ...notes import quote, some_of, warn
from ..numbers import is_count
from ..options import NO_COLUMN
from .ends import named_ends
from .proposal import AS_TWO_SIDES
from .table import Table, are_above, are_ids, counts_rows

_DENSE_NUMBERING = 0.9  # Vertex numbers fill at least this share of their range.
_MOST_WEIGHTS_SEEN = 100_000


def judge(table: Table, reading: Reading, graph: Graph, kind_is_stated: bool) -> None:
    options, doubts = table.options, list(_guessed_roles(table, reading))
    if NO_COLUMN not in options.ignore:
        doubts += [*_dropped(table, reading, kind_is_stated), *_misused(table, reading)]
    if reading.kind == "edges" and "source" not in options.columns and not named_ends(table):
        doubts += _unlikely_ends(table, reading, graph, kind_is_stated)
    has_distances = graph.holds_distances or reading.kind == "matrix"
    if has_distances and options.missing is None and (least := graph.weight_range[0]) < 0:
        some = graph.values(
            np.arange(0, graph.edge_count, graph.edge_count // _MOST_WEIGHTS_SEEN + 1)
        )
        if len({weight for weight in some if float(weight) < 0}) <= 1:
            advice = f"--missing={least:g} makes it no edge, and --missing none keeps it"
            doubts.append(f"the one negative value, {least:g}, is read as a distance ({advice})")
    for doubt in doubts:
        warn(doubt)


def _guessed_roles(table: Table, reading: Reading) -> Iterator[str]:
    roles, options = reading.roles, table.options
    if reading.kind in ("edges", "pairs") and options.weight is None and not table.IS_FRAME:
        if "weight" not in roles and _unused(table, reading):
            yield "no column holds weights, so every edge weighs 1 (--weight COLUMN, or none)"
        for column in roles.get("weight", ()) if table.names else ():
            if role_of(table.name(column)) != "weight":
                yield f"the weights are taken from column {table.title(column)} (--weight COLUMN)"
    if (
        reading.kind == "matrix"
        and options.header is None
        and not (table.names or "label" in roles)
    ):
        diagonal = table.rows.select(slice(9)).padded(np.array(roles["vertex"][:9])).diagonal()
        if len(set(filter(is_count, diagonal))) > 1:
            yield "the diagonal is ignored, but varies, as if there were labels (--no-header)"
    if "coordinate" in roles and (options.metric or "").lower() == "haversine":
        first = table.title(roles["coordinate"][0])
        yield f"column {first} is read as the latitude (--columns lat=COLUMN,lon=COLUMN)"


def _unused(table: Table, reading: Reading) -> list[int]:
    unused = sorted(set(reading.unused).intersection(table.columns))
    return [column for column in unused if not table.is_index(column) and any(table.sample(column))]


def _dropped(table: Table, reading: Reading, kind_is_stated: bool) -> Iterator[str]:
    """Columns that are not used, but could matter."""
    unused, name = _unused(table, reading), table.name
    if reading.kind in ("edges", "pairs"):
        unused = [column for column in unused if purpose_of(name(column)) == "a limit"]
    elif "x" in table.options.columns or "lat" in reading.roles:
        unused = []
    elif reading.kind == "points" and known_pair(map(name, table.columns)):
        unused = [c for c in unused if table.is_numeric(c) and purpose_of(name(c)) != "an id"]
    elif reading.kind == "points":
        unused = [c for c in unused if not is_remark(name(c)) and role_of(name(c)) != "label"]
    elif reading.kind == "matrix" and kind_is_stated:
        unused = []
    if unused:
        titles, keys = some_of(list(map(table.title, unused))), [_key(table, c) for c in unused[:9]]
        coding = "; only numbers are coordinates, with --columns x=COLUMN,x=COLUMN,..."
        advice = f"--ignore {','.join(keys)} says so{coding if reading.kind == 'points' else ''}"
        yield f"column {titles} is not used, though it could matter ({advice})"


def _misused(table: Table, reading: Reading) -> Iterator[str]:
    """Coordinates and scores that look like an id, a limit or a total."""
    are_scores = reading.kind == "biadjacency"
    used = reading.roles.get("vertex" if are_scores else "coordinate", ())
    if "x" in table.options.columns:
        return
    suspects = [(table.title(c), _key(table, c), purpose_of(table.name(c))) for c in used]
    if len(used) > 1 and not suspects[0][2] and _looks_like_ids(table, used[0], reading):
        suspects[0] = *suspects[0][:2], "an id"
    for column in reading.roles.get("label", ()) if are_scores else ():
        rows = [(quote(x), quote(x), purpose_of(x)) for x in table.rows.column(column)]
        suspects += [row for row in rows if row[2] != "an id"]
    for title, key, purpose in [suspect for suspect in suspects if suspect[2]][:5]:
        role = "scores" if are_scores else "a coordinate"
        yield f"{title} is read as {role}, but looks like {purpose} (--ignore {key}, or none)"


def _looks_like_ids(table: Table, column: int, reading: Reading) -> bool:
    cells, name = table.sample(column), table.name(column)
    if not all(map(is_count, cells)) or table.options.columns.get("label") == (NO_COLUMN,):
        return False
    if reading.kind == "biadjacency":
        is_key = len(cells) > 3 and are_ids(cells)
        return are_above(cells, table.rows, column + 1, 2 - is_key) or (
            is_key and counts_rows(cells)
        )
    are_codes = are_ids(cells) and all(len(x) == len(cells[0]) > 2 for x in cells)
    is_key = counts_rows(cells) or (are_codes and "label" not in reading.roles)
    return is_key and len(cells) > 3 and bool(name) and role_of(name) != "x"


def _unlikely_ends(table: Table, reading: Reading, graph: Graph, are_edges: bool) -> Iterator[str]:
    columns = reading.roles["source"] + reading.roles["target"]
    names, titles = list(map(table.name, columns)), " and ".join(map(table.title, columns))
    ends, numeric = graph.ends(graph.present_edges()), list(map(table.is_numeric, columns))
    tails, heads = (np.bincount(side, minlength=graph.vertex_count) for side in ends.T)
    are_apart = not (tails * heads).any()
    is_key = [are_apart and len(ends) > 1 and side.max() == 1 for side in (tails, heads)]
    if all(numeric) and not are_apart and not are_of_one_kind(*names):
        advice = f"if they are different things, say {AS_TWO_SIDES}, else source= and target="
        yield f"a number in both {titles} is read as one vertex; {advice}"
    is_bare = not (table.names or table.IS_FRAME or numeric[0] or "weight" in reading.roles)
    if (
        is_bare
        and table.options.header is None
        and len(ends) > 1
        and ends[1:].min() > ends[0].max()
    ):
        yield f"{table.first_place} is read as an edge (--header or --no-header says what it is)"
    if are_edges or are_twins(*names):
        return
    if sum(numeric) == 1 and (is_key[numeric[0]] or any(map(table.has_fractions, columns))):
        oddity = "one end is a name and the other a measurement"
    elif is_key[0] and len(ends) > 2:
        oddity = f"no two share {'a vertex' if is_key[1] else 'their first end'}"
    elif all(numeric) and _are_scattered(graph, table.width == 2 and (np.diff(ends) == 0).any()):
        oddity = "their numbers look like coordinates"
    else:
        return
    advice = "--format edges, or --format points if each row is one vertex"
    yield f"the rows are read as edges between columns {titles}, but {oddity} ({advice})"


def _are_scattered(graph: Graph, has_loops: object) -> bool:
    """Vertex numbers recur and leave few gaps, and a bare list of edges rarely has a loop."""
    if graph.edge_count < 3 or not (has_loops or graph.vertex_count > graph.edge_count + 1):
        return False
    numbers = [
        int(text) for text in map(str, graph.labels) if is_count(text.removeprefix("-"))
    ] or [0]
    return bool(has_loops) or len(numbers) < _DENSE_NUMBERING * (max(numbers) - min(numbers) + 1)


def _key(table: Table, column: int) -> str:
    """A column as it is typed in a shell."""
    return table.name(column) if table.name(column).isidentifier() else str(column + 1)
