"""Read a table with one edge a row."""

from dataclasses import replace

import numpy as np

from ...arrays import BoolArray
from ...columns.diagonal import has_full_diagonal, lists_all_pairs
from ...columns.kinds import may_be_coordinates
from ...columns.names import is_distance, role_of
from ...columns.roles import Ends, find_ends, unused_numbers, weight_candidates
from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import warn
from ..edges import graph_of_rows
from ..options import UNWEIGHTED, Options
from ..writing import FIELDS, unguarded
from .counts import Counts, with_counted_vertices
from .spellings import with_one_spelling
from .table import EdgeCells, FileTable, number_cells


def read_edge_table(
    table: FileTable, options: Options, counts: Counts | None, kind_is_guessed: bool
) -> Graph:
    columns, weight = _roles(table, options)
    distances = weight is not None and is_distance(table.name(weight))
    cells = with_one_spelling(table.edge_cells(columns, weight))
    if set(table.names) >= set(FIELDS):
        labels, places = number_cells(list(map(unguarded, cells.labels)))
        cells = cells._replace(labels=labels, ends=places[cells.ends])
    if weight is None and not table.names and options.header is None:
        _warn_of_possible_header(table, cells)
    if kind_is_guessed and may_be_coordinates(table, columns, cells.labels, cells.ends):
        warn("the rows are read as edges, but may be points (--format edges or --format points)")
    labels = cells.labels if counts is None else with_counted_vertices(cells.labels, counts)
    drops = _drops_loops(cells, distances, options.loops)
    rows: BoolArray | slice = cells.ends[:, 0] != cells.ends[:, 1] if drops else slice(None)

    def place(edge: int) -> str:
        return cells.place(int(np.arange(len(cells.ends))[rows][edge]))

    graph = graph_of_rows(
        labels, cells.ends[rows], cells.weights(rows), place, mirrored=options.mirrored
    )
    return replace(graph, holds_distances=distances)


def _roles(table: FileTable, options: Options) -> tuple[Ends, int | None]:
    """The columns of the ends and of the weights. A weight's name counts before the ends' place."""
    taken = set(map(table.find, options.columns.values()))
    named = [column for column in table.having("weight") if column not in taken]
    named = [named[i] for i in weight_candidates([table.name(column) for column in named])]
    if options.weight == UNWEIGHTED:
        return _end_columns(table, options, None), None
    weight = _only_weight(table, named) if options.weight is None else table.find(options.weight)
    ends = _end_columns(table, options, weight)
    return ends, _unnamed_weight(table, ends) if weight is None else weight


def _end_columns(table: FileTable, options: Options, weight: int | None) -> Ends:
    if options.columns.keys() & {"source", "target"}:
        source, target = table.pick("source", options), table.pick("target", options)
        if source is None or target is None:
            raise InputError("name both ends of the edges: --columns source=COLUMN,target=COLUMN")
        if source == target:
            raise InputError(f"column {table.title(source)} cannot hold both ends of the edges")
        return source, target
    if (ends := find_ends(table, weight)) is None:
        raise InputError(
            f"{_first_place(table)}an edge needs two labels;"
            " if they are there, say what separates them with --delimiter"
        )
    return ends


def _unnamed_weight(table: FileTable, ends: Ends) -> int | None:
    weight = _only_weight(table, unused_numbers(table, ends))
    spare = [c for c in table.columns if c not in ends and not table.is_index(c)]
    if weight is None and spare and not table.names:
        weight = spare[0]  # Reading it names the cell that is no number.
    elif weight is None and spare:
        warn("no column holds weights, so every edge weighs 1 (--weight COLUMN or --weight none)")
    elif weight is not None and table.names and role_of(table.name(weight)) != "weight":
        warn(f"the weights are taken from column {table.title(weight)} (--weight names another)")
    return weight


def _only_weight(table: FileTable, candidates: list[int]) -> int | None:
    if len(candidates) > 1:
        raise InputError(
            f"{_first_place(table)}columns {table.title(candidates[0])} and"
            f" {table.title(candidates[1])} may each hold the weights; choose with"
            " --weight COLUMN, or say --weight none"
        )
    return candidates[0] if candidates else None


def _first_place(table: FileTable) -> str:
    return f"{table.rows.place(0)}: " if len(table.rows) else ""


def _drops_loops(cells: EdgeCells, distances: bool, option: str | None) -> bool:
    """Unless the user says, loops go only where they are plainly the diagonal of a matrix."""
    ends, count = cells.ends, len(cells.labels)
    if option is not None or not has_full_diagonal(ends, count):
        return option == "drop"
    try:
        weights = cells.weights(ends[:, 0] == ends[:, 1])
        empty = weights is not None and not weights.any()
    except InputError:
        empty = True
    drops = lists_all_pairs(ends, count, times=2) or (
        empty and (distances or lists_all_pairs(ends, count, times=1))
    )
    if drops:
        warn(
            "rows that join a vertex to itself are skipped as a diagonal (--loops keep reads them)"
        )
    else:
        warn("every vertex has a loop; if they are a matrix's diagonal, say --loops drop")
    return drops


def _warn_of_possible_header(table: FileTable, cells: EdgeCells) -> None:
    ends = cells.ends
    if len(ends) > 1 and ends[1:].min() > ends[0].max() and not table.is_numeric(0):
        warn(f"{table.rows.place(0)} is read as an edge (--header or --no-header says what it is)")
