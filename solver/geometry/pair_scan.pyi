from ..arrays import BoolArray, FloatArray, IntArray
from .boxes import Boxes

class CostTest:
    """Lets uv pass if cost - reach(u) - reach(v) + 2 (multipliers around both) < margin.

    ``places``, ``around`` and ``least`` are a ``Nesting``'s. No number may exceed 2^60.
    """

    def __init__(
        self, reach: IntArray, places: IntArray, around: IntArray, least: IntArray, margin: int
    ) -> None: ...
    def passes(self, ends: IntArray, costs: IntArray) -> BoolArray: ...

class Floors:
    """The least cost of a pair of points by their size, as in ``size_table.py``."""

    def __init__(self, costs: IntArray, first: int, dropped_bits: int) -> None: ...

def sift_products(
    test: CostTest,
    floors: Floors,
    products: FloatArray,
    squares: FloatArray,
    first_row: int,
    first_column: int,
) -> IntArray:
    """The pairs u < v in a block that may pass, given sizes as squares less twice the product."""

class BoxTree:
    """Boxes with the largest reach in each, so that a pair of them can be ruled out as a whole.

    Args:
        norm: 1, 2, or 0 for the largest gap.
        farthest: Whether costs fall with distance.
    """

    def __init__(
        self,
        test: CostTest,
        floors: Floors,
        boxes: Boxes,
        leaf_size: int,
        norm: int,
        farthest: bool,
    ) -> None: ...
    def sift(self, start: int, stop: int, work: int, enough: int) -> tuple[IntArray, int]:
        """The pairs that may pass, of the points from ``start`` in the order and all later ones.

        It pauses after about ``work`` comparisons, and returns where to go on. If ``enough`` is not
        0, it gives only a sample of about so many promising pairs for each leaf.
        """
