"""Provably optimal weighted b-matchings and b-factors with forbidden triangles."""

from trifree.api import solve, validate, verify
from trifree.certificate.certificate import Certificate
from trifree.certificate.verdict import Verdict
from trifree.errors import CertificateError, InputError, InputWarning, SolverError
from trifree.formats import read
from trifree.graphs.graph import Graph
from trifree.graphs.matrix import from_matrix
from trifree.graphs.points import from_points
from trifree.result import Interrupted, Result, Status
from trifree.stats import Progress, Stats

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
    "from_matrix",
    "from_points",
    "read",
    "solve",
    "validate",
    "verify",
]
