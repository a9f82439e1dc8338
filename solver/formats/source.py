"""Get the text of a file or of standard input, unpacked and within the size limit."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..limits import MAX_FILE_BYTES
from ..notes import holding_notes
from .decoding import Decoded, decode
from .workbook import is_workbook, sheet_as_csv
from .writing import json_as_csv

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"
GZIP_MAGIC = b"\x1f\x8b"

_CHUNK = 1 << 20
_FOREIGN = {
    b"PK\x03\x04": "a zip archive; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx, or save the sheet as CSV",
    b"BZh91AY": "packed with bzip2; unpack it, or pack it with gzip",
    b"\xfd7zXZ": "packed with xz; unpack it, or pack it with gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or pack it with gzip",
}


def name_of(path: FilePath) -> str:
    """What messages call a file."""
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the name of the file in front of every error and note about it."""
    try:
        with holding_notes(lambda note: f"{name_of(path)}: {note.message}"):
            yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
    except MemoryError:
        raise InputError(f"{name_of(path)}: the file does not fit in memory") from None


def is_pipe(path: FilePath) -> bool:
    """Whether reading it again, or in another process, might not give the same."""
    # Under /dev and /proc, one name can mean another file in each process.
    is_own = os.path.abspath(os.fsdecode(path)).startswith(("/dev/fd/", "/dev/stdin", "/proc/"))
    return path == STANDARD_INPUT or is_own or not os.path.isfile(path)


class Captured(str):
    """The name of a pipe or a file with its content, for reading again or in another process."""

    content: bytes

    @staticmethod
    def if_piped(path: str) -> str:
        """Files keep their plain names."""
        return Captured.of(path) if is_pipe(path) else path

    @staticmethod
    def of(path: str) -> str:
        """Whatever fails keeps its plain name, to fail where it is read."""
        captured = Captured(path)
        try:
            captured.content = _read_packed(path)
        except (InputError, MemoryError):
            return path
        return captured


def text_of(path: FilePath, encoding: str | None, sheet: str | int | None = None) -> Decoded:
    data = _read_bytes(path)
    if is_workbook(data):
        return replace(decode(sheet_as_csv(data, sheet).encode()), delimiter=",")
    for magic, description in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"the file is {description}")
    decoded = decode(data, encoding)
    table = json_as_csv(decoded.text)
    return decoded if table is None else replace(decoded, text=table, delimiter=",")


def _read_bytes(path: FilePath) -> bytes:
    data = _read_packed(path)
    _check_size(len(data))
    if not data.startswith(GZIP_MAGIC):
        return data
    try:
        # Measuring first means that a file which expands without end costs no memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as unpacked:
            size = 0
            while chunk := unpacked.read(_CHUNK):
                _check_size(size := size + len(chunk))
            unpacked.seek(0)
            return unpacked.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None


def _read_packed(path: FilePath) -> bytes:
    if isinstance(path, Captured):
        return path.content
    with open_packed(path) as stream:
        if path != STANDARD_INPUT:
            _check_size(os.fstat(stream.fileno()).st_size)
        return bytes(stream.read(MAX_FILE_BYTES + 1 if is_pipe(path) else -1))


@contextmanager
def open_packed(path: FilePath) -> Iterator[Any]:
    """The bytes of a file as they are, for reading."""
    if "\0" in os.fspath(path):
        raise InputError("a file name cannot hold a NUL character")
    try:
        if isinstance(path, Captured):
            yield io.BytesIO(path.content)
        elif path == STANDARD_INPUT:
            yield sys.stdin.buffer
        else:
            with open(path, "rb") as stream:
                yield stream
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror or error})") from None


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file holds more than the limit of {MAX_FILE_BYTES:,} bytes")
