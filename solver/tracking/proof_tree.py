"""The proof that a search leaves behind, and the part of it that a certificate needs."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..arrays import IntArray
from ..certificate.duals import Duals
from ..certificate.proof import MAX_STEPS, Branch, Split, Step
from ..limits import MAX_FILE_BYTES
from ..set_rows import SetRows

_SPARE_SHARE = 0.25  # Of the limits, for the first duals, the splits and the solution.


@dataclass(eq=False)
class ProofNode:
    """A problem within a search. It may gain duals and children, but it never loses any.

    Attributes:
        bound: What its own duals prove; infinite for a ray.
        move: How its children came from it.
    """

    duals: Duals | None = None
    bound: int | float = -math.inf
    move: Branch | Split | None = None
    children: list["ProofNode"] = field(default_factory=list)


@dataclass(frozen=True)
class ProofTree:
    """A root, the bound that it proves, the triangles used below it, and its rays' sets."""

    root: ProofNode
    bound: int | float
    triangles: IntArray
    sets: SetRows

    def steps(self) -> tuple[Step, ...]:
        """In preorder. A node whose own duals prove enough is a leaf, whatever lies below it."""
        steps: list[Step] = []
        pending = [(self.root, self.bound)]
        while pending:
            node, wanted = pending.pop()
            step = node.duals if node.bound >= wanted else node.move
            assert step is not None
            steps.append(step)
            if isinstance(step, Branch):
                pending += [(child, wanted) for child in reversed(node.children)]
            elif isinstance(step, Split):
                pending += reversed(list(zip(node.children, step.bounds, strict=True)))
        return tuple(steps)


@dataclass
class ProofPolicy:
    """What all searches of a run share.

    Attributes:
        exact: Whether no bound is taken from a floating-point solver.
        free_bytes, free_steps: The room that is left in a file that ``verify`` will read.
    """

    exact: bool = False
    free_bytes: float = (1 - _SPARE_SHARE) * MAX_FILE_BYTES
    free_steps: float = (1 - _SPARE_SHARE) * MAX_STEPS

    def admit(self, duals: Duals | None = None) -> int:
        """Take the room for one step, with its duals if it has any. Returns its bytes."""
        size = 0 if duals is None else _text_size(duals)
        self.free_bytes, self.free_steps = self.free_bytes - size, self.free_steps - 1
        return size

    @property
    def has_room(self) -> bool:
        return min(self.free_steps, self.free_bytes) >= 0


def _text_size(duals: Duals) -> int:
    """At least the length of the duals' numbers in JSON."""
    arrays = [duals.potentials, duals.triangles, duals.shares]
    arrays += [duals.sets.edges, duals.set_multipliers]
    arrays += [array for family in duals.families for array in vars(family).values()]
    return sum(array.size * (len(str(np.abs(array).max(initial=0))) + 2) for array in arrays)
