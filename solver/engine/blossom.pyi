from typing import Literal

from ..arrays import BoolArray, IntArray
from ..certificate.duals import Exact

class Engine:
    """A least-cost b-factor problem that keeps its duals from one change to the next.

    Costs must be even. Vertices and edges are numbered in the order they are added.
    """

    # Changing the problem
    def add_vertices(self, degrees: IntArray) -> int:
        """Returns the number of the first."""

    def allow_shortfall(self, capacities: IntArray, total: int | None = None) -> None:
        """Let each vertex so far stay below its degree by up to its capacity.

        Call it at most once, before ``run``. It takes one vertex number, for the sink, and an edge
        number for each vertex. A ``total`` is the exact sum of all shortfalls, and must have the
        parity of the degrees' sum. A vertex's edge is matched if it counts from the capacity.
        """

    def expect_locality(self) -> None:
        """Say that most neighbours have close numbers, which speeds up the first search."""

    def suggest(self, potentials: IntArray) -> None:
        """Before the first search, give the first vertices potentials to start from."""

    def add_edges(self, ends: IntArray, costs: IntArray) -> int:
        """Returns the number of the first."""

    def add_first_edges(
        self, ends: IntArray, costs: IntArray, ids: IntArray, numbers: IntArray
    ) -> IntArray:
        """The same before any search, with the ends renumbered, and roughly sorted by them.

        Returns, for every edge of the engine, its entry of ``ids``; -1 for earlier edges.
        """

    def add_degrees(self, vertices: IntArray, changes: IntArray) -> None: ...
    def set_costs(self, edges: IntArray, costs: IntArray) -> None: ...
    def lock(self, edges: IntArray, matched: bool) -> None:
        """Hold edges in, or out of, the solution from now on."""

    def copy(self) -> Engine: ...

    # Running
    def run(self, work: int) -> Literal["paused", "optimal", "infeasible"]:
        """Search without the GIL, pausing after about ``work`` looks at an edge."""

    @property
    def work(self) -> int:
        """The looks at an edge so far: a measure of time that is the same on every run."""

    @property
    def roots(self) -> int:
        """The number of nodes that a paused search has yet to serve; -1 if some are not awake."""

    # The primal and the dual, also of a paused search
    def matched(self) -> BoolArray: ...
    def potentials(self) -> Exact: ...
    def blossoms(self) -> tuple[IntArray, IntArray, Exact, IntArray]:
        """An order of vertices, and each blossom's slice of it, multiplier and stem.

        A blossom's set F is the matched edges that leave it, with the stem (-1 if none) flipped.
        """
