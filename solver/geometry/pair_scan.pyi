from ..arrays import BoolArray, FloatArray, IntArray
from .boxes import Boxes
from .metrics import Growth

class CostTest:
    """Lets uv pass if cost - reach(u) - reach(v) + 2 (multipliers around both) < margin.

    ``places``, ``around`` and ``least`` are a ``Nesting``'s. No number may exceed 2^60.
    """

    def __init__(
        self, reach: IntArray, places: IntArray, around: IntArray, least: IntArray, margin: int
    ) -> None: ...
    def passes(self, ends: IntArray, costs: IntArray) -> BoolArray: ...

class Floors:
    """The least cost of a pair of points, by its size.

    Args:
        ceiling: No weight is larger.
        per_weight: What a unit of weight costs. Unless it is a power of two, it must be low enough
            for its products to be rounded.
    """

    def __init__(
        self, growth: Growth, ceiling: int, per_weight: float, dimensions: int
    ) -> None: ...

# Without ``counts``, the searches give all pairs that may pass, and within one set each pair once.
# With them, they give only so many of the best for each tail.

def sift_products(
    test: CostTest,
    floors: Floors,
    products: FloatArray,
    squares: FloatArray,
    tails: IntArray,
    first_head: int,
    counts: IntArray | None,
) -> IntArray:
    """The pairs in a block of products. A size is the two squares less twice the product."""

class BoxTree:
    """Boxes around the heads. Planes pay where the reaches follow the costs of long edges."""

    def __init__(
        self, test: CostTest, floors: Floors, boxes: Boxes, leaf_size: int, with_planes: bool
    ) -> None: ...
    def sift(
        self, boxes: Boxes, start: int, stop: int, work: int, counts: IntArray | None
    ) -> tuple[IntArray, int]:
        """The pairs of the tails from ``start`` to ``stop`` in the order of their own boxes.

        It pauses after about ``work`` comparisons, and returns where to go on.
        """
