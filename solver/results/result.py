"""What ``solve`` returns, and its summary in words."""

from collections.abc import Hashable
from dataclasses import InitVar, asdict, dataclass, field, fields
from enum import StrEnum
from functools import cached_property
from html import escape
from typing import Any

import numpy as np

from ..arguments.side_constraints import Constraint
from ..arrays import IntArray, without
from ..certificate.certificate import Certificate
from ..graphs.graph import Graph
from ..notes import counted
from ..problem import Problem
from ..python_values import json_value
from ..weights.readable import percent, readable, readable_bound, shortened
from ..weights.unit import Number
from . import export
from .proofs import DualSolution, Obstacle
from .stats import Stats
from .walks import Walk, walk_summary, walks

_EDGES_IN_A_TABLE = 10
_SOLVERS = {
    "mip": "SCIP (exact=True or --exact does without it)",
    "branching": "trifree's exact branch and bound",
}


class Status(StrEnum):
    """How far a run got. "optimal" and "infeasible" are said only when proved."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a run. ``print(result)`` gives a summary.

    Attributes:
        status: "optimal", "feasible" (a solution, and a gap), "infeasible" or "unknown".
        weight: The solution's total weight, in the type of the weights given; None without one.
        bound: No solution is better than this. None if there is no solution at all.
        gap: The distance between ``weight`` and ``bound``, where both exist. None also if the
            number of edges for ``cardinality="max"`` is not proved.
        edge_ids: The chosen edges, in ascending order.
        edges: The same edges as (u, v) in the user's labels, or (u, v, key) in a MultiGraph.
        stats: The work that the run took.
        certificate: The solution, and the proof of ``proved_bound``.
        certified: Whether the checker has accepted the certificate as a proof of the status.
        reason: A sentence on what the status rests on, or why the run stopped.
        triangles: The corners of the forbidden triangles that the proof uses.
        proved_bound: The bound that the certificate proves. It is ``bound`` unless a solver is
            trusted. None without a certificate, or if that proves infeasibility.
        trusted_solver: Whose word the difference between the two is: "mip" for SCIP's, in floating
            point, or "branching" for an exact search that the certificate leaves out. Else None.
        hint: How a slow run could be made faster, or None.
        obstacle: What stands in the way of a solution, if the status is "infeasible"; else None.
        lazy_constraints: Those that ``lazy`` added, in their order.
        girth: The one that was asked for, or None.
        graph: The graph that was solved. It is an attribute, but not a field. From ``solve_many``
            it has only the chosen edges.
    """

    status: Status
    weight: Number | None
    bound: Number | None
    gap: Number | None
    edge_ids: tuple[int, ...]
    edges: tuple[tuple[Hashable, ...], ...]
    stats: Stats
    certificate: Certificate | None
    certified: bool
    reason: str
    triangles: tuple[tuple[Hashable, ...], ...]
    _graph: InitVar[Graph | None] = None
    proved_bound: Number | None = field(default=None, kw_only=True)
    trusted_solver: str | None = field(default=None, kw_only=True)
    hint: str | None = field(default=None, kw_only=True)
    lazy_constraints: tuple[Constraint, ...] = field(default=(), kw_only=True)
    obstacle: Obstacle | None = field(default=None, kw_only=True)
    girth: int | None = field(default=None, kw_only=True)
    _problem: InitVar[Problem | None] = field(default=None, kw_only=True)

    def __post_init__(self, _graph: Graph | None, _problem: Problem | None) -> None:
        vars(self).update(_graph=_graph, _problem=_problem)

    @property
    def graph(self) -> Graph:
        graph: Graph = vars(self)["_graph"]
        return graph

    @cached_property
    def duals(self) -> DualSolution | None:
        """The certificate's potentials, cuts and triangles by label; None if it has no bound."""
        if self.certificate is None or self.certificate.bound is None:
            return None
        return DualSolution(self.graph, self.certificate, vars(self).get("_problem"))

    def cycles(self) -> list[Walk]:
        """The solution's cycles, each as its vertices in order. No degree may exceed 2."""
        return walks(self.graph, self._ids)[1]

    def paths(self) -> list[Walk]:
        """The solution's paths, each as its vertices from end to end. No degree may exceed 2."""
        return walks(self.graph, self._ids)[0]

    def partners(self) -> dict[Hashable, list[Hashable]]:
        """Each vertex's neighbours in the solution, one for each of its chosen edges."""
        partners: dict[Hashable, list[Hashable]] = {label: [] for label in self.graph.labels}
        for (tail, head, *_), ends in zip(
            self.edges, self.graph.ends(self._ids).tolist(), strict=True
        ):
            partners[tail].append(head)
            if ends[0] != ends[1]:
                partners[head].append(tail)
        return partners

    def unmatched(self) -> list[Hashable]:
        """The vertices that no chosen edge touches."""
        vertices = without(np.arange(self.graph.vertex_count), self.graph.ends(self._ids).ravel())
        return [self.graph.labels[vertex] for vertex in vertices.tolist()]

    def to_pandas(self) -> Any:
        """The chosen edges as a table of "source", "target" and "weight", indexed by edge id."""
        return export.to_pandas(self.graph, self._ids)

    def to_scipy(self) -> Any:
        """The chosen edges' weights as a symmetric sparse array, in the order of ``graph.labels``.

        A weight of 0 is stored, and parallel edges add up.
        """
        return export.to_scipy(self.graph, self._ids)

    def to_networkx(self, original: Any = None) -> Any:
        """All vertices and the chosen edges, with "weight" and "id", as a NetworkX graph.

        It is a MultiGraph if the input was one or if chosen edges are parallel.

        Args:
            original: The NetworkX graph that was solved. The result is then a copy of it with the
                chosen edges only, and has its attributes in place of those two.
        """
        return export.to_networkx(self.graph, self._ids, original)

    def to_igraph(self) -> Any:
        """All vertices, with "name", and the chosen edges, with "weight" and "id", for igraph."""
        return export.to_igraph(self.graph, self._ids)

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON values."""
        special = {
            "status": self.status.value,
            "edge_ids": list(self.edge_ids),
            "stats": json_value(asdict(self.stats)),
            "certificate": None if self.certificate is None else self.certificate.to_dict(),
            "lazy_constraints": [constraint.to_dict() for constraint in self.lazy_constraints],
            "obstacle": None if self.obstacle is None else json_value(vars(self.obstacle)),
        }
        names = [field.name for field in fields(self)]
        return {x: special[x] if x in special else json_value(getattr(self, x)) for x in names}

    def __repr__(self) -> str:
        return (
            f"<trifree.Result: {self.status}, weight {self.weight}, bound {self.bound}, "
            f"{len(self.edge_ids)} edges>"
        )

    def __str__(self) -> str:
        return "\n".join(f"{name:<10} {text}" for name, text in _rows(self).items())

    def _repr_html_(self) -> str:
        rows = _rows(self)
        if self.edges:
            shown = [f"{u} - {v}" for u, v, *_ in self.edges[:_EDGES_IN_A_TABLE]]
            more = len(self.edges) - len(shown)
            rows["edges"] = ", ".join(shown) + (f" and {more:,} more" if more else "")
        cells = (
            f'<tr><th>{name}</th><td style="text-align: left">{escape(text)}</td></tr>'
            for name, text in rows.items()
        )
        # The classes keep MathJax from reading a label's dollar signs as mathematics.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'

    @property
    def _ids(self) -> IntArray:
        return np.array(self.edge_ids, dtype=np.int64)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. ``result`` holds the best solution and bound so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def weight_text(result: Result) -> str:
    assert result.weight is not None
    if result.bound == result.weight:
        return str(result.weight)  # It is a bound too, so it keeps every digit.
    return shortened(result.weight) if result.graph.unit.rounded else readable(result.weight)


def bound_text(result: Result, bound: Number) -> str:
    is_upper = None if result.certificate is None else result.certificate.maximize
    return readable_bound(bound, result.weight, is_upper)


def _rows(result: Result) -> dict[str, str]:
    rows = {"status": str(result.status)}
    if result.girth is not None:
        rows["girth"] = f"at least {result.girth}"
    if result.weight is not None:
        rows["weight"] = f"{weight_text(result)} ({counted(len(result.edge_ids), 'edge')})"
    if result.bound is not None:
        rows["bound"] = bound_text(result, result.bound) + _gap_note(result)
    if result.trusted_solver is not None:
        proved = result.proved_bound
        text = "no bound" if proved is None else bound_text(result, proved)
        rows["proved"] = f"{text}; the rest is the word of {_SOLVERS[result.trusted_solver]}"
    rows["certified"] = f"{'yes' if result.certified else 'no'}: {result.reason}"
    rows |= walk_summary(result.graph, result._ids)
    rows["time"] = f"{sum(result.stats.seconds.values()):.2f} s"
    if result.hint is not None:
        rows["hint"] = result.hint
    return rows


def _gap_note(result: Result) -> str:
    if not (gap := result.gap):
        return ""
    if result.status == "optimal":
        return f" (gap {float(gap):.2g}, from rounding)"
    size = readable(float(f"{gap:.4g}")) if isinstance(gap, float) else str(gap)
    return f" (gap {size}, {percent(gap, result.weight)})" if result.weight else f" (gap {size})"
