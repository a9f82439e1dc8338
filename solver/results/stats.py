"""What a run records about itself."""

from dataclasses import dataclass, field

from ..weights.unit import Number


@dataclass(frozen=True)
class Progress:
    """The state of a run at one moment, in the user's weights. None stands for not known yet."""

    phase: str
    bound: Number | None
    best: Number | None
    gap: Number | None
    elapsed: float


@dataclass
class Stats:
    """The work that a run took.

    Attributes:
        rounds: Relaxations solved, by the blossom engine or the LP solver.
        cuts: Parity cuts: the most blossoms in one bound, or more where OR-Tools was given cuts.
        gadgets: The most triangles that had a gadget at one time.
        nodes: Branch-and-bound nodes.
        seconds: Time spent in each phase.
        solvers: Which of "blossom", "lp", "branching" and "mip" ran, in the order they began.
            "branching" includes fixing edges and solving the parts that are left.
        history: The state after each change of the bound or the best solution.
    """

    rounds: int = 0
    cuts: int = 0
    gadgets: int = 0
    nodes: int = 0
    seconds: dict[str, float] = field(default_factory=dict)
    solvers: list[str] = field(default_factory=list)
    history: list[Progress] = field(default_factory=list, repr=False)
