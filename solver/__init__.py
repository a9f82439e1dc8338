"""Provably optimal weighted b-matchings and b-factors with forbidden triangles."""

from importlib import import_module
from typing import TYPE_CHECKING

from .api import formulate, solutions, solve, validate, verify
from .arguments.side_constraints import Constraint
from .certificate.certificate import Certificate
from .certificate.verdict import Verdict
from .columns.reading import Reading
from .conversion.biadjacency import from_biadjacency
from .conversion.matrix import from_matrix
from .conversion.points import from_point_sets, from_points
from .errors import CertificateError, InputError, InputWarning, SolverError
from .formats import read, read_all
from .graphs.graph import Graph
from .results.proofs import Obstacle
from .results.result import Interrupted, Result, Status
from .results.stats import Progress, Stats

if TYPE_CHECKING:
    from .batch.many import solve_many
    from .formulation import Formulation, Relaxation

__version__ = "0.4.0"

__all__ = [
    "Certificate",
    "CertificateError",
    "Constraint",
    "Formulation",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Obstacle",
    "Progress",
    "Reading",
    "Relaxation",
    "Result",
    "SolverError",
    "Stats",
    "Status",
    "Verdict",
    "formulate",
    "from_biadjacency",
    "from_matrix",
    "from_point_sets",
    "from_points",
    "read",
    "read_all",
    "solutions",
    "solve",
    "solve_many",
    "validate",
    "verify",
]


# These would slow every import, and load methods, which checking a certificate does without.
_LATE = {"Formulation": ".formulation", "Relaxation": ".formulation", "solve_many": ".batch.many"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module 'trifree' has no attribute {name!r}")
        return getattr(import_module(_LATE[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted([*globals(), *_LATE])
