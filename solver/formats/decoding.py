"""Turn bytes into text with plain line ends, whichever program saved them."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from ..errors import InputError
from ..notes import quote, warn

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_INVISIBLE = "\ufeff\u200b\x1a"
_CODE_FENCE = re.compile(r"^```\w*$", re.M)
_HIGH = "\x80-\U0010ffff"
_LOWER = "a-zß-öø-ÿœšž"
_SIGNS = "ƒ†‡‰¢£¤¥¦¨¬¯±¹¼½¾Ÿ\N{MODIFIER LETTER CIRCUMFLEX ACCENT}\N{CEDILLA}"
# What other code pages look like in Windows-1252: unassigned bytes, whole words of accented
# letters, signs within words, capitals after small letters, and UTF-8 pairs.
_NOT_WESTERN = re.compile(
    rf"\ufffd|[{_HIGH}]{{4}}|(?<![A-Za-z{_HIGH}])[À-ÿ]{{3}}(?![A-Za-z])"
    rf"|[{_SIGNS}³][{_LOWER}]|[{_LOWER}][{_SIGNS}\u201a„ŠŒŽ]|[ÂÃ][\x80-\xbf]"
)


@dataclass(frozen=True)
class Decoded:
    """Text, and the doubts about its encoding, which matter only where it holds labels.

    Attributes:
        guessed: Whether it was read as Windows-1252 for want of anything better.
        stray_line: The first line that is not UTF-8, if most of the text is.
        delimiter: What separates the cells, if the text was made from a workbook.
    """

    text: str
    guessed: bool = False
    stray_line: int | None = None
    delimiter: str | None = None

    def with_labels(self) -> str:
        """The text, unless its letters may be wrong."""
        if not self.guessed:
            return self.text
        if self.stray_line is not None:
            raise InputError(
                f"line {self.stray_line}: the text is UTF-8, but a letter here is not; type it"
                " again, or name the file's encoding with --encoding"
            )
        if doubt := _NOT_WESTERN.search(self.text):
            line = self.text.count("\n", 0, doubt.start()) + 1
            raise InputError(
                f"line {line}: the text is not UTF-8, and as Windows-1252 it reads"
                f" {quote(doubt[0])}; name its encoding with --encoding, such as cp1250 or cp1251"
            )
        warn("the text is not UTF-8 and is read as Windows-1252 (--encoding names another)")
        return self.text


def evident_encoding(data: bytes, stated: str | None = None) -> str | None:
    """The encoding of a byte-order mark, or else the stated one, or else UTF-16 if it shows."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    return marked or stated or _wide_encoding(data)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    encoding = evident_encoding(data, encoding) or _declared_encoding(data)
    if encoding is not None:
        return Decoded(_tidy(_decode_as(data, encoding)))
    try:
        return Decoded(_tidy(data.decode()))
    except UnicodeDecodeError as error:
        stray_line = data.count(b"\n", 0, error.start) + 1 if _mostly_utf8(data) else None
    return Decoded(_tidy(data.decode("cp1252", errors="replace")), True, stray_line)


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * text.count("\ufffd") <= beyond_ascii


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero halves of its digits and delimiters."""
    even, odd = data[0:1000:2].count(0), data[1:1000:2].count(0)
    if abs(even - odd) * 8 <= len(data[:1000]):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _declared_encoding(data: bytes) -> str | None:
    declaration = _DECLARATION.match(data)
    # A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
    if declaration is None or declaration[1].lower().startswith(b"utf"):
        return None
    return declaration[1].decode()


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # Some codecs let through halves of surrogate pairs.
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: the text is not valid {encoding}") from None
    except (LookupError, ValueError):
        raise InputError(f"cannot read text in the encoding {quote(encoding)}") from None
    return text


def _tidy(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\0")
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(
            f"line {line}: there is a NUL byte, so this is no text, or needs --encoding"
        )
    for character in filter(text.__contains__, _INVISIBLE):
        text = text.replace(character, "")
    if "`" in text:
        text = _CODE_FENCE.sub("", text)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.replace("\N{NO-BREAK SPACE}", " "))
