"""Search for the edge-disjoint family of triangles that gives the best bound.

A *move* gives a violated triangle a gadget, and takes away those of its *rivals*, the triangles
that overlap it. Every family gives a bound, so any move is sound. One that lowers the bound may
lead on to a better family, so a triangle's first moves are *bold*: they stand whatever comes of
them. Later ones are undone if they lose, and in the end the triangle is left alone.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import count

import numpy as np

from ....arrays import BoolArray, IntArray, within
from ....tracking.state import round_up
from .. import tuning
from .gadget_choice import take_gadgets
from .outcomes import Infeasible, Optimum
from .packing import repack
from .relaxation import GadgetRelaxation


def move_gadgets(relaxation: GadgetRelaxation, optimum: Optimum) -> Iterator[Optimum]:
    """Yields each round's optimum, until the gap is closed or each conflict has had its tries.

    A triangle with a penalty keeps that instead. In a crowd no family is much better than another,
    so nothing is moved. Rounds that far outlast a conflict's tries chase it along a row, between
    pieces of good families that do not fit together. So then the fullest family is tried.
    """
    if relaxation.is_crowded(optimum):
        return
    rng, tries = np.random.default_rng(relaxation.state.clock.work), Counter[tuple[int, ...]]()
    first = relaxation.graph.triangles
    for turn in count():
        conflicts = optimum.violated[~within(optimum.violated, relaxation.penalised)]
        counts = np.array([tries[row] for row in map(tuple, conflicts.tolist())])
        left = np.flatnonzero(counts < tuning.MOST_TRIES)
        if not len(left) or _closes_gap(relaxation, optimum):
            return
        draws = rng.random(len(left)) * (counts[left] > 0)
        rows = rng.permutation(left[draws <= max(tuning.MOVED_SHARE, draws.min())])
        tries.update(map(tuple, conflicts[rows].tolist()))
        is_bold = counts[rows] < tuning.BOLD_TRIES * rng.random(len(rows))
        if turn == 2 * tuning.MOST_TRIES:
            outcome = _pack(relaxation, optimum, np.vstack([first, list(tries)]))
        else:
            outcome = _move(relaxation, optimum, conflicts[rows], is_bold)
        if isinstance(outcome, Infeasible):
            return
        yield (optimum := outcome)


def _pack(relaxation: GadgetRelaxation, old: Optimum, seen: IntArray) -> Optimum | Infeasible:
    graph = relaxation.graph
    gadgets = graph.triangles, graph.omitted
    if not repack(relaxation.state, graph, np.vstack([gadgets[0], seen])):
        return old
    if isinstance(new := relaxation.swap_gadgets(), Optimum) and new.estimate > old.estimate:
        return new
    graph.set_gadgets(*gadgets)
    return _optimum(relaxation)


def _move(
    relaxation: GadgetRelaxation, old: Optimum, triangles: IntArray, is_bold: BoolArray
) -> Optimum | Infeasible:
    """Moves are judged together where one connected piece of the change holds them."""
    rivals = take_gadgets(relaxation.graph, triangles)
    new = _optimum(relaxation)
    if isinstance(new, Infeasible) or is_bold.all() or _closes_gap(relaxation, new):
        return new
    ends = relaxation.problem.graph.ends
    pieces, rises = relaxation.cost_changes(old.edge_ids, new.edge_ids, triangles, rivals)
    rises[pieces[ends(triangles[is_bold])]] = 0
    if not len(restored := rivals[rises[pieces[ends(rivals[:, 0])[:, 0]]] < 0]):
        return new
    take_gadgets(relaxation.graph, restored)
    return _optimum(relaxation)


def _optimum(relaxation: GadgetRelaxation) -> Optimum | Infeasible:
    optimum = relaxation.swap_gadgets()
    return optimum if isinstance(optimum, Optimum) else relaxation.prove_bound()


def _closes_gap(relaxation: GadgetRelaxation, optimum: Optimum) -> bool:
    state = relaxation.state
    return state.is_settled or round_up(optimum.estimate) >= state.best_cost
