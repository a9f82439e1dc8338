"""Branch and cut on each independent part of what a fixing leaves."""

from dataclasses import dataclass, field

import numpy as np

from trifree.certificate.duals import Duals
from trifree.methods.fixing import Fixing
from trifree.methods.or_tools.branch_and_cut import BranchAndCut
from trifree.methods.or_tools.model import Model
from trifree.methods.or_tools.projection import Projection
from trifree.methods.parts import Parts
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray, no_triangles
from trifree.separation.cuts import Cut

_LEAST_EDGES = 200
"""Smaller components share a solve, since setting SCIP up costs more than they do."""


@dataclass
class Findings:
    """The units and cuts that SCIP had at its roots, in terms of the whole problem."""

    units: list[IntArray] = field(default_factory=lambda: [no_triangles()])
    cuts: list[Cut] = field(default_factory=list)


def solve_by_parts(search: Search, fixing: Fixing, *, exhaustive: bool) -> Findings:
    """Offer the best solution within a fixing, starting from the search's duals and solution.

    Bounds are claimed only if the fixing is ``exhaustive``, that is, keeps an optimal solution.
    """
    findings, duals = Findings(), search.duals
    with (
        search.clock.phase("model"),
        Parts(search, fixing, _LEAST_EDGES, exhaustive=exhaustive) as parts,
    ):
        for part, own in zip(parts.parts, parts.searches, strict=True):
            search.tick()
            projection = Projection(search.problem, part)
            own_duals = None if duals is None else projection.duals(duals)
            model = _model(own, own_duals)
            search.tick()
            solver = BranchAndCut(own, model, own_duals)
            solver.solve()
            findings.units.append(part.edge_ids[model.formulation.units])
            findings.cuts += projection.original_cuts(solver.root_cuts)
            if own.best is None:
                break
    return findings


def _model(search: Search, duals: Duals | None) -> Model:
    """The duals' triangles come first, so that they stay the units of the duals' cuts."""
    known = no_triangles() if duals is None else duals.triangles
    triangles = np.concatenate([known, _triangles_unless_many(search)])
    first = np.unique(np.sort(triangles, axis=1), axis=0, return_index=True)[1]
    edges = np.arange(search.problem.graph.edge_count)
    families = () if duals is None else duals.families
    return Model(search.problem, edges, triangles[np.sort(first)], families)


def _triangles_unless_many(search: Search) -> IntArray:
    """The forbidden triangles, the cheapest first. More than could be edge-disjoint stay lazy."""
    problem, triangles = search.problem, no_triangles()
    for block in problem.forbidden_blocks(np.arange(problem.graph.edge_count)):
        search.tick()
        triangles = np.concatenate([triangles, block])
        if triangles.size > problem.graph.edge_count:
            return no_triangles()
    return triangles[np.argsort(problem.costs(triangles).sum(axis=1), kind="stable")]
