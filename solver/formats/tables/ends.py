"""Propose the two columns of an edge table that hold the ends."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from ...columns.names import END_NAMES, are_twins, is_blank, is_identifier, purpose_of
from ...notes import Unsettled, Way
from .table import Table, counts_rows

_MOST_COMPARED = 30  # Columns. Comparing all pairs of a very wide table would take long.


def named_ends(table: Table) -> list[int]:
    """The ends, if their names leave no doubt."""
    for pair in END_NAMES:
        found = [[c for c in table.matching(name) if c in table.columns] for name in pair]
        if all(found):
            ways = (table.stating(source=[u], target=[v]) for u, v in product(*found))
            return [table.only(named, "same end", ways)[0] for named in found]
    return []


def could_be_ends(table: Table, *ends: int) -> bool:
    """Fractions are no labels, and neither are numbers beside words, unless named like ids."""
    numeric = [c for c in ends if table.is_numeric(c) and purpose_of(table.name(c)) != "an id"]
    is_mixed = numeric and any(map(table.has_words, ends))
    return not (is_mixed or any(map(table.has_fractions, ends)))


def other_ends(table: Table, spare: Sequence[int]) -> list[Way]:
    """Among the first columns, the pairs with labels in common, or else any that could be ends."""
    pairs = [pair for pair in combinations(spare[:6], 2) if could_be_ends(table, *pair)]
    pairs = [pair for pair in pairs if table.share_labels(*pair)] or pairs
    return [table.stating(source=[u], target=[v]) for u, v in pairs[:3]]


def likely_ends(table: Table, weight: list[int]) -> list[int]:
    """The pair with the strongest evidence."""
    spare = [column for column in table.columns if column not in weight]
    weights = [c for c in table.having("weight") if len(table.name(c)) > 1 and table.is_numeric(c)]
    for unlikely in (weights, [column for column in spare if _is_surely_index(table, column)]):
        rest = [column for column in spare if column not in unlikely]
        spare = rest if len(rest) >= 2 else spare
    if len(spare) < 2:
        signs = dict.fromkeys(x for x in "".join(table.sample(0)[:1]) if not x.isalnum())
        ways = ({"delimiter": sign} for sign in signs)
        raise Unsettled(f"{table.first_place}: an edge needs two labels", *ways)
    ends = list(next(_by_evidence(table, spare[:_MOST_COMPARED]))) if spare[2:] else spare
    if ends == spare[:2] and spare[2:] and _starts_with_ids(table, spare, bool(weight)):
        return spare[1:3]
    return ends


def _is_surely_index(table: Table, column: int) -> bool:
    if not (table.is_index(column) and table.names):
        return table.is_index(column) and any(map(table.has_words, table.columns[1:3]))
    # The index of a melted matrix repeats, and is an end.
    return is_blank(table.name(column)) or len(table.columns) > 3 or table.is_distinct(column)


def _by_evidence(table: Table, spare: list[int]) -> Iterator[tuple[int, ...]]:
    """Leading twin names; then labels in common; then being the words; then coming first."""
    first_two, words = tuple(spare[:2]), tuple(filter(table.has_words, spare))
    whole = words if len(words) > 1 else [c for c in spare if not table.has_fractions(c)]
    twins = [pair for pair in permutations(whole, 2) if are_twins(*map(table.name, pair))]
    yield from (pair for pair in twins if min(pair) in first_two)
    candidates = *twins, *combinations(words, 2)
    later = [pair for pair in candidates if words[:2] != first_two or spare[0] in pair]
    pairs = [words, first_two, *later] if len(words) == 2 else [first_two, *later]
    yield from (pair for pair in pairs if table.share_labels(*pair))
    if len(words) == 1 and words[0] not in first_two and table.names and not table.IS_FRAME:
        fault = "the header does not show which columns hold the edges"
        raise Unsettled(fault, *other_ends(table, spare))
    yield words if len(words) == 2 and not table.IS_FRAME else first_two


def _starts_with_ids(table: Table, spare: list[int], has_weight: bool) -> bool:
    """Whether the first column only identifies the rows. If it just might, that is refused."""
    first, second, third = spare[:3]
    if not table.is_distinct(first) or are_twins(table.name(first), table.name(second)):
        return False
    ids, labels, others = (set(table.sample(column)) for column in spare[:3])
    next_two_fit = len(ids) > 2 and table.share_labels(second, third)
    next_two_fit &= not table.has_fractions(third)
    is_apart = ids.isdisjoint(labels) or counts_rows(table.sample(first))
    third_is_spare = has_weight or len(spare) > 3
    if table.is_index(first):  # A connected graph has at most one vertex more than it has rows.
        is_id = third == first + 2 and not len(labels - ids) <= 1 < len(others - ids - labels)
    elif next_two_fit and is_identifier(table.name(first)) > is_identifier(table.name(second)):
        is_id = third_is_spare
    elif next_two_fit and third_is_spare and not table.IS_FRAME and is_apart:
        is_id = False
    else:
        return False
    if not is_id:
        ways = (table.stating(source=[u], target=[v]) for u, v in ((second, third), spare[:2]))
        raise Unsettled(f"column {table.title(first)} may number the rows or be an end", *ways)
    return True
