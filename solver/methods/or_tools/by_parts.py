"""Branch and cut on each independent part of what a fixing leaves."""

from collections.abc import Generator
from dataclasses import dataclass, field

import numpy as np

from trifree.separation.cuts import Cut

from ...arrays import IntArray, no_triangles
from ...certificate.duals import Duals
from ...certificate.fixing import Fixing
from ...tracking.state import SolveState
from ..common.parts import Parts
from ..common.tuning import LEAST_EDGES_PER_PART
from ..linear.model import Model
from ..linear.projection import Projection
from .branch_and_cut import BranchAndCut
from .scip import Settings


@dataclass
class RootRows:
    """The y triangles and the cuts at SCIP's root nodes, in terms of the whole problem."""

    y_triangles: list[IntArray] = field(default_factory=lambda: [no_triangles()])
    cuts: list[Cut] = field(default_factory=list)


def solve_by_parts(
    state: SolveState, fixing: Fixing, settings: Settings, *, exhaustive: bool
) -> Generator[None, None, RootRows]:
    """Offer the best solution within a fixing, starting from the state's duals and solution.

    Bounds are claimed only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """
    rows, duals = RootRows(), fixing.duals or state.duals
    with (
        state.clock.phase("model"),
        Parts(state, fixing, LEAST_EDGES_PER_PART, exhaustive=exhaustive) as parts,
    ):
        for part, own in zip(parts.parts, parts.states, strict=True):
            state.tick()
            projection = Projection(state.problem, part)
            own_duals = None if duals is None else projection.duals(duals)
            model = _model(own, own_duals)
            state.tick()
            solver = BranchAndCut(own, model, own_duals, settings)
            yield from parts.keeping_up(solver.solve())
            rows.y_triangles.append(part.edge_ids[model.formulation.y_triangles])
            rows.cuts += projection.original_cuts(solver.root_cuts)
            if own.best is None:
                break
    return rows


def _model(state: SolveState, duals: Duals | None) -> Model:
    """The duals' triangles come first, so that they get the y variables that its cuts need."""
    known = no_triangles() if duals is None else duals.triangles
    triangles = np.concatenate([known, _triangles_unless_many(state)])
    first = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)[1]
    edges = np.arange(state.problem.graph.edge_count)
    near = state.problem.required if state.best is None else state.best
    return Model(state.problem, edges, triangles[np.sort(first)], duals, near=near)


def _triangles_unless_many(state: SolveState) -> IntArray:
    """The forbidden triangles, the cheapest first. More than could be edge-disjoint stay lazy."""
    problem, count = state.problem, state.problem.graph.edge_count
    triangles = problem.forbidden_triangles(np.arange(count), count // 3, state.tick)
    return no_triangles() if len(triangles) > count // 3 else problem.cheapest_first(triangles)
