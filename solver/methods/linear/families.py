"""Pack single cuts into the checker's laminar families, and adapt such families."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import among, find
from ...arrays.parallel import Tick
from ...certificate.duals import CutFamily, Exact
from .variables_and_rows import CoreFormulation


def pack(cuts: Sequence[Cut], multipliers: Exact, vertex_count: int, tick: Tick) -> list[CutFamily]:
    """The cuts with a positive multiplier, each in the first family that it does not cross."""
    families: list[_LaminarFamily] = []
    wanted = np.flatnonzero(multipliers > 0).tolist()
    for index in sorted(wanted, key=lambda index: -len(cuts[index].vertices)):
        tick()
        if not any(family.take(cuts[index], multipliers[index]) for family in families):
            families.append(_LaminarFamily(vertex_count))
            families[-1].take(cuts[index], multipliers[index])
    return [family.family() for family in families]


class _LaminarFamily:
    """A laminar family that takes its sets from large to small. Slot 0 is the whole graph."""

    def __init__(self, vertex_count: int) -> None:
        self._innermost = np.zeros(vertex_count, dtype=np.int64)
        self._next_start = [0]
        self._ranges: list[tuple[int, int]] = []
        self._flips: list[tuple[int, int]] = []
        self._multipliers: list[int] = []

    def take(self, cut: Cut, multiplier: int) -> bool:
        around = self._innermost[cut.vertices]
        parent = int(around[0])
        if (around != parent).any():
            return False
        start = self._next_start[parent]
        self._next_start[parent] += len(cut.vertices)
        self._innermost[cut.vertices] = len(self._next_start)
        self._next_start.append(start)
        self._flips += [(len(self._ranges), edge) for edge in cut.f1.tolist()]
        self._ranges.append((start, start + len(cut.vertices)))
        self._multipliers.append(multiplier)
        return True

    def family(self) -> CutFamily:
        # A set's own vertices follow those of its children.
        members = np.flatnonzero(self._innermost)
        places = np.array(self._next_start)[self._innermost[members]]
        return CutFamily(
            vertices=members[np.argsort(places, kind="stable")],
            ranges=np.array(self._ranges, dtype=np.int64),
            multipliers=np.array(self._multipliers, dtype=object),
            flips=np.array(self._flips, dtype=np.int64).reshape(-1, 2),
        )


def with_y_triangles(family: CutFamily, formulation: CoreFormulation) -> CutFamily:
    """The family with the formulation's triangles as elements. Two flips of one element cancel."""
    y_triangles = formulation.y_triangles
    cuts, edges = family.flips.T
    slots = find(y_triangles.ravel(), edges)
    names = np.column_stack([cuts, np.where(slots >= 0, -1 - slots // 3, edges)])
    _, first, counts = np.unique(names, axis=0, return_index=True, return_counts=True)
    touched = among(formulation.ends[formulation.places(y_triangles)], family.vertices).any(
        axis=(1, 2)
    )
    flips = family.flips[first[counts % 2 == 1]]
    return replace(family, flips=flips, triangles=np.flatnonzero(touched))
