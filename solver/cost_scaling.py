"""Solve a b-matching problem exactly for costs of any length, twelve digits at a time.

Each round solves for the leading digits. Its duals write the cost of any solution as the bound plus
terms that are at least 0: reduced costs, and multipliers of cuts that are missed more than once.
The digits that were left out can outweigh only small terms, so no optimum has a large one. Clipping
the large ones thus keeps the optima, and shortens the costs for the next round.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from .api import solve
from .arguments import build_problem
from .arrays import IntArray, largest_magnitude
from .certificate.bound import Prices
from .certificate.duals import Duals, Exact
from .errors import InputError, SolverError
from .graphs.graph import EdgeList
from .problem import Problem

_ROUND_LIMIT = 10**12  # Of the costs in one round. Longer ones would need the slower, wide engine.


def cheapest_edges(
    vertex_count: int, ends: IntArray, costs: Exact, **constraints: Any
) -> IntArray | None:
    """The ids of the cheapest solution's edges, with triangles allowed; None if there is none.

    Args:
        costs: Integers of any size.
        constraints: ``b``, ``factor`` and ``cardinality``, as for ``solve``.

    Raises:
        InputError: The graph is so large that clipping gains no digits.
    """
    edge_ids, largest = np.arange(len(ends)), largest_magnitude(costs)
    arguments: dict[str, Any] = {**constraints, "triangles": None, "maximize": False}
    while True:
        step = largest // _ROUND_LIMIT + 1
        leading = (costs // step).astype(np.int64)
        graph = EdgeList(labels=range(vertex_count), endpoints=ends[edge_ids], multiples=leading)
        result = solve(graph, **arguments)
        if not result.certified or result.certificate is None or result.certificate.steps:
            raise SolverError(f"duals alone have not proved a round: {result.reason}")
        if result.weight is None:
            return None
        if not (rest := costs % step).any():
            return edge_ids[list(result.edge_ids)]
        if arguments.get("cardinality") == "max":
            arguments["cardinality"] = len(result.edge_ids)
        duals = result.certificate.duals
        kept, clipped = _clipped_costs(build_problem(graph, **arguments), duals)
        costs = step * clipped.astype(object) + duals.scale * rest[kept].astype(object)
        edge_ids = edge_ids[kept]
        earlier, largest = largest, largest_magnitude(costs)
        if 2 * largest > earlier and largest >= _ROUND_LIMIT:
            raise InputError("the graph is too large for so many digits")


def _clipped_costs(problem: Problem, duals: Duals) -> tuple[IntArray, Exact]:
    """The edges that an optimum may use, and their costs with each term of the duals clipped."""
    # The bound is less than a step below the optimum, and each edge has lost less than a step.
    limit = duals.scale * (problem.degrees.most_edges + 1)
    edge_ids = np.arange(problem.graph.edge_count)
    reduced, sink_reduced = _reduced_costs(problem, duals, edge_ids)
    kept = edge_ids[reduced < limit]
    families = tuple(
        replace(family, multipliers=np.minimum(family.multipliers, limit))
        for family in duals.families
    )
    # With no costs and no potentials, a reduced cost is just what the cuts take off.
    cuts = Duals(scale=duals.scale, potentials=0 * duals.potentials, families=families, ray=True)
    of_cuts, sink_of_cuts = _reduced_costs(problem, cuts, kept)
    sink_costs = np.clip(sink_reduced, -limit, limit) - sink_of_cuts
    # A chosen edge takes the place of a sink edge at each of its ends.
    saved = sink_costs[problem.graph.ends(kept)].sum(axis=1)
    return kept, np.maximum(reduced[kept], -limit) - of_cuts - saved


def _reduced_costs(problem: Problem, duals: Duals, edge_ids: IntArray) -> tuple[Exact, Exact]:
    """Those of some edges, and of each vertex's sink edge."""
    prices = Prices(problem, duals)
    left_out, chosen = prices.edge_terms(edge_ids)
    unused, used = prices.sink_edge_terms()
    return chosen - left_out, used - unused
