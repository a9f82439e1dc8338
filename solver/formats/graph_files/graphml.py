"""Read GraphML, as a stream and without expanding entities."""

from typing import NoReturn
from xml.parsers import expat

from ...errors import InputError
from ...graphs.graph import Graph
from ..options import Options
from .attributed import Elements, attributed_graph, node_names

_UNSUPPORTED = {"hyperedge": "hyperedges", "locator": "graphs kept in other files"}
_OPAQUE = ("data", "default", "desc")  # Whatever these hold is not part of the graph.


def read_graphml(text: str, options: Options) -> Graph:
    document = _Document(text)
    nodes = document.nodes
    # igraph and yEd make up the ids n0, n1, ... and keep the labels in an attribute.
    made_up = all(node == f"n{number}" for number, node in enumerate(nodes.ids))
    labels = node_names(nodes, options, ("name", "label") if made_up else ()) or nodes.ids
    return attributed_graph(nodes, document.edges, labels, document.directed, options)


class _Document:
    """Collects nodes and edges from the parser's events."""

    def __init__(self, text: str) -> None:
        self.nodes, self.edges = Elements(), Elements()
        self.directed = False
        self._owners = {"node": self.nodes, "edge": self.edges}
        self._directed_by_default: bool | None = None
        self._names: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._foreign_depth = 0
        self._in_edge_label = False
        self._namespaces: dict[str, str] = {}
        self._root_namespace: str | None = None
        self._parser = expat.ParserCreate()
        self._parse(text)

    def _parse(self, text: str) -> None:
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = lambda *_: self._refuse("XML entities are not expanded")
        content = text.lstrip()
        self._lines_above = text.count("\n", 0, len(text) - len(content))
        try:
            self._parser.Parse(content, True)
        except expat.ExpatError as error:
            self._refuse(f"the XML is not well-formed ({expat.ErrorString(error.code)})")
        if self._directed_by_default is None:
            raise InputError("the file holds no <graph>")

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_above

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(f"line {self._line}: {reason}")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        (prefix, _, tag), parent = tag.rpartition(":"), self._open[-1][0]
        self._take_edge_label()
        if self._is_foreign(prefix, attributes) or self._foreign_depth or parent in _OPAQUE:
            self._foreign_depth += 1
            self._in_edge_label = tag == "EdgeLabel" and self._open[-2:][0][0] == "edge"
            return
        self._open.append((tag, attributes))
        if not parent and tag != "graphml":
            self._refuse("the XML is not GraphML")
        elif tag in _UNSUPPORTED:
            self._refuse(f"{_UNSUPPORTED[tag]} are not supported")
        elif tag == "key":
            key = self._require("id")
            self._names[key] = attributes.get("attr.name", key)
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag in self._owners:
            self._start_element(tag, parent, attributes)

    def _is_foreign(self, prefix: str, attributes: dict[str, str]) -> bool:
        """Whether an element belongs to another namespace than the root."""
        own = attributes.get(f"xmlns:{prefix}" if prefix else "xmlns")
        if len(self._open) == 1:
            self._namespaces = {n[6:]: uri for n, uri in attributes.items() if n[:5] == "xmlns"}
            self._root_namespace = own
        return (own or self._namespaces.get(prefix, self._root_namespace)) != self._root_namespace

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self._directed_by_default is not None:
            self._refuse("a second or nested graph is not supported")
        self._directed_by_default = attributes.get("edgedefault") == "directed"

    def _start_element(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if parent != "graph":
            self._refuse(f"<{tag}> belongs directly within <graph>")
        if tag == "node":
            self.nodes.add(self._line, self._require("id"))
            return
        self.edges.add(self._line, self._require("source"), self._require("target"))
        default = "true" if self._directed_by_default else "false"
        self.directed |= attributes.get("directed", default) in ("true", "1")

    def _require(self, name: str) -> str:
        tag, attributes = self._open[-1]
        if name not in attributes:
            self._refuse(f"<{tag}> lacks '{name}'")
        return attributes[name]

    def _end(self, _: str) -> None:
        if self._foreign_depth:
            self._take_edge_label()
            self._foreign_depth -= 1
            return
        tag, (parent, inherited) = self._open[-1][0], self._open[-2]
        if tag == "data" and parent in self._owners:
            key = self._require("key")
            if text := "".join(self._text).strip():
                self._owners[parent].describe(self._names.get(key, key), text)
        elif tag == "default" and parent == "key":
            for kind, owner in self._owners.items():
                if inherited.get("for", "all") in (kind, "all"):
                    owner.defaults[self._names[inherited["id"]]] = "".join(self._text).strip()
        self._text.clear()
        self._open.pop()

    def _take_edge_label(self) -> None:
        """End the text so far. yEd keeps an edge's label as the first text of its own element."""
        if self._in_edge_label and (text := "".join(self._text).strip()):
            self.edges.describe("label", text)
        self._in_edge_label = False
        self._text.clear()
