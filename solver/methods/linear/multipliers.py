"""Between exact multipliers for a model's rows and the duals that the checker reads."""

import math
from dataclasses import replace

import numpy as np

from ...arrays.parallel import Tick
from ...certificate.duals import Duals, Exact
from .families import pack, with_y_triangles
from .model import Model
from .program import Program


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
    blocks = np.split(multipliers // common, np.cumsum(formulation.equation_counts))
    potentials, on_sink, _, shares, inequalities = blocks
    *nested, on_sets, on_side, on_cuts = model.by_block(inequalities)
    families = pack(model.cuts, on_cuts, vertex_count, tick)
    for family, tree, sums in zip(model.families, model.trees, nested, strict=True):
        own = sums - np.append(sums, 0)[tree.parents]
        families.append(replace(family, multipliers=own).only(own > 0))
    side_multipliers = np.zeros(model.side_rows.max(initial=-1) + 1, dtype=object)
    side_multipliers[model.side_rows] = np.maximum(on_side, 0)
    return Duals(
        scale=scale // common,
        potentials=potentials,
        families=tuple(
            with_y_triangles(family, formulation) for family in families if len(family.ranges)
        ),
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
    blocks = [
        duals.potentials.astype(object),
        np.full(model.formulation.equation_counts[1], duals.sink_potential, dtype=object),
        np.zeros(len(y_triangles), dtype=object),
        shares.ravel(),
    ]
    for family, tree in zip(model.families, model.trees, strict=True):
        sums = np.append(family.multipliers.astype(object), 0)
        for cut in tree.order.tolist():
            sums[cut] += sums[tree.parents[cut]]
        blocks.append(sums[:-1])
    side = np.append(duals.side_multipliers.astype(object), 0).take(model.side_rows, mode="clip")
    penalties = np.maximum(-plain.max(axis=1), 0)
    return np.concatenate([*blocks, penalties, duals.set_multipliers.astype(object), side])
