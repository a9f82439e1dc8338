"""Draw a solution, and the bound over time. This needs the extra ``plot``."""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError("plotting needs matplotlib: pip install 'trifree[plot]'") from error

from .history import plot_progress
from .solution import plot_solution

__all__ = ["plot_progress", "plot_solution"]
