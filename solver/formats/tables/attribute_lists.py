"""Split the edge lists that NetworkX writes: ``a b {'weight': 9}``."""

import re

from ...errors import InputError
from ...limits import MAX_EDGES, check_count
from ..rows import Row, TextRows, gather

_FIRST_ROW = re.compile(r"(?:[ \t]*+(?:#.*+)?\n)*+[^{\n]++(?<=[\s,;|])\{(?:\}|['\"]\w)")
_ROW = re.compile(r"([^{]+)([\s,;|])\{(.*)\}")
_ATTRIBUTE = re.compile(
    r"""['"]([^'"]{1,200}+)['"]\s*+:\s*+(?:[\w.]++\()?('[^']*+'|"[^"]*+"|[^,)]*+)"""
)
_MOST_ATTRIBUTES = 100


def has_attribute_lists(text: str) -> bool:
    return _FIRST_ROW.match(text) is not None


def split_attribute_lists(text: str) -> TextRows:
    """The rows of an ordinary table, with a header that names the attributes."""
    places: dict[str, int] = {}
    rows: list[Row] = []
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if content and content[0] != "#":
            rows.append((line, _cells(content, line, places)))
            check_count(len(rows) * len(places), MAX_EDGES, "values, of attributes times edges,")
    return gather([(0, ["source", "target", *places]), *rows])


def _cells(content: str, line: int, places: dict[str, int]) -> list[str]:
    """The cells of one row. ``places`` gains a column for each new attribute."""
    match = _ROW.fullmatch(content)
    cells = match[1].split(None if match[2] == " " else match[2]) if match else []
    if not match or len(cells) != 2:
        raise InputError(f"line {line}: expected two labels and attributes in braces")
    for name, value in _ATTRIBUTE.findall(match[3]):
        place = places.setdefault(name, len(places) + 2)
        if len(places) > _MOST_ATTRIBUTES:
            raise InputError(f"line {line}: there are more than {_MOST_ATTRIBUTES} attributes")
        cells += [""] * (place + 1 - len(cells))
        cells[place] = value.strip("'\" ")
    return cells
