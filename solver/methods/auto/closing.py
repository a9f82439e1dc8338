"""Close the gap that the root leaves: by branching where conflicts are few, else by OR-Tools."""

import numpy as np

from trifree.methods.auto.branching import Tree, conflict_edges
from trifree.methods.auto.gadget_loop import Point
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.root import relax_root
from trifree.methods.fixing import fix_edges, leaves_few_edges
from trifree.methods.or_tools import import_failure
from trifree.methods.or_tools.trust import scip_is_trusted
from trifree.methods.parts import Parts
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.reductions.components import component_labels

_OPEN_EDGES_PER_CHOSEN = 30
_ALWAYS_FEW_EDGES = 100_000
_NODES_BETWEEN_FIXINGS = 100
_LEAST_BATCH = 200

_FEW_CONFLICTS = 20
_NODES_FOR_FEW, _NODES_FOR_MANY = 200, 40
_EDGES_PER_MORE_NODE = 6


def close_gap(search: Search, relaxation: Relaxation, point: Point) -> None:
    if not (len(point.violated) or len(relaxation.penalized) or import_failure()):
        # Only swaps have failed, so the paper's polytope holds the proof that is missing.
        from trifree.methods.or_tools.handover import close_by_lp

        close_by_lp(search)
    if not search.closed:
        _branch_until_few_edges(search, relaxation)
    if not search.closed:
        search.uses("branching")
        _close_parts(search, relaxation, _LEAST_BATCH)


def _branch_until_few_edges(search: Search, relaxation: Relaxation) -> None:
    """A complete graph with a wide gap has too many open edges to list; each node prices them."""
    few = _ALWAYS_FEW_EDGES + _OPEN_EDGES_PER_CHOSEN * search.problem.most_edges
    tree = Tree(search, relaxation)
    while not (search.closed or leaves_few_edges(search, few)):
        tree.explore(tree.visited + _NODES_BETWEEN_FIXINGS)


def _close_parts(search: Search, relaxation: Relaxation, least_edges: int) -> None:
    """Small components first share a root; those that it does not close go one by one."""
    with search.clock.phase("fixing"), Parts(search, fix_edges(search), least_edges) as parts:
        for part, core in zip(parts.searches, parts.held(relaxation.core), strict=True):
            own, point = relax_root(part, core)
            if point is not None and _is_connected(part.problem):
                _close_connected(part, own, point)
            elif point is not None:
                _close_parts(part, own, 0)
            if part.best is None:
                break


def _is_connected(problem: Problem) -> bool:
    ends = problem.graph.ends(np.arange(problem.graph.edge_count))
    return not component_labels(len(problem.b), ends).any()


def _close_connected(search: Search, relaxation: Relaxation, point: Point) -> None:
    """The tree doubles with each conflict, while SCIP's time grows rather with the edges.

    Where weights are too large for SCIP to prove anything, it can still find the solution.
    """
    problem, tree = search.problem, Tree(search, relaxation)
    few = len(conflict_edges(relaxation, point)) <= _FEW_CONFLICTS
    more = problem.graph.edge_count // _EDGES_PER_MORE_NODE
    tree.explore(_NODES_FOR_FEW + more if few else _NODES_FOR_MANY)
    suits_scip = not search.closed and (not few or scip_is_trusted(problem, fix_edges(search).free))
    if suits_scip and not import_failure():
        from trifree.methods.or_tools.handover import close_by_mip

        close_by_mip(search)
    if not search.closed:
        tree.explore()
