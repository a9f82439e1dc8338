"""Split a TSPLIB file into its keywords and its data sections."""

import re
from dataclasses import dataclass

import numpy as np

from trifree.errors import InputError
from trifree.formats.notes import quote
from trifree.formats.rows import Rows, gather, split_words

_KEYWORD_LINE = re.compile(
    r"^[^\S\n]*+(?!(?:nan|inf|infinity)\b)([A-Z#]\w*+)[^\S\n]*+[:=]?(.*)", re.I | re.M
)


@dataclass(frozen=True)
class Entry:
    """What follows a keyword: the rest of its line, or the whole of its section."""

    line: int
    text: str

    @property
    def word(self) -> str:
        """The value of a keyword, without any remark after it."""
        return next(iter(self.text.split(maxsplit=1)), "").upper()

    def rows(self) -> Rows:
        return gather(split_words(self.text, self.line))

    def words(self) -> list[str]:
        return self.text.split()

    def place(self, word: int) -> str:
        """Where one of ``words`` is."""
        rows = self.rows()
        return rows.place(int(np.searchsorted(rows.starts, word, side="right")) - 1)


def split_entries(text: str) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    matches = list(_KEYWORD_LINE.finditer(text))
    stops = [*(match.start() for match in matches[1:]), len(text)]
    line, counted = 1, 0
    section = ""
    for match, stop in zip(matches, stops, strict=False):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        keyword = match[1].upper()
        if keyword == "EOF":
            break
        if keyword.endswith("_SECTION"):
            if keyword in entries:
                raise InputError(f"line {line}: {keyword} appears twice")
            section = keyword
            entries[keyword] = Entry(line, text[match.start(2) : stop])
        elif section and text[match.end() : stop].strip():
            raise InputError(f"line {line}: {quote(match[0].strip())} interrupts {section}")
        else:
            entries[keyword] = Entry(line, match[2])
    return entries
