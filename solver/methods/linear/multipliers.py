"""Between exact multipliers for a model's rows and the duals that the checker reads."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import Tick, among, find
from ...certificate.duals import CutFamily, Duals, Exact
from .model import Model
from .program import Program
from .variables_and_rows import CoreFormulation


def reduced_costs(
    model: Model, program: Program, multipliers: Exact, scale: int
) -> tuple[Exact, int]:
    """``scale`` times the cost of each column, less what the rows' multipliers take from it; and
    the constant that they take from every solution."""
    formulation = model.formulation
    reduced = np.zeros(program.matrix.shape[1], dtype=object)
    reduced[: len(formulation.edges)] = scale * formulation.costs.astype(object)
    rows = np.flatnonzero(multipliers)
    entries = program.matrix[rows].tocoo()
    taken = multipliers[rows][entries.row] * entries.data.astype(np.int64).astype(object)
    np.subtract.at(reduced, entries.col, taken)
    # The best multiplier for a convexity row leaves its cheapest pattern at zero.
    patterns = formulation.y(reduced)
    patterns -= (least := patterns.min(axis=1, keepdims=True))
    sides = program.sides[rows].astype(np.int64).astype(object)
    return reduced, int((multipliers[rows] * sides).sum() + least.sum())


def to_duals(model: Model, multipliers: Exact, scale: int, tick: Tick) -> Duals:
    """The checker's form. A cut's multiplier is the reduced cost of its surplus."""
    formulation = model.formulation
    vertex_count = formulation.problem.graph.vertex_count
    common = math.gcd(scale, *multipliers.tolist())
    stops = np.cumsum([*formulation.equation_counts, len(model.sets), len(model.side_rows)])
    multipliers = multipliers // common
    potentials, on_sink, _, shares, on_sets, on_side, on_cuts = np.split(multipliers, stops)
    families = _pack(model.cuts, on_cuts, vertex_count, tick)
    side_multipliers = np.zeros(model.side_rows.max(initial=-1) + 1, dtype=object)
    side_multipliers[model.side_rows] = np.maximum(on_side, 0)
    return Duals(
        scale=scale // common,
        potentials=potentials,
        families=tuple(_with_y_triangles(family, formulation) for family in families),
        triangles=formulation.y_triangles,
        shares=shares.reshape(-1, 3),
        sink_potential=sum(on_sink.tolist()),
        side_multipliers=side_multipliers,
    ).with_penalties(model.sets, on_sets, formulation.problem.are_triangles(model.sets))


def from_duals(model: Model, duals: Duals) -> Exact:
    """Multipliers, at the duals' scale, for a model that was just made from them."""
    y_triangles = model.formulation.y_triangles
    rows = {tuple(row): index for index, row in enumerate(duals.triangles.tolist())}
    shares_or_none = np.append(duals.shares.astype(object), [[0, 0, 0]], axis=0)
    shares, plain = (
        shares_or_none[[rows.get(tuple(row), -1) for row in triangles.tolist()]]
        for triangles in (y_triangles, model.sets.triples[: len(model.sets) - len(duals.sets)])
    )
    sink = np.full(model.formulation.equation_counts[1], duals.sink_potential, dtype=object)
    side = np.append(duals.side_multipliers.astype(object), 0).take(model.side_rows, mode="clip")
    blocks = [duals.potentials, sink, np.zeros(len(y_triangles), np.int64), shares.ravel()]
    penalties = np.maximum(-plain.max(axis=1), 0)
    return np.concatenate([*blocks, penalties, duals.set_multipliers, side], dtype=object)


def _pack(
    cuts: Sequence[Cut], multipliers: Exact, vertex_count: int, tick: Tick
) -> list[CutFamily]:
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


def _with_y_triangles(family: CutFamily, formulation: CoreFormulation) -> CutFamily:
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
