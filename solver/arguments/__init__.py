"""Turn the arguments of ``solve`` into a validated problem."""

from trifree.arguments.build import build_problem
from trifree.arguments.edges import edge_ids_of

__all__ = ["build_problem", "edge_ids_of"]
