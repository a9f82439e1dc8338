from ..arrays import IntArray

def local_order(vertex_count: int, ends: IntArray, costs: IntArray, most: int) -> IntArray | None:
    """An order of the vertices in which most edges up to a cost are short, if there is one."""
