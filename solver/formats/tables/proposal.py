"""Propose the kind of a table and the role of each column, where the user has not stated them."""

from ...columns.names import is_blank, is_series, known_pair, role_of, weight_candidates
from ...columns.reading import Reading
from ...errors import InputError
from ...notes import Unsettled, Way
from ..numbers import is_count, looks_numeric
from ..options import UNWEIGHTED
from .ends import could_be_ends, likely_ends, named_ends
from .table import HEADER_OR_NOT, Table, are_ids, check_distinct, counts_rows, is_word, stand_out

OTHER_KINDS: list[Way] = [{"format": kind} for kind in ("matrix", "points", "biadjacency")]

_MOST_COLUMNS = 20_000


def propose(table: Table, kind: str | None) -> Reading:
    """For any kind but a matrix. Between edges and points, None lets the content decide."""
    if kind == "biadjacency":
        return _two_sided(table)
    if table.width > _MOST_COLUMNS:
        raise InputError(f"{table.width:,} columns are too many for anything but a square matrix")
    return _points(table) if (kind or guess_kind(table)) == "points" else _edges(table)


def guess_kind(table: Table) -> str:
    """By the names, or else by the second column, which holds labels or coordinates."""
    columns, names = table.columns, list(map(table.name, table.columns))
    pair = known_pair(names)
    if table.options.metric and (pair != ("source", "target") or is_series(names[-3:])):
        return "points"
    if pair == ("source", "target") or len(columns) < 2 or table.vertex_count is not None:
        return "edges"
    if pair is not None and not any(map(table.has_words, table.having("x"))):
        return _undecided(table) if table.having("weight") and len(columns) == 3 else "points"
    has_index = len(columns) > 3 and table.is_index(columns[0])
    first, *others = columns[has_index and not (is_blank(names[0]) and table.has_words(0)) :]
    is_pair_of_words = len(columns) == 2 and table.has_words(first)
    if pair or is_pair_of_words or table.having("weight") or not all(map(table.is_numeric, others)):
        return "edges"
    labels, seconds, is_key = table.sample(first), table.sample(others[0]), table.is_distinct(first)
    names_rows = bool(table.names) and table.has_words(first) and len(labels) > 1
    is_wide = is_key and (names_rows or is_series(list(map(table.name, others))))
    is_measured = table.has_fractions(others[0]) and (is_key or len(columns) == 2)
    if is_measured and not (is_wide and len(others) > 3):
        return "points"
    is_listed = is_key and len(labels) > 3 and (counts_rows(labels) or table.has_words(first))
    is_apart = len(columns) == 3 and 2 * len(set(seconds).difference(labels)) > len(seconds)
    is_concorde = table.is_counted and len(columns) == 2 and is_count(labels[0])
    return _undecided(table) if is_wide or (is_listed and is_apart) or is_concorde else "edges"


def _undecided(table: Table) -> str:
    if table.IS_FRAME:
        return "edges"
    ways = [{"format": "edges"}] * (len(table.columns) <= 3) + OTHER_KINDS
    doubt = "a row may be an edge, a point, or scores for the columns"
    raise Unsettled(f"{table.first_place}: {doubt}", *ways)


def _edges(table: Table) -> Reading:
    """A weight's name counts before the place of the ends."""
    options, finds_weight = table.options, table.options.weight is None and not table.IS_FRAME
    one, other = ("row", "column") if options.states_sides else ("source", "target")
    ends = table.stated(one) + table.stated(other) if options.columns.keys() & {one, other} else []
    weight = [] if options.weight in (None, UNWEIGHTED) else [table.find(options.weight or 0)]
    if finds_weight:
        weight = _likely_weight(table, [c for c in table.having("weight") if c not in ends], ends)
    if ends and len(set(ends).difference(weight)) != 2:
        raise InputError(f"name a column for each end: --columns {one}=COLUMN,{other}=COLUMN")
    ends = ends or named_ends(table) or likely_ends(table, weight)
    if finds_weight and not weight:
        spare = [c for c in table.columns if c not in ends and not table.is_index(c)]
        weight = _likely_weight(table, list(filter(table.is_numeric, spare)), ends)
        weight = weight or ([] if table.names else spare[:1])  # Reading it names the faulty cell.
    kind = "pairs" if options.states_sides else "edges"
    return table.reading(kind, weight=weight, **{one: ends[:1], other: ends[1:]})


def _likely_weight(table: Table, columns: list[int], ends: list[int]) -> list[int]:
    """A choice of weights is no way out of a table whose ends are none."""
    likely = [columns[i] for i in weight_candidates(list(map(table.name, columns)))]
    ways: list[Way] = [{"weight": key} for key in (*map(table.key, likely[:4]), UNWEIGHTED)]
    is_stated = table.options.kind or table.options.columns
    if likely[1:] and not (is_stated or named_ends(table) or could_be_ends(table, *ends)):
        _undecided(table)
    return table.only(likely, "weight", ways)


def _points(table: Table) -> Reading:
    """The coordinates are the stated ones, or the named ones, or else all columns of numbers."""
    stated, axes, find = table.options.columns, dict[str, list[int]](), table.stated
    is_on_earth = "lat" in stated or (table.options.metric or "").lower() == "haversine"
    if "x" in stated or (find("x") and find("y") and not (is_on_earth and find("lat"))):
        roles = [role for role in "xyz" if role in stated or len(find("x")) == 1]
        axes = {"coordinate": list(dict.fromkeys(c for role in roles for c in find(role)))}
    elif find("lat") and find("lon"):
        axes = {"lat": find("lat"), "lon": find("lon")}
    elif stated.keys() - {"label", "side"}:
        raise InputError("points need the column x, or lat and lon")
    side = find("side")
    if set(side).intersection(taken := [c for columns in axes.values() for c in columns]):
        raise InputError(f"column {table.title(side[0])} cannot be both the side and a coordinate")
    spare = [column for column in table.columns if column not in taken + side]
    label = table.stated("label") if "label" in stated else _point_labels(table, spare, bool(axes))
    if axes:
        return table.reading("points", label=label, side=side, **axes)
    numeric = [c for c in spare if c not in label and not table.is_index(c) and table.is_numeric(c)]
    if not numeric:
        raise InputError("points need columns of numbers")
    top = [table.sample(column)[0] for column in numeric if not table.names]
    if len(top) > 3 and table.options.header is None and counts_rows(top):
        raise Unsettled(f"{table.first_place} may number the columns", *HEADER_OR_NOT)
    return table.reading("points", label=label, side=side, coordinate=numeric)


def _point_labels(table: Table, spare: list[int], has_axes: bool) -> list[int]:
    words = [column for column in spare if all(table.sample(column)) and table.has_words(column)]
    indexes = [column for column in reversed(spare) if table.is_index(column)]
    candidates = [column for column in table.having("label") + words + indexes if column in spare]
    if not (has_axes or candidates) and len(spare) >= 3 and are_ids(table.sample(spare[0])):
        return spare[:1]
    distinct = [c for c in candidates if len(set(table.rows.column(c))) == len(table.rows)]
    return (distinct or candidates)[:1]


def _two_sided(table: Table) -> Reading:
    """Columns of words are no scores. The first of them names the rows, also after an index."""
    first, *others = table.columns
    cells, name = table.rows.column(first), table.name(first)
    words = [column for column in table.columns if table.names and table.has_words(column)]
    words = [column for column in words if not any(map(looks_numeric, table.rows.column(column)))]
    long_form = [table.stating(row=[first], column=others[:1])] if 0 < len(others) < 5 else []
    if "label" in table.options.columns:
        label = table.stated("label")
    elif (
        words and words[:1] == others[:1] and table.is_index(first) and table.is_distinct(words[0])
    ):
        label = words[:1]
    elif table.has_words(first) or (table.names and (is_blank(name) or role_of(name) == "label")):
        label = [first]
    elif (
        any(map(is_word, cells))
        or (are_ids(cells) and (table.names or stand_out(cells, table.rows)))
        or (table.having("weight") and len(table.columns) <= 5)
    ):
        ways = [table.stating(label=[first]), table.stating(label=[]), *long_form]
        raise Unsettled(f"column {first + 1} may name the rows, or hold scores", *ways)
    else:
        label = []
    for column in label:
        check_distinct(table.labels(column), table.rows.place, *long_form)
    scores = [column for column in table.columns if column not in label + words]
    return table.reading("biadjacency", label=label, vertex=scores or others)
