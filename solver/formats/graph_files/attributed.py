"""Build a graph from nodes and edges with named attributes, as GraphML and GML hold them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import FloatArray, IntArray
from ...columns.names import is_distance, role_of, weight_candidates
from ...columns.reading import Reading
from ...errors import InputError
from ...graphs.graph import Graph
from ...limits import MAX_EDGES, check_count
from ...notes import quote, warn
from ...python_values import Place
from ..edges import Listing, graph_of_rows, with_vertex_data
from ..numbers import Numbers, looks_numeric, parse_numbers
from ..options import UNWEIGHTED, Options

_MOST_ATTRIBUTES = 1000


@dataclass
class Elements:
    """The nodes or the edges of a file.

    Attributes:
        ids: The id of each node, or the ids of both ends of each edge in turn.
        lines: Where each element starts.
        attributes: For each name, the text by element.
        defaults: The text for elements that lack an attribute.
    """

    ids: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    attributes: dict[str, dict[int, str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)

    def add(self, line: int, *ids: str) -> None:
        self.ids += ids
        self.lines.append(line)

    def describe(self, name: str, text: str) -> None:
        """Give the latest element an attribute."""
        self.attributes.setdefault(name, {})[len(self.lines) - 1] = text
        if len(self.attributes) > _MOST_ATTRIBUTES:
            raise InputError(f"{self.place(-1)}: there are more than {_MOST_ATTRIBUTES} attributes")

    @property
    def names(self) -> list[str]:
        return list(self.attributes | self.defaults)

    def column(self, name: str) -> list[str]:
        given, default = self.attributes.get(name, {}), self.defaults.get(name, "")
        return [given.get(element, default) for element in range(len(self.lines))]

    def place(self, element: int) -> str:
        return f"line {self.lines[element]}"


def attributed_graph(
    nodes: Elements, edges: Elements, labels: Sequence[Hashable], directed: bool, options: Options
) -> Graph:
    check_count(len(labels) * len(nodes.names), MAX_EDGES, "values, of attributes times vertices,")
    name = _weight_name(edges, options)
    weights = None if name is None else _weights(edges.column(name), name, edges.place)
    listing = Listing.DIRECTED if directed else Listing.UNDIRECTED
    ends = _ends(nodes, edges)
    graph = graph_of_rows(labels, ends, weights, edges.place, listing, options.mirrored)
    graph = replace(graph, coordinates=_coordinates(nodes), holds_distances=is_distance(name or ""))
    roles = {} if name is None else {"weight": (edges.names.index(name),)}
    graph = replace(graph, reading=Reading("edges", tuple(edges.names), roles))
    return with_vertex_data(graph, {name: nodes.column(name) for name in nodes.names})


def node_names(nodes: Elements, options: Options, attributes: Sequence[str]) -> list[str] | None:
    """The labels in the user's attribute, or the first of ``attributes`` that has no repeat."""
    (wanted,) = options.columns.get("label", [None])
    for attribute in attributes if wanted is None else [str(wanted)]:
        names = nodes.ids if attribute == "id" else nodes.column(attribute)
        if all(names) and len(set(names)) == len(names):
            return names
    if wanted is not None:
        raise InputError(f"the nodes do not each have their own {quote(str(wanted))}")
    return None


def _ends(nodes: Elements, edges: Elements) -> IntArray:
    numbers: dict[str, int] = {}
    for number, node in enumerate(nodes.ids):
        if numbers.setdefault(node, number) != number:
            raise InputError(f"{nodes.place(number)}: the node {quote(node)} appears twice")
    try:
        return np.array([numbers[node] for node in edges.ids], dtype=np.int64).reshape(-1, 2)
    except KeyError as error:
        place = edges.place(edges.ids.index(error.args[0]) // 2)
        raise InputError(f"{place}: there is no node {quote(error.args[0])}") from None


def _weight_name(edges: Elements, options: Options) -> str | None:
    if options.weight == UNWEIGHTED or not edges.lines:
        return None
    wanted = str(options.weight or "weight")
    found = [name for name in edges.names if name.casefold() == wanted.casefold()]
    if found:
        return wanted if wanted in found else found[0]
    if options.weight is not None:
        names = ", ".join(map(quote, edges.names)) or "none"
        raise InputError(f"no edge has the attribute {quote(wanted)}; they have {names}")
    return _likely_weight(edges, options)


def _likely_weight(edges: Elements, options: Options) -> str | None:
    first_texts = edges.defaults | {
        name: next(iter(t.values())) for name, t in edges.attributes.items()
    }
    numeric = [name for name, text in first_texts.items() if looks_numeric(text)]
    numeric = [name for name in numeric if name not in options.ignore]
    candidates = [numeric[position] for position in weight_candidates(numeric)]
    # Drawing programs have no place for a weight but the edge's label.
    labels = [name for name in numeric if role_of(name) == "label" and not candidates]
    candidates += [name for name in labels if all(map(looks_numeric, edges.column(name)))]
    if len(candidates) > 1:
        raise InputError(
            f"the attributes {quote(candidates[0])} and {quote(candidates[1])} may each hold the"
            " weights; choose with --weight NAME, or say --weight none"
        )
    if not candidates:
        if labels:
            warn(
                f"every edge weighs 1, as only some have a number in {quote(labels[0])} (--weight)"
            )
        return None
    if role_of(name := candidates[0]) != "weight":
        warn(f"the weights are taken from the attribute {quote(name)} (--weight names another)")
    return name


def _weights(cells: list[str], name: str, place: Place) -> Numbers:
    if "" in cells:
        raise InputError(f"{place(cells.index(''))}: this edge has no {quote(name)}, as others do")
    return parse_numbers(cells, place)


def _coordinates(nodes: Elements) -> FloatArray | None:
    """Where to draw the nodes. Only pictures use it, so faulty values are no reason to refuse."""
    by_role = {role_of(name): name for name in nodes.names}
    for roles in (("x", "y"), ("lon", "lat")):
        try:
            columns = [parse_numbers(nodes.column(by_role[role]), nodes.place) for role in roles]
        except (KeyError, InputError):
            continue
        return np.column_stack(columns).astype(np.float64)
    return None
