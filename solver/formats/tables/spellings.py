"""Notice labels that may be one vertex in two spellings, or no vertex at all."""

import unicodedata

from ...notes import quote, warn
from ..numbers import NO_NUMBER, plain_whole_number
from .table import EdgeCells, number_cells

_SHORTEST_NAME = 3  # Shorter labels, such as "a" and "A", often differ by case on purpose.


def with_one_spelling(cells: EdgeCells) -> EdgeCells:
    """Labels stay as typed, unless all are whole numbers and some became floats: 1.0 or 1e+05."""
    labels = cells.labels
    if "".join(labels).encode().isdigit():
        return cells
    numbers = [number for number in map(plain_whole_number, labels) if number is not None]
    if 2 * len(numbers) > len(labels) and (gap := next(filter(NO_NUMBER.fullmatch, labels), None)):
        warn(f"{quote(gap)} is read as a vertex, though it may stand for a missing one")
    if not (pair := _first_lookalikes(labels)):
        return cells
    names = " and ".join(map(quote, pair))
    if len(numbers) < len(labels):
        warn(f"{names} are different vertices")
        return cells
    warn(f"{names}, and other such pairs, are read as one vertex")
    labels, places = number_cells(numbers)
    return cells._replace(labels=labels, ends=places[cells.ends])


def _first_lookalikes(labels: list[str]) -> tuple[str, str] | None:
    spellings: dict[str, str] = {}
    for label in labels:
        key = label if label.isascii() else unicodedata.normalize("NFKC", label)
        if len(key) >= _SHORTEST_NAME:
            key = plain_whole_number(key) or key.casefold().removesuffix(".")
        if (first := spellings.setdefault(key, label)) != label:
            return first, label
    return None
