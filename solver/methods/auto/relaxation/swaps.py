"""Swap the gadgets that omit a pattern which the duals would prefer."""

import numpy as np

from trifree.reductions.patterns import patterns_in

from ....arrays import BoolArray, IntArray
from ....certificate.bound import Prices
from ....certificate.duals import Duals, Exact
from .. import tuning
from .gadget_choice import OMITTABLE
from .gadget_graph import GadgetGraph


def omit_costliest(
    graph: GadgetGraph, swapped: BoolArray, excess: Exact, solution: IntArray, turn: int
) -> None:
    """Give the marked triangles the gadget that omits their costliest unused pattern.

    That can cycle, so on later turns the choice rotates through the unused patterns.
    """
    used = patterns_in(solution, graph.triangles[swapped])
    options = excess[swapped][:, OMITTABLE]
    barred = (used[:, None] == OMITTABLE) | (graph.omitted[swapped, None] == OMITTABLE)
    options[barred] = -1
    ranked = np.argsort(-options, axis=1, kind="stable")
    rank = turn // (tuning.BRIEF_SWAP_PATIENCE + 1) % (~barred).sum(axis=1)
    graph.replace_gadgets(swapped, OMITTABLE[ranked[np.arange(len(used)), rank]])


def pattern_excess(graph: GadgetGraph, duals: Duals, solution: IntArray) -> Exact:
    """By how much (k, 7) each pattern's reduced cost exceeds that of the solution's pattern."""
    triangles = graph.triangles
    if not len(triangles):
        return np.empty((0, 7), np.int64)
    terms = Prices(graph.problem, duals).pattern_terms()[: len(triangles)]
    excess: Exact = terms - terms[np.arange(len(terms)), patterns_in(solution, triangles), None]
    return excess
