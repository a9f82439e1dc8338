"""Read a proof that is passed to ``verify``, and compare a result with its own certificate."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from trifree.reductions.patterns import corners

from ..arrays import IntArray, distinct
from ..errors import CertificateError
from ..graphs.copies import EdgeIndex
from ..graphs.graph import Graph
from ..problem import Problem
from ..python_values import json_value, shown
from ..weights.unit import Number
from .certificate import Certificate
from .checker import require
from .fields import Document, read_json

ACCEPTED = "the checker accepted the proof"

_CHECKED_ELSEWHERE = ("status", "certified", "certificate", "weight", "edge_ids", "edges")
_ABOUT_THE_RUN = ("reason", "hint", "stats", "lazy_constraints")


def open_proof(proof: Any) -> tuple[Certificate, Document]:
    """A certificate with every type checked, and the result around it, which may be empty.

    An object is trusted no more than a file, so it too is read from its JSON values.
    """
    if isinstance(proof, str | os.PathLike):
        proof = read_json(proof)
    elif hasattr(proof, "to_dict"):
        try:
            proof = proof.to_dict()
        except (AttributeError, TypeError) as error:
            raise CertificateError(
                f"a field of the certificate has a wrong type: {error}"
            ) from None
    document = dict(proof) if isinstance(proof, Mapping) else {}
    return Certificate.from_dict(document), {} if "format" in document else document


def check_same_solution(
    result: Document, graph: Graph, solution: IntArray | None, weight: Number | None
) -> None:
    """Raise unless the result's weight, edge ids and edges are those of the proof."""
    stated, proved = result.get("weight", json_value(weight)), json_value(weight)
    require(
        stated == proved and not isinstance(stated, bool),
        f"the result's weight is {shown(stated)}, but that of its proof is {proved}",
    )
    ids = [] if solution is None else sorted(solution.tolist())
    listed = result.get("edge_ids", ids)
    require(
        isinstance(listed, list | tuple)
        and set(map(type, listed)) <= {int}
        and sorted(listed) == ids,
        "the result's edge_ids are not the solution in its proof",
    )
    if "edges" not in result:
        return
    edges = result["edges"]
    require(
        isinstance(edges, list | tuple) and len(edges) == len(ids),
        f"the result's edges are not the {len(ids)} of its proof",
    )
    named = graph.named_edges(np.array(listed, dtype=np.int64))
    for edge_id, edge, (u, v, *key) in zip(listed, edges, named, strict=True):
        if not (_names(edge, (u, v, *key)) or _names(edge, (v, u, *key))):
            raise CertificateError(
                f"the result's edges hold {shown(edge)}, but edge {edge_id} is {shown((u, v))}"
            )


def _names(written: object, label: object) -> bool:
    """Whether a JSON value stands for a label, or for a tuple of them."""
    if isinstance(label, tuple):
        if not isinstance(written, list | tuple) or len(written) != len(label):
            return False
        return all(map(_names, written, label))
    value = json_value(label)
    if isinstance(label, frozenset) or type(label).__repr__ is object.__repr__:
        return isinstance(written, str)  # Its text differs from one process to the next.
    # A table's labels are text, where the same rows in Python had numbers.
    return written == value or str(written) == str(value)


def unproved_claims(
    result: Document, problem: Problem, certificate: Certificate, claim: str, bound: Number | None
) -> Iterator[str]:
    """What the result states beyond the claim and the bound that its proof shows."""
    has_solution, proved = certificate.solution is not None, json_value(bound)

    def follows(stated: Any) -> bool:
        if proved is None or not _is_number(stated):
            return stated is proved
        return bool(stated >= proved if problem.maximize else stated <= proved)

    status = result.get("status", claim)
    if status not in (claim, "unknown", "feasible" if has_solution else "unknown"):
        yield f"the result's status {shown(status)}"
    elif claim == "bound" and result.get("certified"):
        yield "the result's word that it is certified"
    elif claim == "bound" and str(result.get("reason")).startswith(ACCEPTED):
        yield f"the result's reason, that {ACCEPTED}"
    checks: dict[str, Callable[[Any], bool]] = {
        "bound": follows,
        "gap": lambda gap: (
            gap is None or _is_gap(gap, result.get("bound", proved), problem, certificate)
        ),
        "proved_bound": lambda stated: stated is None or follows(stated),
        "trusted_solver": lambda solver: solver is None,
        "triangles": lambda triangles: _are_used(triangles, problem, certificate),
        "girth": lambda girth: girth == problem.stated_girth,
        "obstacle": lambda stated: (
            stated is None or (claim == "infeasible" and _is_obstacle(stated, problem, certificate))
        ),
    }
    for name, stated in result.items():
        if name not in _CHECKED_ELSEWHERE + _ABOUT_THE_RUN and not (
            name in checks and checks[name](stated)
        ):
            yield f"the result's {name if name in checks else shown(name)} {shown(stated)}"


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and value == value


def _is_gap(gap: Any, bound: Any, problem: Problem, certificate: Certificate) -> bool:
    """Whether it is the distance between the weight and the bound, up to their rounding in JSON."""
    if certificate.solution is None or not (_is_number(gap) and _is_number(bound)):
        return False
    weight = json_value(problem.graph.total(certificate.solution))
    try:
        noise = 0 if isinstance(weight, int) else 4 * math.ulp(max(abs(weight), abs(bound)))
        error = Fraction(gap) - abs(Fraction(weight) - Fraction(bound))
    except OverflowError:
        return False
    return abs(error) <= noise and (gap != 0 or weight == bound)


def _are_used(triangles: Any, problem: Problem, certificate: Certificate) -> bool:
    """Whether they are the duals' triangles; or forbidden ones, as steps may meet any of those."""
    graph = problem.graph
    if not isinstance(triangles, list | tuple) or not triangles:
        return triangles in ([], ())
    try:
        rows = np.sort(np.reshape(_vertices(graph, triangles), (len(triangles), 3)), axis=1)
    except (KeyError, TypeError, ValueError):
        return False
    if (known := problem.triangles if certificate.steps else certificate.duals.triangles) is None:
        following = np.roll(rows, -1, axis=1)
        return bool(
            (rows != following).all() and EdgeIndex(graph).copies(rows, following).counts.all()
        )
    allowed = np.sort(corners(graph.ends(known)), axis=1)
    return set(map(tuple, rows.tolist())) <= set(map(tuple, allowed.tolist()))


def _is_obstacle(stated: Any, problem: Problem, certificate: Certificate) -> bool:
    """Whether its barrier cuts off its parts, and it blames only what the problem has."""
    graph, names = problem.graph, [] if problem.side is None else problem.side.constraints.names
    try:
        barrier, *parts = _vertices(graph, [stated["barrier"], *stated["parts"]])
        _vertices(graph, stated.get("sets", ()))
        # The constraints from ``lazy`` have come back under other names.
        strangers = set(stated["constraints"]) - set(names)
        is_named = all(names and "lazy(edges)[" in name for name in strangers)
        if not (is_named and _are_used(stated["triangles"], problem, certificate)):
            return False
    except (KeyError, TypeError):
        return False
    members = np.array([vertex for part in parts for vertex in part] + barrier, np.int64)
    if not (all(parts) and len(distinct(members)) == len(members)):
        return False
    part_of = np.zeros(graph.vertex_count, np.int64)
    part_of[members] = np.repeat([*range(1, len(parts) + 1), -1], [*map(len, parts), len(barrier)])
    # An edge between two of these sets has an end outside the largest.
    largest = np.bincount(part_of[part_of >= 0], minlength=1).argmax()
    is_searched = (part_of >= 0) & (part_of != largest)
    ends = (part_of[graph.ends(edge_ids)] for edge_ids in problem.edges_at(is_searched))
    return all(((x[:, 0] == x[:, 1]) | (x.min(axis=1) < 0)).all() for x in ends)


def _vertices(graph: Graph, groups: Any) -> list[list[int]]:
    """The vertices that lists of JSON values name. A table's labels may have been numbers."""
    values = list(map(json_value, graph.labels))
    loose, strict = ({spell(x): v for v, x in enumerate(values)} for spell in (str, repr))

    def vertex(value: object) -> int:
        return strict[repr(value)] if repr(value) in strict else loose[str(value)]

    return [[vertex(json_value(label)) for label in group] for group in groups]
