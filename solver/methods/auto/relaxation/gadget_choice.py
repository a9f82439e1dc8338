"""Choose the triangles that get a gadget, and which gadget each has."""

import numpy as np

from trifree.reductions.gadgets import BOTH_AT_CORNER, GADGETS, NO_EDGE
from trifree.reductions.patterns import patterns_in

from ....arrays import BoolArray, IntArray, among, distinct, touching
from ....certificate.bound import Prices
from ....certificate.duals import Duals, Exact
from ....graphs.triangles import edge_disjoint
from ....set_rows import SetRows
from .. import tuning
from .gadget_graph import GadgetGraph

OMITTABLE = np.array(list(GADGETS))
"""The patterns that some gadget omits."""


def give_gadgets(graph: GadgetGraph, triangles: IntArray, omitted: IntArray | None = None) -> bool:
    """Give gadgets to as many of the triangles as fit. Returns whether any did.

    Each omits the pattern that ``omitted`` names, by default the one with no edge. A triangle with
    a required edge gets the gadget that omits the other two edges together, which no solution can
    have anyway. A gadget does all that a penalty could, so the triangle's penalty is dropped.
    """
    if not len(triangles):
        return False
    fits = edge_disjoint(_replaced_edges(graph, triangles), _replaced_edges(graph, graph.triangles))
    if not fits.any():
        return False
    triangles, first_choice = triangles[fits], NO_EDGE if omitted is None else omitted[fits]
    required = among(triangles, graph.problem.required)
    both_others = np.array(BOTH_AT_CORNER)[required.argmax(axis=1)]
    graph.place_gadgets(triangles, np.where(required.any(axis=1), both_others, first_choice))
    if graph.rows:
        graph.drop_penalties(SetRows.of_triangles(triangles).places_of(graph.rows) >= 0)
    return True


def take_gadgets(graph: GadgetGraph, triangles: IntArray) -> IntArray:
    """Give the triangles gadgets in place of those that overlap them. Returns the latter."""
    current = graph.triangles
    overlaps = touching(_replaced_edges(graph, current), _replaced_edges(graph, triangles))
    graph.remove_gadgets(overlaps)
    give_gadgets(graph, triangles)
    return current[overlaps]


def allow_solutions(graph: GadgetGraph, *solutions: IntArray) -> None:
    """Add a solution or two to the core, and replace the gadgets that omit their patterns."""
    graph.widen(distinct(*solutions))
    used = np.column_stack([patterns_in(solution, graph.triangles) for solution in solutions])
    swapped = (used == graph.omitted[:, None]).any(axis=1)
    unused = (used[swapped, :, None] != OMITTABLE).all(axis=1)
    graph.replace_gadgets(swapped, OMITTABLE[unused.argmax(axis=1)])


def _replaced_edges(graph: GadgetGraph, triangles: IntArray) -> IntArray:
    """Rows of three. A required edge stays in place, so one of the others is repeated for it."""
    required = among(triangles, graph.problem.required)
    shareable = required & (required.cumsum(axis=1) == 1)
    return np.where(shareable, np.roll(triangles, 1, axis=1), triangles)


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
