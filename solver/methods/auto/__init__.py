"""The default method: a blossom algorithm on triangle gadgets, then whatever closes the gap."""

from trifree.methods.auto.branching import Tree
from trifree.methods.auto.root import relax_root
from trifree.methods.fixing import fix_edges, leaves_few_edges
from trifree.methods.parts import Parts
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray

__all__ = ["relax_root", "solve_auto"]

_OPEN_EDGES_PER_CHOSEN = 30
_ALWAYS_FEW_EDGES = 100_000
_NODES_BETWEEN_FIXINGS = 100
_LEAST_PART = 64


def solve_auto(search: Search) -> None:
    relaxation, point = relax_root(search)
    if point is None:
        return
    tree = Tree(search, relaxation)
    few = _ALWAYS_FEW_EDGES + _OPEN_EDGES_PER_CHOSEN * len(point.solution)
    while not (search.closed or leaves_few_edges(search, few)):
        tree.explore(tree.visited + _NODES_BETWEEN_FIXINGS)
    if not search.closed:
        with search.clock.phase("fixing"), Parts(search, fix_edges(search), _LEAST_PART) as parts:
            for part, core in zip(parts.searches, parts.held(relaxation.core), strict=True):
                _close_part(part, core)
                if part.best is None:
                    break


def _close_part(search: Search, core: IntArray) -> None:
    relaxation, point = relax_root(search, core)
    if point is not None:
        Tree(search, relaxation).explore()
