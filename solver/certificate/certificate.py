"""A claim about a problem with the proof of it, and its JSON form."""

import json
import os
from dataclasses import dataclass
from typing import Any

from ..arrays import IntArray
from ..atomic import write_atomically
from ..errors import CertificateError
from . import fields
from .duals import Duals
from .proof import Proof, Step
from .proof_json import proof_document, read_proof

FORMAT = "trifree-certificate"
VERSION = 4
_SUBJECT = {"vertex_count": int, "edge_count": int, "factor": bool, "maximize": bool, "step": str}
_FLAGS = ("capped", "min_degree", "forbidden_edges")
_PROOFS = ("counting", "remainder")
_CLAIMS = ("optimal", "bound", "infeasible")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Certificate:
    """What ``verify`` checks. Its stable form is ``to_dict()``; docs/certificates.md has it.

    Attributes:
        claim: "optimal", "infeasible", or "bound" when a gap is left.
        vertex_count, edge_count, factor, maximize: The problem that the claim is about.
        step: The weight that a cost of 1 stands for, as a fraction in text.
        solution: Edge ids, if there is a solution.
        weight: The solution's weight, in steps.
        bound: No solution is better than this many steps. None if there is no solution at all.
        duals: The proof of the bound, or the best that duals alone can do if there are steps.
        steps: The fixing, splitting and branching that prove the bound, if it needs any.
        capped: Whether weights are capped and rounded anew, as in ``weights/capping.py``.
        min_degree, forbidden_edges: Whether the problem has degree ranges, and excluded edges.
        cardinality: The problem's: None, a number, or "max".
        counting: For "max", the proof that no solution has more edges than this one. With it
            the bound is for solutions of that many edges, and without it for all.
        remainder: The proof that capping has raised no solution's cost, if that needs one.
        constraint_count: The number of side constraints, those of ``lazy`` included.
        girth: The problem's, if it forbids more than triangles; else 0.
    """

    claim: str
    vertex_count: int
    edge_count: int
    factor: bool
    maximize: bool
    step: str
    solution: IntArray | None
    weight: int | None
    bound: int | None
    duals: Duals
    steps: tuple[Step, ...] = ()
    capped: bool = False
    min_degree: bool = False
    forbidden_edges: bool = False
    cardinality: int | str | None = None
    counting: Proof | None = None
    remainder: Proof | None = None
    constraint_count: int = 0
    girth: int = 0

    @property
    def proof(self) -> Proof:
        return Proof(self.duals, self.steps)

    def to_dict(self) -> dict[str, Any]:
        """The certificate as JSON values, in the earliest version that can hold it."""
        document = {
            "format": FORMAT,
            "version": 1,
            "claim": self.claim,
            **{name: getattr(self, name) for name in _SUBJECT},
            "solution": None if self.solution is None else self.solution.tolist(),
            "weight": self.weight,
            "bound": self.bound,
            **proof_document(self.proof),
        }
        additions = {name: getattr(self, name) for name in (*_FLAGS, "cardinality")}
        proofs = {name: getattr(self, name) for name in _PROOFS}
        has_sets = any(proof and proof.has_sets for proof in (self.proof, *proofs.values()))
        version = 4 if has_sets or self.girth else 3 if self.constraint_count else 2
        if version == 2 and self.cardinality is None and not any((self.steps, *additions.values())):
            return document
        additions |= {name: proof and proof_document(proof) for name, proof in proofs.items()}
        if version > 2:
            additions["constraint_count"] = self.constraint_count
        additions |= {"girth": self.girth} if self.girth else {}
        return document | {"version": version} | additions

    @classmethod
    def from_dict(cls, document: object) -> "Certificate":
        """Read JSON values: a certificate, or a result that holds one."""
        if isinstance(document, dict) and "format" not in document:
            document = document.get("certificate")
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise CertificateError("this is not a trifree certificate")
        if (version := fields.value(document, "version", int)) not in range(1, VERSION + 1):
            raise CertificateError(
                f"the certificate has version {version}; this trifree reads up to {VERSION}"
            )
        if (claim := fields.value(document, "claim", str)) not in _CLAIMS:
            raise CertificateError(f"the claim {claim!r} is not one of {', '.join(_CLAIMS)}")
        if version > 1 and "capped" not in document:
            raise CertificateError(f"the certificate has version {version}, but lacks 'capped'")
        solved = document.get("solution") is not None
        proof = read_proof(document, version, infeasible=claim == "infeasible")
        return cls(
            claim=claim,
            **{name: fields.value(document, name, kind) for name, kind in _SUBJECT.items()},
            solution=fields.indices(document, "solution") if solved else None,
            weight=fields.optional_integer(document, "weight"),
            bound=fields.optional_integer(document, "bound"),
            duals=proof.duals,
            steps=proof.steps,
            constraint_count=fields.value(document, "constraint_count", int) if version > 2 else 0,
            girth=(version > 3 and fields.optional_integer(document, "girth")) or 0,
            **(_additions(document, version) if version > 1 else {}),
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate as a JSON file, whole or not at all."""
        write_atomically(path, json.dumps(self.to_dict(), separators=(",", ":")).encode() + b"\n")

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Certificate":
        """Read a file that ``save`` or ``trifree solve --json`` wrote."""
        return cls.from_dict(fields.read_json(path))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        cuts = sum(len(family.ranges) for family in self.duals.families)
        steps = f", {len(self.steps)} steps" if self.steps else ""
        return f"<trifree.Certificate: {self.claim}, {cuts} cuts{steps}>"


def _additions(document: fields.Document, version: int) -> dict[str, Any]:
    """The fields that version 2 adds."""
    flags = {name: fields.value(document, name, bool) for name in _FLAGS}
    proofs = {
        name: None if document.get(name) is None else read_proof(document[name], version)
        for name in _PROOFS
    }
    is_max = document.get("cardinality") == "max"
    cardinality = "max" if is_max else fields.optional_integer(document, "cardinality")
    return flags | proofs | {"cardinality": cardinality}
