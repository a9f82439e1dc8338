"""The default method: a blossom algorithm on triangle gadgets, then whatever closes the gap."""

from trifree.methods.auto.branching import Tree
from trifree.methods.auto.root import relax_root
from trifree.methods.search import Search

__all__ = ["relax_root", "solve_auto"]


def solve_auto(search: Search) -> None:
    relaxation, point = relax_root(search)
    if point is not None:
        Tree(search, relaxation).explore()
