from ..arrays import FloatArray, IntArray

def near_points(
    points: FloatArray, corners: FloatArray, leaf_size: int, places: IntArray, count: int, each: int
) -> IntArray:
    """For some places in a ``Boxes``: the ``count`` nearest, and ``each`` nearest in every orthant.

    The orthants reach across gaps between clusters, as Cook and Rohe's quadrant neighbours do.
    Returns a row of places for each. A point stands in its own row for a neighbour that it lacks.
    """
