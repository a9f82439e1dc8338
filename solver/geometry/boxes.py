"""A binary tree of bounding boxes over points."""

from dataclasses import dataclass

import numpy as np

from ..arrays import FloatArray, IntArray

LEAF_SIZE = 8


@dataclass(frozen=True)
class Boxes:
    """Node 1 is the root, and node i has the children 2i and 2i + 1.

    The second half of the nodes are the leaves, which hold ``LEAF_SIZE`` points each, in turn.

    Attributes:
        order: The vertices in the order of the leaves. Any order is correct.
        points: Their coordinates (n, d).
        corners: The lower and the upper corner (nodes, 2, d) of each box. An empty one has
            infinite corners, the wrong way round.
    """

    order: IntArray
    points: FloatArray
    corners: FloatArray

    @staticmethod
    def around(coordinates: FloatArray, order: IntArray) -> "Boxes":
        points = np.ascontiguousarray(coordinates.take(order, axis=0))
        starts = np.arange(0, len(points), LEAF_SIZE)
        leaves = 1 << (len(starts) - 1).bit_length()
        corners = np.empty((2 * leaves, 2, points.shape[1]))
        for side, (extreme, none) in enumerate(((np.minimum, np.inf), (np.maximum, -np.inf))):
            nodes, first = corners[:, side], leaves
            nodes[:] = none
            nodes[leaves : leaves + len(starts)] = extreme.reduceat(points, starts)
            while first > 1:
                level = nodes[first : 2 * first]
                nodes[first // 2 : first] = extreme(level[0::2], level[1::2])
                first //= 2
        return Boxes(order, points, corners)
