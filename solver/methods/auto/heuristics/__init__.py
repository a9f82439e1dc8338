"""Turn the relaxation's optima into solutions, to return and to prune by."""

from .colours import two_coloured
from .local_search import LocalSearch, offer_in_part
from .repairs import augment, offer_trimmed, repair, repair_side_rows, widen_at_triangles

__all__ = [
    "LocalSearch",
    "augment",
    "offer_in_part",
    "offer_trimmed",
    "repair",
    "repair_side_rows",
    "two_coloured",
    "widen_at_triangles",
]
