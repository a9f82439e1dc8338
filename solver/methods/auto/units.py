"""Choose the triangles that get a gadget, and which gadget each gets."""

import numpy as np

from trifree.certificate.bound import Prices
from trifree.certificate.duals import Duals, Exact
from trifree.methods.auto.relaxation import Relaxation
from trifree.reductions.arrays import BoolArray, IntArray, no_ids
from trifree.reductions.gadgets import BOTH_AT_CORNER, GADGETS, NO_EDGE
from trifree.reductions.lookup import among, scattered, touching, within

_OMITTABLE = np.array(list(GADGETS))


def add_units(relaxation: Relaxation, triangles: IntArray) -> bool:
    """Give gadgets to as many of the triangles as fit. Returns whether any did.

    The gadget is one-or-two-edges; opposite a required edge it is capped, and omits nothing that
    could be chosen. A gadget does all that a penalty could, so the penalty goes.
    """
    if len(triangles):
        triangles = triangles[_disjoint_rows(relaxation, triangles)]
    if not len(triangles):
        return False
    required = among(triangles, relaxation.problem.required)
    capped = np.array(BOTH_AT_CORNER)[required.argmax(axis=1)]
    relaxation.add_gadgets(triangles, np.where(required.any(axis=1), capped, NO_EDGE))
    relaxation.drop_penalties(within(relaxation.penalized, triangles))
    return True


def _disjoint_rows(relaxation: Relaxation, triangles: IntArray) -> IntArray:
    """A maximal family of the triangles whose gadgets clash with no other's."""
    needs = _occupied_edges(relaxation, triangles)
    taken = _occupied_edges(relaxation, relaxation.units)
    # A scattered priority keeps the rounds few on chains of triangles.
    rows = np.argsort(scattered(triangles.sum(axis=1)), kind="stable")
    family = [no_ids()]
    while len(rows := rows[~touching(needs[rows], taken)]):
        _, first, edges = np.unique(needs[rows], return_index=True, return_inverse=True)
        claimants = first[edges].reshape(-1, 3) // 3
        family.append(rows[(claimants == np.arange(len(rows))[:, None]).all(axis=1)])
        taken = needs[family[-1]]
    return np.concatenate(family)


def _occupied_edges(relaxation: Relaxation, triangles: IntArray) -> IntArray:
    """Each triangle's edges, with a neighbour in place of its first required one."""
    required = among(triangles, relaxation.problem.required)
    shareable = required & (required.cumsum(axis=1) == 1)
    return np.where(shareable, np.roll(triangles, 1, axis=1), triangles)


def patterns_in(solution: IntArray, triangles: IntArray) -> IntArray:
    patterns: IntArray = among(triangles, solution) @ np.array([1, 2, 4])
    return patterns


def pattern_excess(relaxation: Relaxation, duals: Duals, solution: IntArray) -> Exact:
    """How much dearer (k, 7) each pattern of each unit is than the solution's, under the duals."""
    units = relaxation.units
    if not len(units):
        return np.empty((0, 7), np.int64)
    terms = Prices(relaxation.problem, duals).pattern_terms()[: len(units)]
    excess: Exact = terms - terms[np.arange(len(units)), patterns_in(solution, units), None]
    return excess


def omit_dearest(
    relaxation: Relaxation, swapped: BoolArray, excess: Exact, solution: IntArray, turn: int
) -> None:
    """Let the marked units omit their dearest unused pattern.

    That can cycle, so on later turns the choice rotates through the unused patterns.
    """
    used = patterns_in(solution, relaxation.units[swapped])
    options = excess[swapped][:, _OMITTABLE]
    barred = (used[:, None] == _OMITTABLE) | (relaxation.omitted[swapped, None] == _OMITTABLE)
    options[barred] = -1
    ranked = np.argsort(-options, axis=1, kind="stable")
    choice = ranked[np.arange(len(used)), turn // 3 % (~barred).sum(axis=1)]
    relaxation.swap_gadgets(swapped, _OMITTABLE[choice])


def admit(relaxation: Relaxation, solution: IntArray) -> None:
    """Change the core and the gadgets so that they allow a solution."""
    relaxation.widen(solution)
    swapped = patterns_in(solution, relaxation.units) == relaxation.omitted
    omitted = np.where(relaxation.omitted[swapped] == NO_EDGE, BOTH_AT_CORNER[0], NO_EDGE)
    relaxation.swap_gadgets(swapped, omitted)
