"""Read ``constraints``, and what ``lazy`` returns."""

import math
from collections.abc import Hashable, Iterator, Mapping, Set
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from typing import Any, TypeGuard

import numpy as np

from ..arrays import IntArray, distinct, first_true
from ..errors import InputError
from ..graphs.copies import EdgeIndex
from ..graphs.graph import Graph
from ..limits import MAX_FORMULATED_EDGES
from ..python_values import Column, as_column, as_list, is_from, json_value, row_length, shown
from ..side_constraints import SideConstraint, SideRows
from ..weights.scaling import exact_multiples_of, exact_number
from ..weights.unit import Number
from .edges import edge_ids_in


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
    read = reader.read(stated, "constraints", keep=False)
    return SideRows(graph.edge_count, read, None if lazy is None else reader.ask_lazy)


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

    def ask_lazy(self, edge_ids: IntArray) -> Iterator[SideConstraint]:
        answer = self._lazy(self._graph.named_edges(edge_ids))
        return self.read(_listed(answer, "what lazy returns"), "lazy(edges)", keep=True)

    def read(self, constraints: list[Any], what: str, *, keep: bool) -> Iterator[SideConstraint]:
        """Only what has to be listed in the result is kept: a worker may not know its classes."""
        for position, given in enumerate(constraints):
            place = f"{what}[{position}]"
            if _is_linear(given):
                yield from self._linear(given, place, keep)
            elif isinstance(given, Constraint):
                name = place if given.name is None else f"constraint {shown(given.name)}"
                if given.lower is None and given.upper is None:
                    raise InputError(f"{name} has no limit: give it lower, upper or both")
                yield self._exactly(
                    name,
                    *self._terms(given.terms, name),
                    given if keep else replace(given, terms=None),
                )
            else:
                raise InputError(
                    f"{place} must be a trifree.Constraint or a scipy.optimize.LinearConstraint, "
                    f"not {shown(given)}"
                )

    def _linear(self, given: Any, place: str, keep: bool) -> Iterator[SideConstraint]:
        from scipy.sparse import csr_array

        matrix, count = csr_array(given.A, copy=True), self._graph.edge_count
        if matrix.shape[1:] != (count,):
            raise InputError(
                f"{place} has {matrix.shape[-1]} columns, but the graph has {count} edge ids"
            )
        matrix.sum_duplicates()
        for row, (lower, upper) in enumerate(zip(given.lb, given.ub, strict=True)):
            entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
            edge_ids, values = matrix.indices[entries].astype(np.int64), matrix.data[entries]
            terms = dict(zip(edge_ids.tolist(), values, strict=True)) if keep else None
            limits = None if lower == -math.inf else lower, None if upper == math.inf else upper
            name = f"row {row} of {place}" if len(given.lb) > 1 else place
            yield self._exactly(name, edge_ids, values, Constraint(terms, *limits))

    def _terms(self, terms: Any, name: str) -> tuple[IntArray, Column]:
        count, what = self._graph.edge_count, f"{name}: terms"
        if isinstance(terms, str):
            return np.arange(count), self._column(terms, name)
        if _has_coefficients(terms):
            edge_ids = edge_ids_in(self._index, list(terms), what)
            if (twice := first_true(np.diff(ordered := np.sort(edge_ids)) == 0)) is not None:
                raise InputError(f"{name} has two coefficients for {self._named(ordered[twice])}")
            return edge_ids, list(terms.values())
        is_numbers = is_from(terms, "pandas", "Series") and terms.dtype.kind in "biuf"
        if not is_numbers and isinstance(terms, list | tuple | np.ndarray) and len(terms) == count:
            is_numbers = not any(map(row_length, terms)) and set(terms) != set(range(count))
        if is_numbers:
            raise InputError(
                f"{what} look like coefficients, not edges: for those use a mapping, such as "
                "dict(enumerate(values)); give edge ids as a list, each once"
            )
        edge_ids = distinct(edge_ids_in(self._index, terms, what))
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
        self, name: str, edge_ids: IntArray, values: Column, given: Constraint
    ) -> SideConstraint:
        multiples, step = exact_multiples_of(
            _counting_truths(values), lambda index: f"{name}, {self._named(edge_ids[index])}"
        )
        lower, upper = _limit(given.lower, -math.inf, name), _limit(given.upper, math.inf, name)
        if lower > upper:
            raise InputError(f"{name}: lower, {given.lower}, is above upper, {given.upper}")
        kept = np.flatnonzero(multiples)
        kept = kept[np.argsort(edge_ids[kept])]
        lower, upper = (x if isinstance(x, float) else x / step for x in (lower, upper))
        return SideConstraint(name, edge_ids[kept], multiples[kept], step, lower, upper, given)

    def _named(self, edge: int) -> str:
        return f"edge {edge} {shown(self._graph.named_edges(np.array([edge]))[0])}"


def _counting_truths(values: Column) -> Column:
    if isinstance(values, np.ndarray) and values.dtype != object:
        return values.astype(np.int64) if values.dtype == bool else values
    return [
        int(value) if isinstance(value, bool | np.bool_) else value for value in as_list(values)
    ]


def _limit(value: object, none: float, name: str) -> Fraction | float:
    if value is None or (isinstance(value, float | np.floating) and value == none):
        return none
    return exact_number(value, lambda: name, "lower limit" if none < 0 else "upper limit")
