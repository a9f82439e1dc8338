"""Read the lists of required and of forbidden edges, which are often our own earlier output."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from ...columns.names import are_twins, is_blank, is_remark, role_of
from ...columns.reading import Reading
from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import counted, quote, some_of, warn
from ..numbers import is_count, looks_numeric, parse_integers
from ..rows import TextRows
from ..source import FilePath
from ..writing import FIELDS, unguarded
from .labels import SIDES, Labels, as_known, has_marked_sides, labels_by_text, opened

Edge = int | tuple[Hashable, ...]

_ROUND = re.compile(r"(round|week|session|period|year)\b.*", re.I)
_NO = {"", "0", "0.0", "-", "n", "no", "f", "false", "nein", "non"}


def read_edges(
    path: FilePath, graph: Graph, encoding: str | None = None, are_required: bool = False
) -> list[Edge]:
    """Pairs of labels, one a row; or edge ids, in a lone column that is headed "id".

    A forbidden pair with someone who is absent is left out, with a warning.
    """
    with opened(path, encoding) as grid:
        known, edges = labels_by_text(graph), list[Edge]()
        absent: Counter[str] = Counter()
        sides = [labels_by_text(graph, side) for side in (0, 1)] if has_marked_sides(graph) else []
        either = known | sides[0] | sides[1] if sides else known
        own_ends = _own_ends(graph)
        for names, rows in _tables(grid.rows, either, own_ends):
            if [name.casefold() for name in names] == ["id"]:
                rows.check_widths(1, 1, "one edge id")
                edges += parse_integers(rows.column(0), rows.place).tolist()
                continue
            is_ours = set(names) >= set(FIELDS)
            named = _by_name(names, own_ends)
            columns = named or _end_columns(names, rows, either)
            if not is_ours:
                _warn_of_flags(names, rows, columns)
            ends = [
                [as_known(unguarded(c) if is_ours else c, either) for c in rows.column(column)]
                for column in columns
            ]
            if sides and known.keys().isdisjoint(ends[0]):
                if not named:
                    warn(f"{rows.place(0)}: the row is taken to come first (a header can tell)")
                ends = [[str(sides[side].get(c, c)) for c in ends[side]] for side in (0, 1)]
            ids = rows.column(names.index("id")) if is_ours and are_required else [""] * len(rows)
            for row, (*pair, edge_id) in enumerate(zip(*ends, ids, strict=True)):
                strangers = [cell for cell in pair if cell not in known]
                if strangers and (are_required or "" in strangers):
                    fault = f"{quote(strangers[0])} is not a vertex of the graph"
                    raise InputError(f"{rows.place(row)}: {fault}")
                absent.update(strangers)
                if not strangers:
                    edges.append(_edge(graph, (known[pair[0]], known[pair[1]]), edge_id))
        if absent:
            warn(
                f"pairs are skipped for {counted(len(absent), 'name')} that the graph lacks; unless"
                f" absent, check the spelling: {some_of(list(map(quote, absent)), 20)}"
            )
        return edges


def _warn_of_flags(names: list[str], rows: TextRows, ends: Sequence[int]) -> None:
    """A column with two values, of which one says no, seems to choose among the rows."""
    for column, name in enumerate(names or [""] * int(rows.widths.max())):
        values = set(map(str.casefold, rows.column(column)))
        says_no = any(values) and values & _NO and len(values - _NO) <= 1
        is_aside = _ROUND.fullmatch(name) or is_remark(name) or (column == 0 and is_blank(name))
        if says_no and column not in ends and not is_aside:
            title = quote(name) if name else column + 1
            warn(f"every row counts, also where column {title} says no; delete those rows")


def _edge(graph: Graph, pair: tuple[Hashable, Hashable], edge_id: str) -> Edge:
    """An id tells parallel edges apart, if it is one of this graph."""
    if is_count(edge_id) and int(edge_id) < graph.edge_count:
        ends = graph.named_edges(np.array([int(edge_id)]))[0]
        return int(edge_id) if set(ends) == set(pair) else pair
    return pair


def _own_ends(graph: Graph) -> list[str]:
    """What the graph's own table calls the two ends, if it lists edges; else their sides."""
    reading = graph.reading or Reading("")
    columns = [c for role in ("source", "target", *SIDES) for c in reading.roles.get(role, ())]
    return [reading.names[column].casefold() for column in columns] or list(SIDES)


def _by_name(names: list[str], wanted: list[str]) -> list[int]:
    folded = [name.casefold() for name in names]
    return [folded.index(name) for name in wanted] if all(x and x in folded for x in wanted) else []


def _tables(rows: TextRows, known: Labels, ends: list[str]) -> Iterator[tuple[list[str], TextRows]]:
    """The names and the rows of each of the files that may have been joined into this one."""
    leads = rows.column(0)
    words = {x for x in set(leads) if (x not in known or role_of(x)) and not looks_numeric(x)}
    headers = [
        i for i, lead in enumerate(leads) if lead in words and _is_header(rows, i, known, ends)
    ]
    for header, stop in pairwise([-1, *headers, len(rows)]):
        if stop > header + 1:
            yield rows.row(header) if header >= 0 else [], rows.select(slice(header + 1, stop))


def _is_header(rows: TextRows, index: int, known: Labels, ends: list[str]) -> bool:
    cells = rows.row(index)
    if any(map(looks_numeric, cells)):
        return False
    if not known.keys().isdisjoint(cells):  # A vertex may be called "source" or "round".
        return len(cells) > 2 and {"source", "target"} <= set(map(str.casefold, cells))
    if _by_name(cells, ends) or _named_ends(cells) or [cell.casefold() for cell in cells] == ["id"]:
        return True
    if index == 0:
        warn(
            f"{rows.place(0)} names no vertex, and is taken for a header: {quote(' '.join(cells))}"
        )
    return cells == rows.row(0)


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    roles = list(map(role_of, names))
    if roles.count("source") == roles.count("target") == 1:
        return roles.index("source"), roles.index("target")
    pairs = combinations(range(min(len(names), 30)), 2)
    return next(((a, b) for a, b in pairs if are_twins(names[a], names[b])), None)


def _end_columns(names: list[str], rows: TextRows, known: Labels) -> tuple[int, int]:
    """Those that are named so, or else the only two that hold vertices, or else words."""
    width = len(names) or int(rows.widths.max())
    rows.check_widths(2, max(width, 2), "the two ends of an edge")
    if width <= 2:
        return 0, 1
    is_no_end = [role_of(name) == "weight" or bool(_ROUND.fullmatch(name)) for name in names]
    spare = [column for column in range(width) if not (names and is_no_end[column])]
    holding = [column for column in spare if not known.keys().isdisjoint(rows.column(column))]
    wordy = [column for column in spare if not all(map(looks_numeric, rows.column(column)))]
    named = list(_named_ends(names) or ())
    is_plain = sorted(role_of(names[column]) or "" for column in named) == ["source", "target"]
    for columns in (named if is_plain or set(named) <= set(holding) else [], holding):
        if len(columns) == 2:
            return columns[0], columns[1]
    for columns in (named, spare, wordy):
        if len(columns) == 2 and set(columns) >= set(holding):
            return columns[0], columns[1]
    raise InputError(
        f"{rows.place(0)}: expected the two ends of an edge, found {width} values; name those two"
        " columns source and target"
    )
