"""The JSON form of duals, and of the steps of a proof."""

import math
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..errors import CertificateError
from ..limits import MAX_EDGES
from ..set_rows import SetRows
from . import fields
from .duals import CutFamily, Duals
from .fields import Document
from .proof import MAX_EMPTY_FAMILIES, MAX_FAMILIES, MAX_STEPS, Branch, Proof, Split, Step

_MOVES = ("bound", "ray", "branch", "split")


def proof_document(proof: Proof) -> Document:
    steps = [_step_document(step) for step in proof.steps]
    if steps and isinstance(first := proof.steps[0], Split) and first.duals is proof.duals:
        steps[0] = _step_document(replace(first, duals=None))
    return _duals_document(proof.duals) | ({"steps": steps} if steps else {})


def read_proof(document: object, version: int, *, infeasible: bool = False) -> Proof:
    """Without any steps, the duals of an infeasibility are a ray."""
    document = _as_object(document, "a proof within the certificate")
    listed = fields.value(document, "steps", list) if version > 1 and "steps" in document else []
    if len(listed) > MAX_STEPS:
        raise CertificateError(f"the proof has more steps than the limit of {MAX_STEPS:,}")
    duals, steps = _duals(document, ray=infeasible and not listed), []
    for number, step in enumerate(listed):
        try:
            steps.append(_step(_as_object(step, "it"), None if number else duals))
        except CertificateError as error:
            raise CertificateError(f"step {number}: {error}") from None
    proof = Proof(duals, tuple(steps))
    if version < 4 and proof.has_sets:
        raise CertificateError(f"the certificate has version {version}, but 'sets' need version 4")
    return proof


def _step_document(step: Step) -> Document:
    if isinstance(step, Duals):
        return {"move": "ray" if step.ray else "bound", **_duals_document(step)}
    if isinstance(step, Branch):
        return {"move": "branch", "edge": step.edge}
    parts = [
        {"components": names.tolist(), "bound": None if bound == math.inf else bound}
        for names, bound in zip(step.parts, step.bounds, strict=True)
    ]
    duals = {} if step.duals is None else _duals_document(step.duals)
    return {"move": "split", "ceiling": step.ceiling, "parts": parts, **duals}


def _step(document: Document, default_duals: Duals | None) -> Step:
    if (move := fields.value(document, "move", str)) not in _MOVES:
        raise CertificateError(f"the move {move[:20]!r} is not one of {', '.join(_MOVES)}")
    if move == "branch":
        return Branch(fields.value(document, "edge", int))
    if move != "split":
        return _duals(document, ray=move == "ray")
    duals = None
    if (ceiling := fields.optional_integer(document, "ceiling")) is not None:
        duals = default_duals if default_duals and "scale" not in document else _duals(document)
    parts = [_as_object(part, "a part") for part in fields.value(document, "parts", list)]
    bounds = (fields.optional_integer(part, "bound") for part in parts)
    return Split(
        duals,
        ceiling,
        tuple(fields.indices(part, "components") for part in parts),
        tuple(math.inf if bound is None else bound for bound in bounds),
    )


def _duals_document(duals: Duals) -> Document:
    sets = {
        "sets": [edges.tolist() for edges in duals.sets.lists()],
        "set_multipliers": duals.set_multipliers.tolist(),
    }
    return {
        "scale": duals.scale,
        "potentials": duals.potentials.tolist(),
        "triangles": duals.triangles.tolist(),
        "shares": duals.shares.tolist(),
        "families": [
            {name: values.tolist() for name, values in vars(family).items()}
            for family in duals.families
        ],
        **(sets if any(sets.values()) else {}),
        **({"sink_potential": duals.sink_potential} if duals.sink_potential else {}),
        **({"side_multipliers": side} if any(side := duals.side_multipliers.tolist()) else {}),
    }


def _duals(document: Document, ray: bool = False) -> Duals:
    scale = fields.value(document, "scale", int)
    potentials = fields.integers(document, "potentials")
    optional: Document = {"sets": [], "set_multipliers": [], "side_multipliers": []} | document
    return Duals(
        scale=scale,
        potentials=potentials,
        families=_families(fields.value(document, "families", list), len(potentials)),
        triangles=fields.indices(document, "triangles", columns=3),
        shares=fields.integers(document, "shares", columns=3),
        sets=_sets(fields.value(optional, "sets", list)),
        set_multipliers=fields.integers(optional, "set_multipliers"),
        sink_potential=fields.optional_integer(document, "sink_potential") or 0,
        side_multipliers=fields.integers(optional, "side_multipliers"),
        ray=ray,
    )


def _sets(rows: list[Any]) -> SetRows:
    if any(type(row) is not list for row in rows):
        raise CertificateError("the certificate's 'sets' must hold lists of edge ids")
    edges = fields.indices({"sets": list(chain.from_iterable(rows))}, "sets")
    return SetRows(edges, np.array(list(map(len, rows)), np.int64))


def _families(entries: list[object], vertex_count: int) -> tuple[CutFamily, ...]:
    """Each takes a few bytes to write, and a pass over all vertices to check."""
    empty = sum(isinstance(entry, dict) and not entry.get("ranges") for entry in entries)
    most = min(MAX_FAMILIES, MAX_EDGES // max(vertex_count, 1))
    if empty > MAX_EMPTY_FAMILIES or len(entries) > most:
        raise CertificateError(
            f"{len(entries):,} families, of which {empty:,} are empty, are too many: the limits are"
            f" {most:,} and {MAX_EMPTY_FAMILIES}"
        )
    return tuple(map(_family, entries))


def _family(entry: object) -> CutFamily:
    document = _as_object(entry, "an entry of 'families'")
    return CutFamily(
        vertices=fields.indices(document, "vertices"),
        ranges=fields.indices(document, "ranges", columns=2),
        multipliers=fields.integers(document, "multipliers"),
        reference=fields.indices(document, "reference"),
        flips=fields.indices(document, "flips", columns=2),
        triangles=fields.indices(document, "triangles"),
    )


def _as_object(value: object, name: str) -> Document:
    if not isinstance(value, dict):
        raise CertificateError(f"{name} is not an object")
    return value
