"""Find a table's delimiter, and split it into rows without its comments."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...columns.names import known_pair
from ...errors import InputError
from ...limits import MAX_EDGES, check_count
from ...notes import quote, warn
from ..rows import WHITESPACE, Row, TextRows, gather, split_rows

_DELIMITERS = "\t;|,"
_SAMPLE_LINES = 200
_DIRECTIVE = re.compile(r'\A\s*?"?sep=([^"\n])"?[^\w\n]*$', re.I | re.M)
_COMMENT = re.compile(r"^[ \t]*+(?:[#%]++|//)(?: (.*))?$", re.M)
# Blanks separate, so a label that starts with # is quoted there, and a remark may end a line.
_COMMENT_AMONG_WORDS = re.compile(r'^[ \t]*+(?:[#%]++|//)(.*)$|(?<=\s)#(?:[ \t][^"\n]*+)?$', re.M)
_TAGGED = re.compile(r"^[#%]\w.*", re.M)
TOTAL = re.compile(r"((grand )?totals?|sum):?", re.I)
_CONTENT = re.compile(r"\S.*")
_QUOTED = re.compile(r'"[^"]*"')
_COMMA_IN_NUMBER = re.compile(r"(?<=\d),(?=\d)")
_FIRST_ATTRIBUTE_ROW = re.compile(r"(?:[ \t]*+(?:#.*+)?\n)*+[^{\n]++(?<=[\s,;|])\{(?:\}|['\"]\w)")
_ATTRIBUTE_ROW = re.compile(r"([^{]+)([\s,;|])\{(.*)\}")
_ATTRIBUTE = re.compile(
    r"""['"]([^'"]{1,200}+)['"]\s*+:\s*+(?:[\w.]++\()?('[^']*+'|"[^"]*+"|[^,)]*+)"""
)
_MOST_ATTRIBUTES = 100


@dataclass(frozen=True)
class Grid:
    """The rows of a table, before its title and header are told from its data.

    Attributes:
        remark: The column names in a comment above the rows, if there are any.
        unread: Where these rows are only the start of a long table, its text and the position
            of the rest.
    """

    rows: TextRows
    delimiter: str
    remark: list[str] | None = None
    unread: tuple[str, int] | None = None

    @property
    def row_count(self) -> int:
        """The rows, counting each unread line as one."""
        if self.unread is None:
            return len(self.rows)
        text, start = self.unread
        return len(self.rows) + text.count("\n", start) + (not text.endswith("\n"))


def split_grid(text: str, delimiter: str | None = None) -> Grid:
    check_count(text.count("\n"), 2 * MAX_EDGES, "lines")
    if directive := _DIRECTIVE.match(text):
        delimiter = delimiter or directive[1]
        text = "\n" * directive[0].count("\n") + text[directive.end() :]
    if has_attribute_lists(text):
        return Grid(_split_attribute_lists(text), WHITESPACE)
    delimiter = delimiter or _find_delimiter(text)
    last_sign = max(map(text.rfind, ("#", "%", "//")))
    if last_sign < 0:
        return Grid(split_rows(text, delimiter), delimiter)
    comment = _COMMENT_AMONG_WORDS if delimiter == WHITESPACE else _COMMENT
    stop = text.find("\n", last_sign) + 1 or len(text)
    rows = split_rows(comment.sub("", text[:stop]) + text[stop:], delimiter)
    if delimiter == WHITESPACE:
        _warn_of_tags(text[:stop], rows)
    else:
        rows = _without_comments(rows)
    return Grid(rows, delimiter, _names_in_comment(text, comment, rows, delimiter))


def usual(widths: Iterable[int]) -> int:
    """The most common width. Titles come first, so a tie goes to the later rows."""
    counts = Counter(reversed(list(widths)))
    return max(counts, key=counts.__getitem__, default=0)


def _find_delimiter(text: str) -> str:
    lines = (match[0] for match in _CONTENT.finditer(text) if not _COMMENT.match(match[0]))
    sample = [_QUOTED.sub("_", line) for line in islice(lines, _SAMPLE_LINES)]
    sample = [line for line in sample if line[0] != "#"] or sample
    support = {delimiter: _support(sample, delimiter) for delimiter in _DELIMITERS}
    has_three_words = usual(len(line.split()) for line in sample) >= 3
    if has_three_words or any(support[delimiter] for delimiter in "\t;|"):
        support[","] = _support([_COMMA_IN_NUMBER.sub("", line) for line in sample], ",")
    best = max(support, key=support.__getitem__)
    if not support[best] or (best == "\t" and _is_aligned(sample)):
        return WHITESPACE
    return best


def _support(sample: list[str], delimiter: str) -> int:
    """How many lines have the delimiter equally often; 0 if it is not that of the table."""
    counts = [count for line in sample if (count := line.count(delimiter))]
    if not counts or (2 * len(counts) <= len(sample) and delimiter not in sample[-1]):
        return 0
    return counts.count(usual(counts)) if 4 * len(counts) > len(sample) else 0


def _is_aligned(sample: list[str]) -> bool:
    """Whether tabs only pad the columns, in which case blanks separate as well."""
    word_counts = {len(line.split()) for line in sample}
    return len(word_counts) == 1 and len({line.count("\t") for line in sample}) > 1


def _warn_of_tags(text: str, rows: TextRows) -> None:
    """Between blanks, a row whose label starts with # is taken for a comment."""
    width = usual(rows.widths[:_SAMPLE_LINES].tolist())
    for tag in _TAGGED.findall(text):
        if len(words := tag[1:].split()) == width and not known_pair(words):
            warn(f"{quote(tag)} is skipped as a comment; a label with {tag[0]} needs double quotes")
            return


def _without_comments(rows: TextRows) -> TextRows:
    """Drop the rows that start like a comment, unless they have the shape of data."""
    marked = np.array([cell.startswith(("#", "%")) for cell in rows.column(0)], dtype=bool)
    shaped = rows.widths == usual(rows.widths[:_SAMPLE_LINES].tolist())
    for index in np.flatnonzero(marked & shaped)[-1:].tolist():
        if index > 0:
            label = quote(rows.row(index)[0])
            warn(f"{rows.place(index)}: {label} is read as a label (a comment starts with '# ')")
    return rows.select(~marked | shaped)


def _names_in_comment(
    text: str, comment: re.Pattern[str], rows: TextRows, delimiter: str
) -> list[str] | None:
    if not len(rows):
        return None
    above = text.split("\n", int(rows.lines[0]) - 1)[:-1]
    match = comment.match(above[-1]) if above else None
    remark = split_rows((match and match[1]) or "", delimiter)
    names = remark.row(0) if len(remark) else []
    return names if len(names) == rows.widths[0] and known_pair(names) else None


def has_attribute_lists(text: str) -> bool:
    """Whether this is an edge list as NetworkX writes it: ``a b {'weight': 9}``."""
    return _FIRST_ATTRIBUTE_ROW.match(text) is not None


def _split_attribute_lists(text: str) -> TextRows:
    """The rows of an ordinary table, with a header that names the attributes."""
    places: dict[str, int] = {}
    rows: list[Row] = []
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if content and content[0] != "#":
            rows.append((line, _attribute_cells(content, line, places)))
            check_count(len(rows) * len(places), MAX_EDGES, "values, of attributes times edges,")
    return gather([(0, ["source", "target", *places]), *rows])


def _attribute_cells(content: str, line: int, places: dict[str, int]) -> list[str]:
    """The cells of one row. ``places`` gains a column for each new attribute."""
    match = _ATTRIBUTE_ROW.fullmatch(content)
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
