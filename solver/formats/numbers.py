"""Read columns of numbers as people write them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, first_true
from ..errors import InputError
from ..limits import MAX_WEIGHT
from ..notes import Unsettled, quote
from ..python_values import Place

Numbers = NDArray[Any]  # Of 64-bit integers, or of doubles.

NO_NUMBER = re.compile(r"#?n/?a|nan|null|none|[?-]|#[A-Z/0]+[!?]", re.I)
"""What programs write where a number is missing."""

MISSING = frozenset(("", "-", "\u2013", "\u2014", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null"))
"""The cells of a matrix or a two-sided table that are no edge, beside the infinite ones."""

INFINITE = frozenset(
    sign + spell(word)
    for sign in ("", "+", "-")
    for word in ("inf", "infinity")
    for spell in (str.lower, str.title, str.upper)
)

_PLAIN = re.compile(r"[0-9eE.+-]*")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_NUMBER_LIKE = re.compile(r"[+-]?([.,]?\d[\d.,'\u2019\s]*(e[+-]?\d+)?|nan|inf(inity)?)", re.I)
_ACCOUNTING = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_TO_ASCII = {ord("\N{MINUS SIGN}"): "-"} | {ord(c) + 0xFEE0: c for c in "+-.,0123456789"}
_NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.\w+\((.*)\)", re.I)
_MOST_COUNT_DIGITS = 18
_FILLER = 1e290  # Beyond any weight, but programs write the largest double where there is no edge.
_UNPADDED = re.compile(r"-?(0|[1-9][0-9]{0,29})(\.[0-9]{1,30})?([eE]\+?[0-9]{1,2})?")
_SPACERS = " '\u2019\u2009\u202f"
_OTHER_MARK = {".": ",", ",": "."}
_GRAMMARS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?[0-9])([0-9]*|[1-9][0-9]{{0,2}}([{other}{_SPACERS}][0-9]{{3}})+)"
        rf"([{mark}][0-9]*)?([eE][+-]?[0-9]+)?"
    )
    for mark, other in _OTHER_MARK.items()
}
_TO_PLAIN = {
    mark: str.maketrans(mark, ".", other + _SPACERS) for mark, other in _OTHER_MARK.items()
}


@dataclass(frozen=True)
class Notation:
    """The decimal mark if it is known, and the one to expect where the numbers allow both."""

    mark: str | None = None
    likely: str = "."


POINT = Notation(".")


def looks_numeric(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER_LIKE.fullmatch(_standard_signs(cell)) is not None


def is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= _MOST_COUNT_DIGITS


def plain_whole_number(cell: str) -> str | None:
    """The one spelling of 7, 7.0 and 7e+00. None for anything else, such as the code 007."""
    if not _UNPADDED.fullmatch(cell) or (number := Decimal(cell)) != int(number):
        return None
    return str(int(number))


def parse_numbers(cells: list[str], place: Place, notation: Notation = POINT) -> Numbers:
    """Finite numbers, as integers if all are whole. ``place`` says where a cell is.

    A double holds 15 digits of decimal text faithfully, so the weights can be scaled exactly.
    """
    numbers = None
    joined = "".join(cells)
    expects_point = (notation.mark or notation.likely) == "."
    if _PLAIN.fullmatch(joined) and (expects_point or "." not in joined):
        with suppress(ValueError):
            numbers = _convert(cells)
    if numbers is None:
        numbers = _convert(_plain_spellings(cells, place, notation))
    are_fine = numbers.dtype.kind == "i" and numbers.max(initial=0) < np.iinfo(np.int64).max
    return numbers if are_fine else _checked(numbers, cells, place)


def parse_with_gaps(
    cells: NDArray[np.object_], place: Place, notation: Notation, missing: str | None
) -> Any:
    """A masked array, in which gaps and the value ``missing`` are masked. ``place`` counts flat."""
    gaps = MISSING | INFINITE | {missing}
    given = ~np.fromiter(map(gaps.__contains__, cells.flat), bool).reshape(cells.shape)
    values = parse_numbers(
        cells[given].tolist(), lambda i: place(np.flatnonzero(given)[i]), notation
    )
    numbers = np.zeros_like(values, shape=cells.shape)
    numbers[given] = values
    with suppress(Unsettled):  # What is no number can only be matched as text.
        given &= numbers != parse_numbers([missing or ""], lambda _: "--missing", notation)[0]
    return np.ma.masked_array(numbers, ~given)


def parse_integers(cells: list[str], place: Place, notation: Notation = POINT) -> IntArray:
    numbers = parse_numbers(cells, place, notation)
    if (index := first_true((numbers % 1 != 0) | (np.abs(numbers) > 2**53))) is not None:
        fault = "is not a whole number" if numbers[index] % 1 else "is too large"
        raise InputError(f"{place(index)}: {quote(cells[index])} {fault}")
    return numbers.astype(np.int64, copy=False)


def parse_count(text: str, what: str, limit: int, line: int) -> int:
    """A size that a header promises, checked before anything that large is made."""
    if not (text.isascii() and text.isdigit()):
        raise InputError(f"line {line}: {quote(text)} is not a number of {what}")
    if len(text) > 30 or int(text) > limit:
        raise InputError(f"line {line}: {text[:30]} {what} exceed the limit of {limit:,}")
    return int(text)


def _convert(cells: list[str]) -> Numbers:
    try:
        return np.fromiter(map(int, cells), np.int64, len(cells))
    except (ValueError, OverflowError):
        return np.fromiter(map(float, cells), np.float64, len(cells))


def _checked(numbers: Numbers, cells: list[str], place: Place) -> Numbers:
    large = np.flatnonzero(np.abs(numbers) > MAX_WEIGHT).tolist()
    for index in large:
        # An integer is never rounded, whatever else its column holds.
        if abs(numbers[index]) > _FILLER or _INTEGER.fullmatch(cells[index]):
            fault = f"{place(index)}: {quote(cells[index])} exceeds the limit of {MAX_WEIGHT:,}"
            raise Unsettled(fault, {"missing": cells[index]})
    return numbers if large or (numbers % 1).any() else numbers.astype(np.int64)


def _plain_spellings(cells: list[str], place: Place, notation: Notation) -> list[str]:
    typed, cells = cells, list(map(_standard_signs, cells))
    mark = notation.mark or _find_mark(cells, place, notation.likely)
    if (index := _first_misfit(cells, mark)) is not None:
        fault = f"{place(index)}: {_fault(cells[index], mark)}"
        raise Unsettled(fault, {"missing": typed[index] or "NA"})
    return "\n".join(cells).translate(_TO_PLAIN[mark]).split("\n")


def _standard_signs(cell: str) -> str:
    cell = cell if cell.isascii() else cell.translate(_TO_ASCII)
    if cell.endswith(")") and (scalar := _NUMPY_SCALAR.fullmatch(cell)):
        return scalar[1]
    if cell.endswith(("-", ")")) and (negative := _ACCOUNTING.fullmatch(cell)):
        return "-" + (negative[1] or negative[2])
    return cell


def _find_mark(cells: list[str], place: Place, likely: str) -> str:
    """The mark that fits more of the cells. A tie is trusted only if the other mark is absent."""
    other = _OTHER_MARK[likely]
    suspect = next((index for index, cell in enumerate(cells) if other in cell), None)
    if suspect is None:
        return likely
    misfits = {mark: _first_misfit(cells, mark) for mark in (likely, other)}
    if all(index is None for index in misfits.values()):
        raise InputError(
            f"{place(suspect)}: in {quote(cells[suspect])}, '{other}' may mark decimals or"
            f" thousands; give the decimal mark with --decimal {other} or --decimal {likely}"
        )
    reach = {mark: len(cells) if index is None else index for mark, index in misfits.items()}
    return max(reach, key=reach.__getitem__)


def _first_misfit(cells: list[str], mark: str) -> int | None:
    fits = _GRAMMARS[mark].fullmatch
    return next((index for index, cell in enumerate(cells) if not fits(cell)), None)


def _fault(cell: str, mark: str) -> str:
    if not cell:
        return "a number is missing"
    if _GRAMMARS[_OTHER_MARK[mark]].fullmatch(cell):
        return f"{quote(cell)} is not a number with '{mark}' as its decimal mark"
    return f"{quote(cell)} is not a finite number"
