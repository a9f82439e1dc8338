"""Cut a *window* out of a large graph: the surroundings of its conflicts.

Outside it, the edges stay as the latest optimum has them. That restricts the problem, so a
window's solutions count and its bounds do not. But the gadgets and penalties that suit the window
mostly suit the whole, and a round in the window costs a fraction of one in the whole.
"""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ....arrays import BoolArray, IntArray, among, component_labels, distinct, find, without
from ....certificate.components import Components
from ....certificate.fixing import Fixing
from ....graphs.graph import EdgeList
from .. import tuning
from .gadget_graph import FINE_SCALE, GRAIN
from .guesses import even_sample
from .outcomes import Optimum
from .relaxation import GadgetRelaxation


@dataclass(frozen=True)
class Window:
    """Its edge ``i`` is ``edge_ids[i]`` of the whole, and ``outside`` are the chosen others."""

    relaxation: GadgetRelaxation
    edge_ids: IntArray
    outside: IntArray
    unit: float = 1  # What one of its costs stands for in the whole.

    def in_whole(self, own_ids: IntArray) -> IntArray:
        """The whole's edge set that one of the window stands for."""
        return distinct(self.outside, self.edge_ids[own_ids])


class Windows:
    """Opens one window after the other, until the whole has nothing to add to them."""

    def __init__(self, whole: GadgetRelaxation) -> None:
        self._whole = whole
        self._seen = np.zeros(whole.problem.graph.vertex_count, dtype=bool)

    def are_of_use(self, optimum: Optimum) -> bool:
        """Whether there are conflicts, and their surroundings are a small share of the graph.

        Among ties a change can travel far for free, so that a window foresees little.
        """
        size = min(len(self._seen), len(optimum.edge_ids))
        wanted = tuning.WINDOW_PER_CONFLICT * len(optimum.faults)
        if not 0 < wanted < tuning.LARGEST_WINDOW * size:
            return False
        costs = self._whole.problem.costs(even_sample(self._whole.core))
        return len(distinct(costs)) > tuning.FEW_DISTINCT_COSTS

    def open(self, optimum: Optimum, foreseen: IntArray) -> Window | None:
        """A window on what is new in the whole's optimum, if anything is.

        New are conflicts that no window has seen, and the places where the optimum is cheaper than
        the edge set that the last window has ``foreseen``. Earlier windows there are taken in.
        """
        whole, problem = self._whole, self._whole.problem
        ends = problem.graph.ends(whole.core)
        pieces, rises = whole.cost_changes(foreseen, optimum.edge_ids)
        gap = whole.state.best_cost - optimum.estimate
        is_cheaper = rises[pieces] < -tuning.NEGLIGIBLE_SHARE_OF_GAP * gap
        news = self._around_conflicts(optimum, ends) | _with_neighbours(is_cheaper, ends)
        if not (news & ~self._seen).any():
            return None
        self._seen |= news
        is_inside = self._seen[ends[:, 0]] & self._seen[ends[:, 1]]
        labels = component_labels(len(news), ends[is_inside])
        is_inside &= among(labels, labels[news])[ends[:, 0]]
        free = Fixing.within(np.sort(whole.core[is_inside]), problem).free
        outside = np.sort(without(optimum.edge_ids, free))
        components = Components(problem, Fixing(free, outside))
        (part,) = components.parts([components.names])
        state = whole.state.for_subproblem(part.problem)
        relaxation = whole.for_part(state, np.arange(len(part.edge_ids)), part.edge_ids)
        return Window(relaxation, part.edge_ids, outside)

    def _around_conflicts(self, optimum: Optimum, ends: IntArray) -> BoolArray:
        corners = self._whole.problem.graph.ends(optimum.faults).reshape(-1, 6)
        corners = corners[~self._seen[corners].all(axis=1)]
        near = among(np.arange(len(self._seen)), corners)
        while (size := near.sum()) < tuning.WINDOW_PER_CONFLICT * len(corners):
            self._whole.state.tick()
            near = _with_neighbours(near, ends)
            if near.sum() == size:  # Their components are exhausted.
                break
        return near


def with_other_costs(whole: GadgetRelaxation, edge_ids: IntArray, costs: IntArray) -> Window:
    """Some edges as a window in which they cost this much, and the side rows are gone."""
    problem = whole.problem
    whole.charge(4)
    components = Components(problem, Fixing.within(np.sort(edge_ids), problem))
    (part,) = components.parts([components.names])
    own_costs = np.append(costs, 0)[find(edge_ids, part.edge_ids)]
    graph = replace(cast(EdgeList, part.problem.graph), multiples=own_costs)
    inner = whole.anew(replace(part.problem, graph=graph, side=None, maximize=False))
    return Window(inner, part.edge_ids, problem.required)


def without_side_rows(whole: GadgetRelaxation) -> Window:
    """The core as a window whose costs hold the rebates of the side rows.

    Its gap is that of the triangles alone, by which moves and penalties have to be judged.
    """
    unit = GRAIN * max(whole.graph.scale // FINE_SCALE, 1)
    window = with_other_costs(whole, whole.core, whole.graph.costs(whole.core) // unit)
    return replace(window, unit=unit / whole.graph.scale)


def _with_neighbours(is_member: BoolArray, ends: IntArray) -> BoolArray:
    grown = is_member.copy()
    grown[ends[is_member[ends[:, 0]] | is_member[ends[:, 1]]]] = True
    return grown
