"""Read a table with one point a row."""

from ...columns.table import counts_rows
from ...errors import InputError
from ...graphs.graph import Graph
from ...graphs.inputs import Place
from ...graphs.points import from_points
from ...notes import counted, mention, quote, warn
from ..numbers import Numbers, parse_numbers
from ..options import NO_COLUMN, Options
from ..vertex_data import with_vertex_data
from .table import FileTable


def read_point_table(table: FileTable, options: Options) -> Graph:
    axes, metric = _named_axes(table, options)
    label = _label_column(table, options, axes)
    axes = axes or _unnamed_axes(table, options, label)
    numbers = [str(row + 1) for row in range(len(table.rows))]
    labels = numbers if label is None else table.labels(label)
    check_distinct(labels, table.rows.place)
    graph = from_points(_coordinates(table, axes), options.metric or metric, labels=labels)
    others = [column for column in table.columns if table.name(column) and column not in axes]
    unused = [
        c for c in others if c != label and c not in table.having("b") and table.is_numeric(c)
    ]
    if len(axes) == 3 and unused and "x" not in options.columns and not table.is_index(unused[0]):
        warn(
            f"column {quote(table.name(unused[0]))} is no coordinate (--columns x=... says so; "
            "without x and y in the header, all numbers are)"
        )
    return with_vertex_data(graph, {table.name(c): table.rows.column(c) for c in others})


def check_distinct(labels: list[str], place: Place) -> None:
    seen: set[str] = set()
    for index, label in enumerate(labels):
        if label in seen:
            raise InputError(f"{place(index)}: {quote(label)} appears twice")
        seen.add(label)


def _named_axes(table: FileTable, options: Options) -> tuple[list[int], str]:
    """The columns of the coordinates, if they have names, and the metric that suits them."""
    choices = [(("x", "y", "z"), "euclidean"), (("lat", "lon"), "haversine")]
    for roles, metric in reversed(choices) if "lat" in options.columns else choices:
        found = [table.pick(role, options) for role in roles]
        if None not in found[:2]:
            return [column for column in found if column is not None], metric
    if options.columns.keys() - {"label"}:
        raise InputError("points need the columns x and y, or lat and lon")
    return [], "euclidean"


def _label_column(table: FileTable, options: Options, axes: list[int]) -> int | None:
    if options.columns.get("label") == NO_COLUMN and NO_COLUMN not in table.names:
        return None
    if "label" in options.columns:
        return table.find(options.columns["label"])
    spare = [column for column in table.columns if column not in axes]
    words = [c for c in spare if all(table.sample(c)) and not table.is_numeric(c)]
    indexes = [column for column in spare if table.is_index(column)]
    candidates = [c for c in table.having("label") + words + indexes[::-1] if c in spare]
    if not axes and not candidates and len(spare) >= 3 and _are_ids(table.sample(0)):
        warn("column 1 is read as labels (--columns label=none makes it a coordinate)")
        return 0
    return next((c for c in candidates if _are_distinct(table, c)), next(iter(candidates), None))


def _are_ids(cells: list[str]) -> bool:
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)


def _are_distinct(table: FileTable, column: int) -> bool:
    return len(set(table.rows.column(column))) == len(table.rows)


def _unnamed_axes(table: FileTable, options: Options, label: int | None) -> list[int]:
    axes = [c for c in table.columns if c != label and table.is_numeric(c)]
    axes = [column for column in axes if not table.is_index(column)]
    if not axes:
        raise InputError(
            "points need columns of numbers; name them with --columns x=COLUMN,y=COLUMN"
        )
    first = [table.sample(axis)[0] for axis in axes]
    if len(axes) > 3 and not table.names and options.header is None and counts_rows(first):
        raise InputError(
            f"{table.rows.place(0)} may number the columns; say --header or --no-header"
        )
    if len(axes) not in (2, 3):
        mention(f"the points have {counted(len(axes), 'coordinate')}")
        for column in sorted(set(table.columns) - {label, *axes}):
            warn(f"column {table.name(column) or column + 1} is not read as a coordinate")
    return axes


def _coordinates(table: FileTable, axes: list[int]) -> Numbers:
    """All axes are read together, as any of them may show what the decimal mark is."""
    count = len(table.rows)
    cells = [cell for axis in axes for cell in table.rows.column(axis)]
    numbers = parse_numbers(cells, lambda index: table.rows.place(index % count), table.notation)
    return numbers.reshape(len(axes), count).T
