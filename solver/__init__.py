"""Provably optimal weighted b-matchings and b-factors with forbidden triangles."""

from .api import solve, validate, verify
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

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "CertificateError",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Progress",
    "Result",
    "SolverError",
    "Stats",
    "Status",
    "Verdict",
    "from_biadjacency",
    "from_matrix",
    "from_points",
    "read",
    "solve",
    "validate",
    "verify",
]
