"""Step 5: turn the optimum of a gadget graph into a bound that the checker accepts."""

from dataclasses import replace
from fractions import Fraction

from ...arrays import IntArray
from ...certificate.duals import Duals
from ...results.state import SolveState, round_up
from ..common.pricing import price
from . import tuning
from .feasibility import make_feasible
from .gadget_graph import GadgetGraph
from .outcomes import Infeasible, Optimum, TooRestricted
from .swaps import swap_gadgets


def prove_bound(
    state: SolveState, graph: GadgetGraph, patience: int = tuning.SWAP_PATIENCE
) -> Optimum | Infeasible:
    """Lift the two restrictions of a gadget graph: swap gadgets, and price the absent edges.

    The optimum's value is a checked lower bound for all solutions with the graph's fixed edges.
    """
    while True:
        outcome = swap_gadgets(state, graph, patience)
        if isinstance(outcome, TooRestricted):
            if infeasible := make_feasible(state, graph):
                return infeasible
            continue
        optimum, duals = outcome
        bound, improving_edges = check_duals(state, graph, duals)
        if bound is not None and (not len(improving_edges) or round_up(bound) >= state.best_cost):
            return replace(optimum, value=bound, duals=duals)
        state.tick()
        graph.widen(improving_edges)


def check_duals(
    state: SolveState, graph: GadgetGraph, duals: Duals
) -> tuple[Fraction | None, IntArray]:
    """The checker's bound under the graph's fixed edges, and edges that the core should gain."""
    state.stats.cuts = max(state.stats.cuts, sum(len(cuts.ranges) for cuts in duals.families))
    if graph.problem is not state.problem:
        state = state.for_subproblem(graph.problem)
    return price(state, duals, graph.core)
