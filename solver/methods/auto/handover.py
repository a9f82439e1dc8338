"""The steps that give the problem to OR-Tools. The exact steps finish without them if need be.

OR-Tools is slow to load and may be missing, so it is imported only once a step has begun.
"""

import math
from contextlib import closing
from functools import partial
from itertools import takewhile

import numpy as np

from ...arrays import IntArray
from ...set_rows import SetRows
from ...tracking.clock import GivenUp
from ...tracking.state import SolveState
from ..common.trust import scip_is_trusted
from ..common.turns import Turns
from ..or_tools import import_failure
from . import tuning
from .relaxation import fix_sharply
from .search import Search


def on_kernels(search: Search, own_cuts: bool) -> Turns:
    """SCIP on the paper's model with the side rows, for the whole problem."""
    while search.root is None:
        yield None
    if not import_failure():
        from ..or_tools.kernels import widen_kernels
        from ..or_tools.scip import Settings

        settings = Settings(own_cuts, is_alone=False)
        turns = widen_kernels(search.root[0].state, partial(fix_sharply, *search.root), settings)
        with closing(turns):
            yield from takewhile(lambda _: not search.scip_has_ended, turns)
        search.scip_has_ended = True


def on_plain_model(search: Search, own_cuts: bool) -> Turns:
    """SCIP on the plain 0/1 model of a crowd, once fixing has left one that suits it."""
    state, model = None, None
    while model is None:
        has_its_sets = search.optimum is not None and search.optimum.bound > -math.inf
        if search.is_crowd and has_its_sets and search.state is not state:
            graph = search.relaxation.graph
            model = _edges_and_rows(state := search.state, graph.rows[~graph.is_triangle])
        else:
            yield None
    if state is not None and not import_failure():
        from ..or_tools.branch_and_cut import solve_plain_model

        yield from solve_plain_model(state, *model, own_cuts)


def _edges_and_rows(state: SolveState, sets: SetRows) -> tuple[IntArray, SetRows] | None:
    if (problem := state.problem).graph.edge_count > tuning.MOST_EDGES_FOR_PLAIN:
        return None
    edges = problem.usable(np.arange(problem.graph.edge_count))
    most = tuning.TRIANGLES_PER_EDGE * len(edges)
    triangles = problem.forbidden_triangles(edges, most, state.tick)
    if len(triangles) > most or not scip_is_trusted(problem, edges):
        return None
    return edges, SetRows.of_triangles(triangles) + sets


def give_up_after_scip(search: Search) -> Turns:
    """Without a time limit, no large tree is grown to confirm what SCIP has found."""
    while not search.scip_has_ended or search.node_limit <= tuning.MOST_NODES_AFTER_SCIP:
        yield None
    if search.state.clock.limit == math.inf:
        cause = (
            "exact=True takes no bound from SCIP"
            if search.state.policy.exact
            else "the weights have more digits than SCIP resolves"
        )
        raise GivenUp(f"{cause}, and the exact search did not end; a time_limit lets it go on")
