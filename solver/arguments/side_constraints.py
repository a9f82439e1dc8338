"""Read ``constraints``, and what ``lazy`` returns."""

import math
from collections.abc import Hashable, Iterator, Mapping, Set
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from ..arrays import IntArray, distinct, first_true, groups_by_label
from ..conversion.sparse import distinct_entries
from ..errors import InputError, relaying
from ..graphs.copies import EdgeIndex
from ..graphs.graph import Graph
from ..limits import MAX_FORMULATED_EDGES
from ..python_values import Column, as_column, as_list, is_from, json_value, row_length, shown
from ..side_constraints import SideConstraints
from ..side_rows import SideRows
from ..weights.scaling import exact_multiples_of, exact_number
from ..weights.unit import Number
from .edges import edge_ids_of

_MIRRORED_ROWS_DIFFER = ", whose two mirrored rows count as one edge; make them agree, or drop one"


@dataclass(frozen=True)
class Constraint:
    """Limits on a sum over the chosen edges, for the ``constraints`` and ``lazy`` of ``solve``.

    Attributes:
        terms: What each edge adds. The name of an edge attribute or column; a list of edges as
            for ``required_edges``, of which each counts 1; or a mapping from such edges to numbers.
        lower, upper: The limits. At least one is needed.
        name: What messages call it, in place of its position in the list.
    """

    terms: Any
    lower: Number | None = None
    upper: Number | None = None
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        # A generator would be used up by the first reading, and a list may change after the call.
        if isinstance(self.terms, Iterator):
            object.__setattr__(self, "terms", list(self.terms))
        elif isinstance(self.terms, list | set | dict | np.ndarray):
            object.__setattr__(self, "terms", self.terms.copy())

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON values. A mapping becomes its keys, and a list of "coefficients"."""
        terms = self.terms
        fields = vars(self) | {"terms": terms if isinstance(terms, str) else list(terms)}
        if _has_coefficients(terms):
            fields["coefficients"] = list(terms.values())
        return dict(json_value(fields))


def _has_coefficients(terms: object) -> TypeGuard[Mapping[Any, Any]]:
    return isinstance(terms, Mapping) and not isinstance(terms, Set)  # NetworkX's views are both.


def read_side_rows(graph: Graph, source: object, constraints: Any, lazy: Any) -> SideRows | None:
    """None if there is neither. ``source`` is the graph as the user gave it, with its columns."""
    if lazy is not None and not callable(lazy):
        raise InputError(f"lazy must be a function of a candidate's edges, not {shown(lazy)}")
    if not (stated := _listed(constraints, "constraints")) and lazy is None:
        return None
    if graph.edge_count > MAX_FORMULATED_EDGES:
        raise InputError(
            f"the graph has {graph.edge_count:,} edges, too many for constraints: the limit is "
            f"{MAX_FORMULATED_EDGES:,}; pass only the edges that matter"
        )
    reader = _Reader(graph, source, lazy)
    read = [reader.read(given, f"constraints[{place}]") for place, given in enumerate(stated)]
    return SideRows(
        graph.edge_count, SideConstraints.joined(read), None if lazy is None else reader.ask_lazy
    )


def _is_linear(value: object) -> bool:
    return is_from(value, "scipy.optimize", "LinearConstraint")


def _listed(constraints: object, what: str) -> list[Any]:
    if isinstance(constraints, Constraint) or _is_linear(constraints):
        return [constraints]
    return (
        [] if constraints is None else list(as_column(constraints, what, "a list of constraints"))
    )


class _Reader:
    def __init__(self, graph: Graph, source: Any, lazy: Any) -> None:
        self._graph, self._index, self._source, self._lazy = graph, EdgeIndex(graph), source, lazy

    def ask_lazy(self, edge_ids: IntArray) -> Iterator[tuple[SideConstraints, Constraint]]:
        edges = self._graph.named_edges(edge_ids)
        answer = relaying(lambda: _listed(self._lazy(edges), "what lazy returns"))()
        for position, given in enumerate(answer):
            place = f"lazy(edges)[{position}]"
            read = self.read(given, place)
            if isinstance(given, Constraint):
                yield read, given
            else:  # A result lists them one by one.
                for name, row in zip(read.names, _rows_of(given), strict=True):
                    yield self.read(row, name), row

    def read(self, given: Any, place: str) -> SideConstraints:
        if _is_linear(given):
            return self._linear(given, place)
        if not isinstance(given, Constraint):
            raise InputError(
                f"{place} must be a trifree.Constraint or a scipy.optimize.LinearConstraint, "
                f"not {shown(given)}"
            )
        name = place if given.name is None else f"constraint {shown(given.name)}"
        if given.lower is None and given.upper is None:
            raise InputError(f"{name} has no limit: give it lower, upper or both")
        edge_ids, values = self._terms(given.terms, name)
        sums, step = self._exactly([name], 0 * edge_ids, edge_ids, values)
        limits = np.array([_limits(given.lower, given.upper, step, name)], object)
        return SideConstraints([name], *sums, np.full(1, step), limits)

    def _linear(self, given: Any, place: str) -> SideConstraints:
        if given.A.shape[1:] != (count := self._graph.edge_count,):
            raise InputError(
                f"{place} has {given.A.shape[-1]} columns, but the graph has {count} edge ids"
            )
        height = len(given.lb)
        names = [f"row {row} of {place}" for row in range(height)] if height != 1 else [place]
        sums, step = self._exactly(names, *_entries(given.A))
        pairs = list(zip(given.lb.tolist(), given.ub.tolist(), strict=True))
        exact: dict[object, Any] = {}
        for name, pair in zip(names, pairs, strict=True):
            exact[pair] = exact.get(pair) or _limits(*pair, step, name)
        limits = np.array([exact[pair] for pair in pairs], object).reshape(-1, 2)
        return SideConstraints(names, *sums, np.full(height, step), limits)

    def _terms(self, terms: Any, name: str) -> tuple[IntArray, Column]:
        count, what = self._graph.edge_count, f"{name}: terms"
        if isinstance(terms, str):
            return np.arange(count), self._column(terms, name)
        if _has_coefficients(terms):
            return edge_ids_of(self._index, list(terms), what), list(terms.values())
        is_numbers = is_from(terms, "pandas", "Series") and terms.dtype.kind in "biuf"
        if not is_numbers and isinstance(terms, list | tuple | np.ndarray) and len(terms) == count:
            is_numbers = not any(map(row_length, terms)) and set(terms) != set(range(count))
        if is_numbers:
            raise InputError(
                f"{what} look like coefficients, not edges: for those use a mapping, such as "
                "dict(enumerate(values)); give edge ids as a list, each once"
            )
        edge_ids = distinct(edge_ids_of(self._index, terms, what))
        return edge_ids, np.ones(len(edge_ids), np.int64)

    def _column(self, key: Hashable, name: str) -> Column:
        source = self._source
        values: Column | None = None
        if is_from(source, "networkx", "Graph"):
            values = [row[-1] for row in source.edges(data=key)]
        elif is_from(source, "igraph", "Graph"):
            values = source.es[key] if key in source.es.attributes() else [None] * source.ecount()
        elif not is_from(source, "pandas", "DataFrame"):
            raise InputError(
                f"{name}: {shown(key)} names no column, as only NetworkX graphs, igraph graphs and "
                "pandas tables have any; give a mapping from edges to numbers"
            )
        elif list(source.columns).count(key) == 1:
            values = as_column(source[key], name, "a column")
        if values is None or (len(values) and all(value is None for value in values)):
            raise InputError(f"{name}: the edges have no single attribute or column {shown(key)}")
        return values

    def _exactly(
        self, names: list[str], rows: IntArray, edge_ids: IntArray, values: Column
    ) -> tuple[tuple[IntArray, IntArray, NDArray[Any]], Fraction]:
        """A matrix's entries as the lengths, edges and multiples of its rows, and their step."""
        multiples, step = exact_multiples_of(
            _counting_truths(values), lambda i: f"{names[rows[i]]}, {self._named(edge_ids[i])}"
        )
        merged_into = self._graph.merged_into
        edge_ids = edge_ids if merged_into is None else merged_into[edge_ids]
        order = np.argsort(rows * self._graph.edge_count + edge_ids, kind="stable")
        rows, edge_ids, multiples = rows[order], edge_ids[order], multiples[order]
        again = 1 + np.flatnonzero((np.diff(rows) == 0) & (np.diff(edge_ids) == 0))
        has_mirror = np.zeros(len(again), bool)
        if merged_into is not None and len(again):
            has_mirror = np.bincount(merged_into)[edge_ids[again]] > 1
        agrees = has_mirror & (multiples[again] == multiples[again - 1])
        if (bad := first_true(~agrees)) is not None:
            edge = self._named(edge_ids[again[bad]]) + _MIRRORED_ROWS_DIFFER * bool(has_mirror[bad])
            raise InputError(f"{names[rows[again[bad]]]} has two coefficients for {edge}")
        multiples[again] = 0
        kept = np.flatnonzero(multiples)
        lengths = np.bincount(rows[kept], minlength=len(names))
        return (lengths, edge_ids[kept], multiples[kept]), step

    def _named(self, edge: int) -> str:
        return f"edge {edge} {shown(self._graph.named_edges(np.array([edge]))[0])}"


def _entries(matrix: Any) -> tuple[IntArray, IntArray, NDArray[Any]]:
    """The rows, columns and values. Here True counts 1, each time that it is repeated."""
    from scipy.sparse import coo_array

    entries: Any = coo_array(matrix)
    entries.data = _counting_truths(entries.data)
    cells, values = distinct_entries(entries)
    rows, columns = cells[values != 0].T
    return rows, columns, values[values != 0]


def _rows_of(given: Any) -> Iterator[Constraint]:
    rows, edge_ids, values = _entries(given.A)
    for own, *limits in zip(groups_by_label(rows, len(given.lb)), given.lb, given.ub, strict=True):
        terms = dict(zip(edge_ids[own].tolist(), values[own], strict=True))
        # One limit is needed, even if it is infinite.
        lower = None if limits[0] == -math.inf and limits[1] < math.inf else limits[0]
        yield Constraint(terms, lower, None if limits[1] == math.inf else limits[1])


def _counting_truths(values: Column) -> Column:
    if isinstance(values, np.ndarray) and values.dtype != object:
        return values.astype(np.int64) if values.dtype == bool else values
    return [
        int(value) if isinstance(value, bool | np.bool_) else value for value in as_list(values)
    ]


def _limits(lower: Any, upper: Any, step: Fraction, name: str) -> tuple[Fraction | float, ...]:
    """In steps."""

    def exactly(value: object, none: float, noun: str) -> Fraction | float:
        if value is None or (isinstance(value, float | np.floating) and value == none):
            return none
        return exact_number(value, lambda: name, noun) / step

    limits = exactly(lower, -math.inf, "lower limit"), exactly(upper, math.inf, "upper limit")
    if limits[0] > limits[1]:
        raise InputError(f"{name}: lower, {lower}, is above upper, {upper}")
    return limits
