from typing import Any

from ....arrays import BoolArray, FloatArray, IntArray

class Exchanges:
    """An edge set that moves by exchanges along alternating trails, which keep the degree limits.

    Args:
        held: The edges that never change. Loops must be among them.
        listed: The forbidden triangles as rows of three edges; None for all.
        girth: Shorter cycles are forbidden too.
        keeps_size: Whether the number of edges must stay the same.
        scales: For each vertex, the cost that a temperature or a penalty of 1 stands for.
    """

    def __init__(
        self,
        ends: IntArray,
        costs: FloatArray,
        held: BoolArray,
        lower: IntArray,
        upper: IntArray,
        listed: IntArray | None,
        girth: int,
        keeps_size: bool,
        scales: FloatArray,
        seed: int,
    ) -> None: ...
    def track_rows(
        self, matrix: Any, surplus: IntArray, multipliers: FloatArray, fines: FloatArray
    ) -> None:
        """Keep each side row's ``surplus`` up to date, and charge its fine for each unit below 0.

        The arrays are shared. The costs must have the rebates of these multipliers taken off.
        """

    def choose(self, chosen: BoolArray) -> None:
        """Set the edge set. It meets the degree limits, but may hold forbidden triangles."""

    def chosen(self) -> BoolArray: ...
    def at_fault(self) -> BoolArray:
        """Which edges lie in a forbidden triangle or a short cycle of the edge set."""

    def sweep(
        self, origins: IntArray, temperature: float, penalty: float, longest: int, tries: int
    ) -> None:
        """Try for one exchange at each origin, without the GIL.

        Args:
            penalty: What each forbidden triangle costs, and each edge that closes a short cycle.
            longest: The most edges in an exchange.
            tries: The most edges that are looked at for one origin.
        """
