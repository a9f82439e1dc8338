"""Take values of exactly the expected type out of untrusted JSON."""

import json
import os
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from ..arrays import IntArray
from ..errors import CertificateError, InputError
from ..limits import MAX_FILE_BYTES
from ..python_values import plain
from .duals import Exact

Document = dict[str, Any]
_Value = TypeVar("_Value")
_MAX_BITS = 1024


def read_json(path: str | os.PathLike[str]) -> Any:
    name = os.fspath(path)
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES} bytes")
    try:
        return json.loads(data)
    except (ValueError, RecursionError) as error:
        raise CertificateError(f"{name} is cut short or is not JSON: {error}") from error


def value(document: Document, name: str, kind: type[_Value]) -> _Value:
    found = plain(document.get(name))
    if type(found) is not kind:
        raise CertificateError(f"the certificate's {name!r} is missing or is no {kind.__name__}")
    if isinstance(found, int):
        _refuse_vast(name, found)
    return found


def optional_integer(document: Document, name: str) -> int | None:
    return None if document.get(name) is None else value(document, name, int)


def integers(document: Document, name: str, columns: int | None = None) -> Exact:
    """A list of integers, or a list of rows of ``columns`` integers."""
    items = value(document, name, list)
    if columns is not None:
        if any(type(row) is not list or len(row) != columns for row in items):
            raise CertificateError(f"the certificate's {name!r} must hold rows of {columns}")
        items = list(chain.from_iterable(items))
    if set(map(type, items)) - {int}:
        items = list(map(plain, items))
    if set(map(type, items)) - {int}:
        raise CertificateError(f"the certificate's {name!r} must hold integers only")
    largest = max(map(abs, items), default=0)
    _refuse_vast(name, largest)
    array = np.array(items, dtype=np.int64 if largest < 2**62 else object)
    return array if columns is None else array.reshape(-1, columns)


def indices(document: Document, name: str, columns: int | None = None) -> IntArray:
    array = integers(document, name, columns)
    if array.dtype == object:
        raise CertificateError(f"the certificate's {name!r} holds an index that is out of range")
    return array


def _refuse_vast(name: str, number: int) -> None:
    if number.bit_length() > _MAX_BITS:
        raise CertificateError(f"the certificate's {name!r} exceeds {_MAX_BITS} bits")
