"""Small irregular discounts on the edges, against ties.

Among many equally good points, each round of cuts finds another fractional one. With discounts
there is one best point. They only lower costs, so a bound for them holds for the true costs.
"""

import numpy as np

from trifree.methods.or_tools.formulation import Formulation
from trifree.reductions.arrays import FloatArray

TOTAL_DISCOUNT = 0.2
"""No solution saves more than this part of a unit."""


def discounts(formulation: Formulation, column_count: int) -> FloatArray:
    """The discount on each column, which depends on nothing but an edge's id."""
    mixed = formulation.edges.astype(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(factor)
    shares = np.zeros(column_count)
    shares[: len(mixed)] = mixed / 2.0**64
    return shares * TOTAL_DISCOUNT / (formulation.problem.most_edges + 1)
