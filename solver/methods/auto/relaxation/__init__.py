"""What the engine can solve in place of the problem, and the bounds that follow from it."""

from .outcomes import Infeasible, Optimum, TooRestricted
from .penalties import Penalties
from .relaxation import Choices, Relaxation

__all__ = ["Choices", "Infeasible", "Optimum", "Penalties", "Relaxation", "TooRestricted"]
