"""Swap the gadgets that omit a pattern which the duals would prefer."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from trifree.reductions.patterns import patterns_in

from ...arrays import BoolArray, IntArray
from ...certificate.bound import Prices
from ...certificate.duals import Duals, Exact
from ...results.state import SolveState, round_up
from . import tuning
from .duals import duals_of
from .gadget_choice import OMITTABLE
from .gadget_graph import GadgetGraph
from .gadget_loop import add_gadgets
from .outcomes import Optimum, TooRestricted


def swap_gadgets(
    state: SolveState, graph: GadgetGraph, patience: int = tuning.BRIEF_SWAP_PATIENCE
) -> tuple[Optimum, Duals] | TooRestricted:
    """Solve and swap, until the duals prove the optimum on the core or ``patience`` runs out.

    The bound of the duals falls short of the optimum by what the omitted patterns would save. The
    returned optimum has that bound as its value.
    """
    fruitless, least = 0, None
    while isinstance(optimum := add_gadgets(state, graph), Optimum):
        duals = duals_of(graph, optimum.edge_ids)
        excess = _pattern_excess(graph, duals, optimum.edge_ids)
        shortfall = np.minimum(excess[np.arange(len(excess)), graph.omitted], 0)
        bound = optimum.value + Fraction(sum(shortfall.tolist()), graph.scale)
        if least is None or optimum.value < least:
            fruitless, least = 0, optimum.value
        if round_up(bound) == round_up(optimum.value) or fruitless >= patience:
            return replace(optimum, value=bound, disputed=graph.triangles[shortfall < 0]), duals
        omit_costliest(graph, shortfall < 0, excess, optimum.edge_ids, fruitless)
        fruitless += 1
    return optimum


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
    rank = turn // tuning.TURNS_PER_SWAP_RANK % (~barred).sum(axis=1)
    graph.replace_gadgets(swapped, OMITTABLE[ranked[np.arange(len(used)), rank]])


def _pattern_excess(graph: GadgetGraph, duals: Duals, solution: IntArray) -> Exact:
    """By how much (k, 7) each pattern's reduced cost exceeds that of the solution's pattern."""
    triangles = graph.triangles
    if not len(triangles):
        return np.empty((0, 7), np.int64)
    terms = Prices(graph.problem, duals).pattern_terms()[: len(triangles)]
    excess: Exact = terms - terms[np.arange(len(terms)), patterns_in(solution, triangles), None]
    return excess
