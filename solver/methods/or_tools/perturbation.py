"""Tiny irregular changes to the costs of the edges, against ties.

Among many equally good points, each round of cuts finds another fractional one. With perturbed
costs there is one best point. They favour a known solution, so that a start from it stays warm.
"""

import numpy as np

from ...arrays import FloatArray, IntArray, among
from ..formulation.core_formulation import CoreFormulation

TOTAL_PERTURBATION = 0.1
"""All changes together come to less than this part of a unit of cost."""


def perturbation(formulation: CoreFormulation, favoured: IntArray, column_count: int) -> FloatArray:
    """What to add to the cost of each column. The sizes come from a hash of the edge ids."""
    mixed = formulation.edges.astype(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(factor)
    shares = np.zeros(column_count)
    shares[: len(mixed)] = np.where(among(formulation.edges, favoured), -1, 1) * (mixed / 2.0**64)
    return shares * TOTAL_PERTURBATION / (len(mixed) + 1)
