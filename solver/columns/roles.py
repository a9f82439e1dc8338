"""Find the columns of an edge table that hold the ends, and those that may hold the weights."""

from collections.abc import Sequence
from itertools import combinations

from ..errors import InputError
from ..notes import warn
from .names import END_NAMES, are_twins, is_blank, is_identifier, role_of
from .table import Table, counts_rows

Ends = tuple[int, int]

_MOST_COMPARED = 30  # Columns. Comparing all pairs of a very wide table would take long.


def weight_candidates(names: Sequence[str]) -> list[int]:
    """Of numeric columns or attributes, the positions of those most likely to be the weights.

    "weight" comes before names like "cost", and those before unknown ones. Identifiers never count.
    """
    roles = list(map(role_of, names))
    exact = [i for i, name in enumerate(names) if name.casefold() == "weight"]
    known = [i for i, role in enumerate(roles) if role == "weight"]
    barred = ("source", "target", "label")
    others = [i for i, name in enumerate(names) if not (roles[i] in barred or is_identifier(name))]
    return exact or known or others


def unused_numbers(table: Table, ends: Ends) -> list[int]:
    """The columns, beside the ends, that are most likely to be the weights."""
    spare = [c for c in table.columns if c not in ends and not table.is_index(c)]
    spare = list(filter(table.is_numeric, spare))
    return [spare[i] for i in weight_candidates([table.name(column) for column in spare])]


def named_ends(table: Table) -> Ends | None:
    """The ends, if their names leave no doubt."""
    names = [name.lower() for name in table.names]
    for pair in END_NAMES:
        if all(name in names for name in pair):
            return _only(table, pair[0]), _only(table, pair[1])
    return None


def find_ends(table: Table, weight: int | None) -> Ends | None:
    """The two columns that hold the ends, or None if there are not two.

    The evidence, from the strongest: names such as source and target; being the only two columns
    left; twin names; being words, with labels in common; coming first. Where other columns could
    be meant, there is a warning, and where the evidence conflicts, an ``InputError``.
    """
    if ends := named_ends(table):
        return ends
    spare = _possible_ends(table, weight)
    if len(spare) < 2:
        return None
    first_two = spare[0], spare[1]
    ends = first_two if len(spare) == 2 else _by_evidence(table, spare) or first_two
    if ends == first_two and len(spare) > 2:
        ends = _past_an_id_column(table, spare, weight) or ends
    if _leaves_doubt(table, spare, ends, weight):
        titles = " and ".join(map(table.title, ends))
        warn(f"the edges are taken to join columns {titles}; if not, {table.ENDS_ADVICE}")
    return ends


def _only(table: Table, name: str) -> int:
    """An exact match comes before one in another letter case."""
    found = [c for c in table.columns if table.name(c) == name]
    found = found or [c for c in table.columns if table.name(c).lower() == name]
    if len(found) > 1:
        raise _refusal(table, f"{len(found)} columns are named {name!r}")
    return found[0]


def _possible_ends(table: Table, weight: int | None) -> list[int]:
    """The columns without another plain purpose, as long as two remain."""
    spare = [column for column in table.columns if column != weight]
    weights = [c for c in table.having("weight") if len(table.name(c)) > 1 and table.is_numeric(c)]
    for unlikely in (weights, [c for c in spare if _is_surely_index(table, c, spare)]):
        rest = [column for column in spare if column not in unlikely]
        spare = rest if len(rest) >= 2 else spare
    return spare


def _is_surely_index(table: Table, column: int, spare: list[int]) -> bool:
    if not table.is_index(column):
        return False
    if not table.names:
        return any(map(table.has_words, spare[1:3]))
    # The index of a melted matrix repeats, and is an end.
    return is_blank(table.name(column)) or table.is_distinct(column) or len(table.columns) > 3


def _by_evidence(table: Table, spare: list[int]) -> Ends | None:
    words = list(filter(table.has_words, spare[:_MOST_COMPARED]))
    whole = [column for column in spare if not table.has_fractions(column)]
    first_two_fit = table.share_labels(*spare[:2])
    for pair in _twins(table, whole):
        if spare.index(min(pair)) < 2 and (len(words) < 2 or pair[0] in words):
            return pair
        if table.share_labels(*pair) and not first_two_fit and words[:2] != spare[:2]:
            if pair[0] in words:
                return pair
            if len(words) < 2 and not table.ENDS_COME_FIRST:
                raise _refusal(table, "two pairs of columns may be the ends")
    for pair in combinations(words, 2):
        if table.share_labels(*pair) and (len(words) == 2 or not first_two_fit):
            return pair if pair[0] == words[0] or words[:2] != spare[:2] else None
    if len(words) == 2 and not first_two_fit and not table.ENDS_COME_FIRST:
        return words[0], words[1]
    lone_word = len(words) == 1 and words[0] not in spare[:2]
    if lone_word and table.names and not (first_two_fit or table.ENDS_COME_FIRST):
        raise _refusal(table, "the header does not show which columns hold the ends of the edges")
    return None


def _twins(table: Table, columns: list[int]) -> list[Ends]:
    known = [[c for c in table.having(role) if c in columns] for role in ("source", "target")]
    if len(known[0]) == len(known[1]) == 1:
        return [(known[0][0], known[1][0])]
    pairs = combinations(columns[:_MOST_COMPARED], 2)
    return [pair for pair in pairs if are_twins(*map(table.name, pair))]


def _past_an_id_column(table: Table, spare: list[int], weight: int | None) -> Ends | None:
    """The second and third columns, if the first only identifies the rows."""
    first, second, third = spare[:3]
    if not table.is_distinct(first) or are_twins(table.name(first), table.name(second)):
        return None
    ids, labels, others = (set(table.sample(column)) for column in spare[:3])
    conflict = _refusal(table, f"column {table.title(first)} may number the rows or hold an end")
    if table.is_index(first):  # It counts the rows, and nothing has a name.
        # A connected graph has at most one vertex more than it has rows.
        only_second_fits = len(labels - ids) <= 1 < len(others - ids - labels)
        if only_second_fits or third != first + 2:
            raise conflict
        return second, third
    if len(ids) < 3 or table.has_fractions(third) or not table.share_labels(second, third):
        return None
    third_is_spare = weight is not None or len(spare) > 3
    if is_identifier(table.name(first)) and not is_identifier(table.name(second)):
        if third_is_spare:
            return second, third
        raise conflict
    numbers_rows = ids.isdisjoint(labels) or counts_rows(table.sample(first))
    if third_is_spare and numbers_rows and not table.ENDS_COME_FIRST:
        raise conflict
    return None


def _leaves_doubt(table: Table, spare: list[int], ends: Ends, weight: int | None) -> bool:
    """Whether the table has a column that could as well be an end."""
    others = [c for c in spare if c not in ends and not table.has_fractions(c)]
    if not others:
        return False
    if (role_of(table.name(ends[0])), role_of(table.name(ends[1]))) == ("source", "target"):
        return spare.index(min(ends)) >= 2
    if all(map(table.has_words, ends)) and not any(map(table.has_words, others)):
        return False
    is_u_v_w = weight is None and spare == [*ends, *others] and len(others) == 1
    return not (is_u_v_w and table.is_numeric(others[0]))


def _refusal(table: Table, cause: str) -> InputError:
    return InputError(f"{cause}; {table.ENDS_ADVICE}")
