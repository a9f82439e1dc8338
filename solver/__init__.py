"""Provably optimal weighted b-matchings and b-factors with forbidden triangles."""

from typing import TYPE_CHECKING

from .api import formulate, solve, validate, verify
from .certificate.certificate import Certificate
from .certificate.verdict import Verdict
from .errors import CertificateError, InputError, InputWarning, SolverError
from .formats import read
from .graphs.biadjacency import from_biadjacency
from .graphs.graph import Graph
from .graphs.matrix import from_matrix
from .graphs.points import from_points
from .results.result import Interrupted, Result, Status
from .results.stats import Progress, Stats

if TYPE_CHECKING:
    from .formulation import Formulation, Relaxation

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "CertificateError",
    "Formulation",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Progress",
    "Relaxation",
    "Result",
    "SolverError",
    "Stats",
    "Status",
    "Verdict",
    "formulate",
    "from_biadjacency",
    "from_matrix",
    "from_points",
    "read",
    "solve",
    "validate",
    "verify",
]


def __getattr__(name: str) -> type:
    # These two would load SciPy and the methods, which checking a certificate does without.
    if name not in ("Formulation", "Relaxation"):
        raise AttributeError(f"module 'trifree' has no attribute {name!r}")
    from .formulation import Formulation, Relaxation

    return Formulation if name == "Formulation" else Relaxation
