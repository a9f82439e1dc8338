"""Read a proof that is passed to ``verify``, and compare a result with its own certificate."""

import os
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import IntArray
from ..errors import CertificateError
from ..graphs.graph import Graph
from ..graphs.inputs import json_value, shown
from ..graphs.unit import Number
from .certificate import Certificate
from .checker import require
from .fields import Document, read_json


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
    result: Document, claim: str, has_solution: bool, bound: Number | None, maximize: bool
) -> Iterator[str]:
    """What the result states beyond the claim and the bound that its proof shows."""
    status = result.get("status", claim)
    if status not in (claim, "unknown", "feasible" if has_solution else "unknown"):
        yield f"the result's status {shown(status)}"
    elif claim == "bound" and result.get("certified"):
        yield "the result's word that it is certified"
    if bound is None or "bound" not in result:
        return
    stated, proved = result["bound"], json_value(bound)
    if not (isinstance(stated, Real) and (stated >= proved if maximize else stated <= proved)):
        yield f"the result's bound {shown(stated)}"
    elif result.get("gap") == 0 and claim == "bound" and result.get("weight") != proved:
        yield "the result's gap 0"
