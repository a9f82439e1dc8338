"""Get the text of a file or of standard input, unpacked and within the size limit."""

import gzip
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO

from trifree.errors import InputError
from trifree.formats.decoding import Decoded, decode
from trifree.formats.workbook import is_workbook, sheet_as_csv
from trifree.limits import MAX_FILE_BYTES
from trifree.notes import Note, deliver, notes_to

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_CHUNK = 1 << 20
_GZIP_MAGIC = b"\x1f\x8b"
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
    notes: list[Note] = []
    try:
        with notes_to(notes.append):
            yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
    except MemoryError:
        raise InputError(f"{name_of(path)}: the file does not fit in memory") from None
    for note in notes:
        deliver(note._replace(message=f"{name_of(path)}: {note.message}"))


class Captured(str):
    """The name of a pipe with all that came through it, for reading again or in another process."""

    content: bytes

    @staticmethod
    def if_piped(path: str) -> str:
        """Files keep their plain names, and so does whatever fails, to fail where it is read."""
        # Under /dev and /proc, one name can mean another file in each process.
        is_own = os.path.abspath(path).startswith(("/dev/fd/", "/dev/stdin", "/proc/"))
        if path != STANDARD_INPUT and os.path.isfile(path) and not is_own:
            return path
        try:
            with _opened(path) as stream:
                captured = Captured(path)
                captured.content = stream.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError):  # InputError is one.
            return path
        return captured


def text_of(path: FilePath, encoding: str | None, sheet: str | int | None = None) -> Decoded:
    data = _read_bytes(path)
    if is_workbook(data):
        return replace(decode(sheet_as_csv(data, sheet).encode()), delimiter=",")
    for magic, description in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"the file is {description}")
    return decode(data, encoding)


def _read_bytes(path: FilePath) -> bytes:
    if "\0" in os.fspath(path):
        raise InputError("a file name cannot hold a NUL character")
    try:
        with _opened(path) as stream:
            return _unpack(stream)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror or error})") from None


@contextmanager
def _opened(path: FilePath) -> Iterator[IO[bytes]]:
    if isinstance(path, Captured):
        yield io.BytesIO(path.content)
    elif path == STANDARD_INPUT:
        yield sys.stdin.buffer
    else:
        with open(path, "rb") as stream:
            status = os.fstat(stream.fileno())
            if stat.S_ISREG(status.st_mode):
                _check_size(status.st_size)
            yield stream


def _unpack(stream: IO[bytes]) -> bytes:
    if isinstance(stream, io.BufferedReader) and stream.peek(1)[:1] != _GZIP_MAGIC[:1]:
        data = stream.read(MAX_FILE_BYTES + 1)  # The usual file is not copied.
        _check_size(len(data))
        return data
    replay = _Replay(stream)
    packed = replay.read(len(_GZIP_MAGIC)) == _GZIP_MAGIC
    replay.seek(0)
    if not packed:
        while replay.read(_CHUNK):
            pass
        return replay.getvalue()
    # Measuring first means that a file which expands without end costs no memory.
    with gzip.GzipFile(fileobj=replay, mode="rb") as unpacked:
        size = 0
        while chunk := unpacked.read(_CHUNK):
            size += len(chunk)
            _check_size(size)
        unpacked.seek(0)
        return unpacked.read(size)


class _Replay(io.BytesIO):
    """Keeps what it has read from a stream, so that a pipe can be read again."""

    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__()
        self._stream = stream

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if not data:
            data = self._stream.read(-1 if size is None else size)
            _check_size(self.tell() + len(data))
            self.write(data)
        return data


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file holds more than the limit of {MAX_FILE_BYTES:,} bytes")
