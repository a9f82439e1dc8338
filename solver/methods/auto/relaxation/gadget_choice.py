"""Choose the triangles that get a gadget, and which gadget each starts with."""

import numpy as np

from trifree.reductions.gadgets import BOTH_AT_CORNER, GADGETS, NO_EDGE
from trifree.reductions.patterns import patterns_in

from ....arrays import IntArray, among, no_ids, scattered, touching, within
from ....arrays.lookup import distinct
from .gadget_graph import GadgetGraph

OMITTABLE = np.array(list(GADGETS))
"""The patterns that some gadget omits."""


def give_gadgets(graph: GadgetGraph, triangles: IntArray) -> bool:
    """Give gadgets to as many of the triangles as fit. Returns whether any did.

    The first choice omits the pattern with no edge. A triangle with a required edge gets the
    gadget that omits the other two edges together, which no solution can have anyway. A gadget
    does all that a penalty could, so the triangle's penalty is dropped.
    """
    if len(triangles):
        triangles = triangles[_disjoint_rows(graph, triangles)]
    if not len(triangles):
        return False
    required = among(triangles, graph.problem.required)
    both_others = np.array(BOTH_AT_CORNER)[required.argmax(axis=1)]
    graph.place_gadgets(triangles, np.where(required.any(axis=1), both_others, NO_EDGE))
    graph.drop_penalties(within(graph.penalised, triangles))
    return True


def allow_solutions(graph: GadgetGraph, *solutions: IntArray) -> None:
    """Add a solution or two to the core, and replace the gadgets that omit their patterns."""
    graph.widen(distinct(*solutions))
    used = np.column_stack([patterns_in(solution, graph.triangles) for solution in solutions])
    swapped = (used == graph.omitted[:, None]).any(axis=1)
    unused = (used[swapped, :, None] != OMITTABLE).all(axis=1)
    graph.replace_gadgets(swapped, OMITTABLE[unused.argmax(axis=1)])


def _disjoint_rows(graph: GadgetGraph, triangles: IntArray) -> IntArray:
    """A maximal family of the triangles whose gadgets would replace no edge twice."""
    needs = _replaced_edges(graph, triangles)
    taken = _replaced_edges(graph, graph.triangles)
    # A scattered priority keeps the rounds few on chains of triangles.
    rows = np.argsort(scattered(triangles.sum(axis=1)), kind="stable")
    family = [no_ids()]
    while len(rows := rows[~touching(needs[rows], taken)]):
        _, first, edges = np.unique(needs[rows], return_index=True, return_inverse=True)
        first_users = first[edges].reshape(-1, 3) // 3
        family.append(rows[(first_users == np.arange(len(rows))[:, None]).all(axis=1)])
        taken = needs[family[-1]]
    return np.concatenate(family)


def _replaced_edges(graph: GadgetGraph, triangles: IntArray) -> IntArray:
    """Rows of three. A required edge stays in place, so one of the others is repeated for it."""
    required = among(triangles, graph.problem.required)
    shareable = required & (required.cumsum(axis=1) == 1)
    return np.where(shareable, np.roll(triangles, 1, axis=1), triangles)
