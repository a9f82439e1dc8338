from ..arrays import IntArray

def local_order(vertex_count: int, ends: IntArray) -> IntArray | None:
    """The vertices in an order that keeps most neighbours close; None if the graph has none."""

def by_lower_end(vertex_count: int, ends: IntArray) -> IntArray:
    """The order that sorts edges by their lower end."""
