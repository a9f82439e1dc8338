"""What the engine can solve in place of the problem, and the bounds that follow from it."""

from .moves import move_gadgets
from .outcomes import Infeasible, Optimum, TooRestricted
from .penalties import tune_penalties
from .relaxation import Choices, Relaxation
from .window import Windows

__all__ = [
    "Choices",
    "Infeasible",
    "Optimum",
    "Relaxation",
    "TooRestricted",
    "Windows",
    "move_gadgets",
    "tune_penalties",
]
