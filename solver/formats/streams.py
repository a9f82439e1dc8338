"""Take a graph6 or sparse6 file a line at a time, so that it may be of any length, or a pipe."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Any, TypeVar

from ..columns.reading import Reading
from ..conversion.rows import edge_list
from ..errors import InputError
from ..graphs.graph import Graph
from ..limits import MAX_FILE_BYTES
from .decoding import evident_encoding
from .graph_files.graph6 import HEADER, SAMPLE_LINES, decode_line, is_graph6
from .source import GZIP_MAGIC, Captured, FilePath, is_pipe, name_of, naming, open_packed

STREAM_FORMATS = ("graph6", "sparse6")

_Path = TypeVar("_Path", bound=FilePath)

_CHUNK = 1 << 16
_NAMED = re.compile(r"\.[gsd]6(\.gz)?$", re.I)
_BLANKS = " \t\n\0\x1a\xa0\u200b\ufeff"
_CODE_FENCE = re.compile(r"```\w{0,20}")  # A longer one could be a graph on 33 vertices.


class Stream(str):
    """The name of a graph6 or sparse6 file, with the number and the text of each unread line."""

    lines: Iterable[tuple[int, str]]

    @staticmethod
    def of(path: FilePath, lines: Iterable[tuple[int, str]]) -> "Stream":
        stream = Stream(os.fsdecode(path))
        stream.lines = lines
        return stream

    def graphs(self) -> Iterator[tuple[int, Graph]]:
        """Each line's number and graph. The graph's name is its text."""
        try:
            for number, text in self.lines:
                with naming(f"line {number}"):
                    count, ends = decode_line(text)
                    graph = edge_list(range(count), ends, None)
                reading = Reading("sparse6" if text[0] == ":" else "graph6")
                yield number, replace(graph, name=text, reading=reading)
        except InputError as error:
            raise InputError(f"{name_of(self)}: {error}") from None


def opened(path: _Path, format: str | None, delimiter: str | None) -> _Path | str:
    """A ``Stream`` if the file is one. Otherwise what to read it by, as a pipe is used up here."""
    if isinstance(path, Stream) or format not in (None, *STREAM_FORMATS):
        return path
    chunks, head, verdict = _chunks(path), b"", True if format else None
    try:
        while verdict is None:
            head += (chunk := next(chunks, b""))
            verdict = _sniff(path, head, not chunk or len(head) >= _CHUNK, delimiter)
        if verdict:
            return Stream.of(path, _graph_lines(chain([head], chunks)))
        if not isinstance(path, Captured) and is_pipe(path):
            captured, whole = Captured(os.fsdecode(path)), _Joined(chain([head], chunks))
            captured.content = io.BufferedReader(whole).read(MAX_FILE_BYTES + 1)
            return captured
    except InputError:
        pass  # It fails again where it is read.
    return path


def _sniff(path: FilePath, head: bytes, is_all: bool, delimiter: str | None) -> bool | None:
    lines: list[str] = []
    with suppress(InputError):  # The start of a packed file is damaged gzip data.
        for line in islice(_lines(iter([head]), _CHUNK), 10 * SAMPLE_LINES):
            is_cut = not line.endswith("\n") and (not is_all or len(head) >= _CHUNK)
            if (text := _stripped(line)) and (not is_cut or (is_all and not lines)):
                lines.append(text)
            if len(lines) == SAMPLE_LINES or len(line) == _CHUNK:
                is_all = True
                break
    if delimiter and lines and delimiter in lines[0]:
        return False
    return is_graph6(lines, bool(_NAMED.search(os.fsdecode(path))), is_all)


def _chunks(path: FilePath) -> Iterator[bytes]:
    """Of a pipe, whatever has come so far."""
    with open_packed(path) as source:
        while chunk := source.read1(_CHUNK):
            yield chunk


class _Joined(io.RawIOBase):
    """Chunks as a file."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._chunk = filter(None, chunks), io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not (size := self._chunk.readinto(buffer)):
            self._chunk = io.BytesIO(next(self._chunks, b""))
        return size or self._chunk.readinto(buffer)


def _lines(chunks: Iterator[bytes], longest: int) -> Iterator[str]:
    source: Any = io.BufferedReader(_Joined(chunks))
    try:
        if source.peek(2).startswith(GZIP_MAGIC):
            source = gzip.GzipFile(fileobj=source)
        text = io.TextIOWrapper(source, evident_encoding(source.peek(4)) or "utf-8", "replace")
        while line := text.readline(longest):
            yield line
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None


def _stripped(line: str) -> str:
    return "" if _CODE_FENCE.fullmatch(text := line.strip(_BLANKS)) else text


def _graph_lines(chunks: Iterator[bytes]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(_lines(chunks, MAX_FILE_BYTES + 1), 1):
        if len(line) > MAX_FILE_BYTES:
            raise InputError(f"line {number} is longer than the limit of {MAX_FILE_BYTES:,} bytes")
        if text := HEADER.sub("", _stripped(line)):
            yield number, text
