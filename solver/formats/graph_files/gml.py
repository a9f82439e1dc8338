"""Read GML, without recursion however deep its lists nest."""

import html
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from ...errors import InputError
from ...graphs.graph import Graph
from ...notes import quote
from ..options import Options
from .attributed import Elements, attributed_graph, node_names

# A comment, the end of a list, a key with its value or its list, or anything else.
_TOKEN = re.compile(r'#.*|(\])|([A-Za-z_][\w.]*+)\s*+(\[|"[^"]*+"|[^\s"\[\]]++)|(\S++)')
_ENTITY = re.compile(r"&#?\w{1,10};")
_INTEGER = re.compile(r"-?(0|[1-9][0-9]{0,17})")
_OPEN, _CLOSE = "[", "]"

_Token = tuple[int, str, str]


def read_gml(text: str, options: Options) -> Graph:
    tokens = _tokens(text)
    graph = None
    for line, key, value in tokens:
        if (key, value) == ("graph", _OPEN):
            if graph is not None:
                raise InputError(f"line {line}: a second graph is not supported")
            graph = _graph(tokens, options)
        elif value == _OPEN:
            _values(tokens)
    if graph is None:
        raise InputError("the file holds no 'graph ['")
    return graph


def _tokens(text: str) -> Iterator[_Token]:
    """Each key with its value, and each end of a list. Brackets that do not pair up are refused."""
    line, counted, depth = 1, 0, 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        close, key, value, stray = match.groups()
        if stray:
            raise InputError(f"line {line}: expected a key and its value, not {quote(stray)}")
        if close:
            if depth == 0:
                raise InputError(f"line {line}: ']' closes no list")
            depth -= 1
            yield line, "", _CLOSE
        elif key:
            depth += value == _OPEN
            yield line, key.lower(), value
    if depth:
        raise InputError("the file ends within a list")


def _values(tokens: Iterator[_Token]) -> dict[str, str]:
    """The plain values of the open list, and the position that its 'graphics' list gives."""
    values: dict[str, str] = {}
    depth = 0
    for _, key, value in tokens:
        if value == _OPEN:
            depth += 1
        elif value == _CLOSE:
            if depth == 0:
                break
            depth -= 1
        elif depth == 0:
            values[key] = _unquote(value)
        elif depth == 1 and key in ("x", "y"):
            values.setdefault(key, value)
    return values


def _unquote(value: str) -> str:
    if value[0] != '"':
        return value
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])


def _graph(tokens: Iterator[_Token], options: Options) -> Graph:
    nodes, edges, directed = Elements(), Elements(), False
    for line, key, value in takewhile(lambda token: token[2] != _CLOSE, tokens):
        if value != _OPEN:
            directed |= key == "directed" and _unquote(value) != "0"
            continue
        values = _values(tokens)
        if key == "node":
            _add(nodes, line, values, ("id",))
        elif key == "edge":
            _add(edges, line, values, ("source", "target"))
    ids = list(map(int, nodes.ids)) if all(map(_INTEGER.fullmatch, nodes.ids)) else nodes.ids
    labels = node_names(nodes, options, ("label", "name")) or ids
    return attributed_graph(nodes, edges, labels, directed, options)


def _add(elements: Elements, line: int, values: dict[str, str], keys: Sequence[str]) -> None:
    for key in keys:
        if key not in values:
            raise InputError(f"line {line}: this list lacks '{key}'")
    elements.add(line, *map(values.pop, keys))
    for name, text in values.items():
        elements.describe(name, text)
