"""Split a TSPLIB file into its keywords and its data sections."""

import re
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...notes import quote, warn
from ..rows import TextRows, gather, split_words

_KEYWORD_LINE = re.compile(
    r"^[^\S\n]*+(?!(?:nan|inf|infinity)\b)([A-Z#]\w*+)[^\S\n]*+[:=]?(.*)", re.I | re.M
)
_NUMBERS = re.compile(r"(?:\s*+-?[\d.]++){2,}+\s*+")
_TEXTS = ("NAME", "COMMENT", "DIMENSION")
_OLD_NAMES = {"FIXED_EDGES": "FIXED_EDGES_SECTION"}  # As in TSPLIB's own alb4000.hcp.


@dataclass(frozen=True)
class Entry:
    """What follows a keyword: the rest of its line, or the whole of its section."""

    line: int
    text: str

    @property
    def word(self) -> str:
        """The value of a keyword, without any remark after it."""
        return next(iter(self.text.split(maxsplit=1)), "").upper()

    def rows(self) -> TextRows:
        return gather(split_words(self.text, self.line))

    def words(self) -> list[str]:
        return self.text.split()

    def place(self, word: int) -> str:
        """Where one of ``words`` is."""
        rows = self.rows()
        return rows.place(int(np.searchsorted(rows.starts, word, side="right")) - 1)


def split_entries(text: str) -> dict[str, Entry]:
    """Each keyword with its value, and each section, whose keyword then ends in _SECTION."""
    entries: dict[str, Entry] = {}
    matches = list(_KEYWORD_LINE.finditer(text))
    stops = [*(match.start() for match in matches[1:]), len(text)]
    line, counted = 1, 0
    section, ended = "", False
    for match, stop in zip(matches, stops, strict=False):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        keyword, has_lines = match[1].upper(), bool(text[match.end() : stop].strip())
        keyword = _OLD_NAMES.get(keyword, keyword)
        if ended or keyword == "EOF":
            ended = True
            if keyword.endswith("_SECTION"):
                warn(f"line {line}: {keyword} stands after EOF, and is skipped")
        elif keyword.endswith("_SECTION"):
            if keyword in entries:
                raise InputError(f"line {line}: {keyword} appears twice")
            section = keyword
            entries[keyword] = Entry(line, text[match.start(2) : stop])
        elif section and has_lines:
            raise InputError(f"line {line}: {quote(match[0].strip())} interrupts {section}")
        else:
            if has_lines or (keyword not in _TEXTS and _NUMBERS.fullmatch(match[2])):
                warn(f"line {line}: the data after {quote(keyword)} is unknown, and is skipped")
            entries[keyword] = Entry(line, match[2])
    return entries
