"""Turn the relaxation's optima into solutions, to return and to prune by."""

from .heuristics import Heuristics
from .local_search import offer_in_part
from .repair import offer_trimmed

__all__ = ["Heuristics", "offer_in_part", "offer_trimmed"]
