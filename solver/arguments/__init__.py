"""Turn the arguments of ``solve`` into a validated problem."""

from .build import build_problem
from .edges import edge_ids_of

__all__ = ["build_problem", "edge_ids_of"]
