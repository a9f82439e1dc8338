"""The compiled blossom algorithm."""

from . import blossom, blossom_wide
from .blossom import Engine

__all__ = ["Engine", "new_engine"]

_NARROW_LIMIT = 1 << 56


def new_engine(vertex_count: int, largest_cost: int) -> Engine:
    """An empty engine wide enough for duals that pile up along a path through all vertices."""
    narrow = vertex_count * largest_cost < _NARROW_LIMIT
    return blossom.Engine() if narrow else blossom_wide.Engine()
