"""A claim about a problem with the proof of it, and its JSON form."""

import json
import os
from dataclasses import dataclass
from typing import Any

from trifree.atomic import write_atomically
from trifree.certificate import fields
from trifree.certificate.duals import CutFamily, Duals
from trifree.errors import CertificateError
from trifree.reductions.arrays import IntArray

FORMAT = "trifree-certificate"
VERSION = 1
_CLAIMS = ("optimal", "bound", "infeasible")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Certificate:
    """What ``verify`` checks. Its stable form is ``to_dict()``; docs/certificates.md has it.

    Attributes:
        claim: "optimal", "infeasible", or "bound" when a gap is left.
        vertex_count, edge_count, factor, maximize: The problem that the claim is about.
        step: The weight of one unit, as a fraction in text.
        solution: Edge ids, if there is a solution.
        weight: The solution's weight, in units.
        bound: No solution is better than this many units. None if there is no solution at all.
        duals: The proof of the bound.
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

    def to_dict(self) -> dict[str, Any]:
        """The certificate as JSON values."""
        return {
            "format": FORMAT,
            "version": VERSION,
            "claim": self.claim,
            "vertex_count": self.vertex_count,
            "edge_count": self.edge_count,
            "factor": self.factor,
            "maximize": self.maximize,
            "step": self.step,
            "solution": None if self.solution is None else self.solution.tolist(),
            "weight": self.weight,
            "bound": self.bound,
            "scale": self.duals.scale,
            "potentials": self.duals.potentials.tolist(),
            "triangles": self.duals.triangles.tolist(),
            "shares": self.duals.shares.tolist(),
            "families": [
                {name: values.tolist() for name, values in vars(family).items()}
                for family in self.duals.families
            ],
        }

    @classmethod
    def from_dict(cls, document: object) -> "Certificate":
        """Read JSON values: a certificate, or a result that holds one."""
        if isinstance(document, dict) and "format" not in document:
            document = document.get("certificate")
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise CertificateError("this is not a trifree certificate")
        if (version := fields.value(document, "version", int)) != VERSION:
            raise CertificateError(
                f"the certificate has version {version}; this trifree reads version {VERSION}"
            )
        if (claim := fields.value(document, "claim", str)) not in _CLAIMS:
            raise CertificateError(f"the claim {claim!r} is not one of {', '.join(_CLAIMS)}")
        solved = document.get("solution") is not None
        return cls(
            claim=claim,
            vertex_count=fields.value(document, "vertex_count", int),
            edge_count=fields.value(document, "edge_count", int),
            factor=fields.value(document, "factor", bool),
            maximize=fields.value(document, "maximize", bool),
            step=fields.value(document, "step", str),
            solution=fields.indices(document, "solution") if solved else None,
            weight=fields.optional_integer(document, "weight"),
            bound=fields.optional_integer(document, "bound"),
            duals=_duals(document, ray=claim == "infeasible"),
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
        return f"<trifree.Certificate: {self.claim}, {cuts} cuts>"


def _duals(document: fields.Document, ray: bool) -> Duals:
    return Duals(
        scale=fields.value(document, "scale", int),
        potentials=fields.integers(document, "potentials"),
        families=tuple(map(_family, fields.value(document, "families", list))),
        triangles=fields.indices(document, "triangles", columns=3),
        shares=fields.integers(document, "shares", columns=3),
        ray=ray,
    )


def _family(document: object) -> CutFamily:
    if not isinstance(document, dict):
        raise CertificateError("an entry of 'families' is not an object")
    return CutFamily(
        vertices=fields.indices(document, "vertices"),
        ranges=fields.indices(document, "ranges", columns=2),
        multipliers=fields.integers(document, "multipliers"),
        reference=fields.indices(document, "reference"),
        flips=fields.indices(document, "flips", columns=2),
        triangles=fields.indices(document, "triangles"),
    )
