"""Warn of columns, rows and values that even an evident reading may leave out or misuse."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...arrays import FloatArray
from ...columns.names import is_remark, is_summary, known_pair, purpose_of, role_of
from ...columns.reading import Reading
from ...graphs.graph import Graph
from ...graphs.matrix import Biadjacency
from ...notes import quote, some_of, warn
from ..numbers import is_count
from ..options import NO_COLUMN, UNWEIGHTED
from .table import Table, are_above, are_ids, counts_rows, is_word

_MOST_WEIGHTS_SEEN = 100_000
_MOST_SUSPECTS = 5
_SEEN_ROWS = 100  # At each end of a table of points.


def warn_of_doubts(table: Table, reading: Reading, graph: Graph) -> None:
    options, axes = table.options, reading.roles.get("coordinate", ())
    if NO_COLUMN not in options.ignore:
        _dropped(table, reading)
        for doubt, key in islice(_suspects(table, reading, graph), _MOST_SUSPECTS):
            warn(f"{doubt} (--ignore {NO_COLUMN} says so)", {"ignore": key})
    if options.weight not in (None, UNWEIGHTED) and reading.kind not in ("edges", "pairs"):
        warn("the stated weight is not used, as only a table of edges has a column of weights")
    if axes and (options.metric or "").lower() == "haversine":
        ways = (table.stating(lat=[lat], lon=[lon]) for lat, lon in (axes, axes[::-1]))
        warn(f"column {table.title(axes[0])} is read as the latitude", *ways)
    has_distances = graph.holds_distances or reading.kind == "matrix"
    if has_distances and options.missing is None and (least := graph.weight_range[0]) < 0:
        some = graph.values(
            np.arange(0, graph.edge_count, graph.edge_count // _MOST_WEIGHTS_SEEN + 1)
        )
        if len({weight for weight in some if float(weight) < 0}) <= 1:
            ways_out = f"--missing={least:.15g} (no edge there) or --missing none (as it is read)"
            warn(f"the one negative value, {least:.15g}, is read as a distance; say {ways_out}")


def _dropped(table: Table, reading: Reading) -> None:
    """Columns that are not used, but could matter."""
    unused, name = table.unused(reading), table.name
    if reading.kind in ("edges", "pairs"):
        unused = [column for column in unused if purpose_of(name(column)) == "a limit"]
    elif "x" in table.options.columns or "lat" in reading.roles:
        unused = []
    elif reading.kind == "points" and known_pair(map(name, table.columns)):
        unused = [c for c in unused if table.is_numeric(c) and purpose_of(name(c)) != "an id"]
    elif reading.kind == "points":
        unused = [c for c in unused if not is_remark(name(c)) and role_of(name(c)) != "label"]
    elif reading.kind == "matrix" and table.options.kind:
        unused = []
    if unused:
        titles, keys = some_of(list(map(table.title, unused))), ",".join(map(table.key, unused[:9]))
        axes = reading.roles.get("coordinate", ())
        doubt = f"column {titles} is not used, though it could matter (--ignore none says so)"
        warn(doubt, {"ignore": keys}, *[table.stating(x=[*axes, *unused])] * bool(axes))


def _suspects(table: Table, reading: Reading, graph: Graph) -> Iterator[tuple[str, str]]:
    """A doubt and a key for each column or row in use that looks like an id, a limit or a total."""
    are_scores, numbers = reading.kind == "biadjacency", _numbers(graph)
    role, use = ("vertex", "scores") if are_scores else ("coordinate", "a coordinate")
    used = () if "x" in table.options.columns else reading.roles.get(role, ())
    for column in used:
        is_id = len(used) > 1 and column == used[0] and _looks_like_ids(table, column, reading)
        is_sum = are_scores and column == used[-1] and _sums_up(numbers.T)
        if purpose := purpose_of(table.name(column)) or "an id" * is_id or "a total" * is_sum:
            doubt = f"{table.title(column)} is read as {use}, but looks like {purpose}"
            yield doubt, table.key(column)
    labels = [x for column in reading.roles.get("label", ()) for x in table.rows.column(column)]
    seen = labels if are_scores else labels[:_SEEN_ROWS] + labels[-_SEEN_ROWS:]
    for label in dict.fromkeys(seen):
        is_sum = label == labels[-1] and is_word(label) and _sums_up(numbers)
        if is_sum or is_summary(label) or (are_scores and purpose_of(label) == "a limit"):
            yield f"{quote(label)} is read as a vertex, but looks like a total or a limit", label


def _numbers(graph: Graph) -> FloatArray:
    """The coordinates of points, or the scores of a two-sided table, row by row."""
    if isinstance(graph, Biadjacency) and 0 < graph.edge_count <= _MOST_WEIGHTS_SEEN:
        return np.asarray(graph.multiples.reshape(graph.row_count, -1) * float(graph.unit.step))
    return np.empty((0, 0)) if graph.coordinates is None else graph.coordinates


def _sums_up(rows: FloatArray) -> bool:
    """Whether the last row is the sum of the others, or their mean to a few places."""
    if len(rows) < 3 or np.count_nonzero(rows[:-1]) < 4:
        return False
    last, total, spread = rows[-1], rows[:-1].sum(axis=0), np.ptp(rows, axis=0)
    mean = total / (len(rows) - 1)
    is_near = spread.any() and (abs(last - mean) <= spread / 100).all()
    means = [mean.round(places) for places in range(4) if is_near]
    return any(abs(summary - last).max() < 1e-9 for summary in (total, *means))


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
