"""What the engine can solve in place of the problem, and the bounds that follow from it."""

from .gadget_graph import FINE_SCALE, GRAIN
from .moves import move_gadgets
from .multipliers import fix_sharply, tune_multipliers
from .outcomes import Infeasible, Optimum, TooRestricted
from .penalties import retune_penalties, tune_penalties
from .plain_program import penalise_by_program
from .relaxation import Choices, GadgetRelaxation
from .window import Windows, with_other_costs, without_side_rows

__all__ = [
    "FINE_SCALE",
    "GRAIN",
    "Choices",
    "GadgetRelaxation",
    "Infeasible",
    "Optimum",
    "TooRestricted",
    "Windows",
    "fix_sharply",
    "move_gadgets",
    "penalise_by_program",
    "retune_penalties",
    "tune_multipliers",
    "tune_penalties",
    "with_other_costs",
    "without_side_rows",
]
