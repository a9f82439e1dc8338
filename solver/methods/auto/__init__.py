"""The default method: a blossom algorithm on triangle gadgets, then whatever closes the gap."""

from trifree.methods.auto.closing import close_gap
from trifree.methods.auto.root import relax_root
from trifree.methods.search import Search

__all__ = ["relax_root", "solve_auto"]


def solve_auto(search: Search) -> None:
    """Close the search."""
    relaxation, point = relax_root(search)
    if point is not None:
        close_gap(search, relaxation, point)
