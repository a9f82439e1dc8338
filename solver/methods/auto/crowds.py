"""The steps for a *crowd*: conflicts so thickly spread that gadgets fit on few of them."""

from itertools import count

from ..common.turns import Turns
from . import tuning
from .heuristics import augment, two_coloured
from .relaxation import penalise_by_program
from .search import Search
from .solutions import anneal, waning


def start(search: Search) -> Turns:
    """Find first solutions. Get penalties from a linear program, unless some are inherited."""
    relaxation, clock = search.relaxation, search.state.clock
    optimum, search.new_crowd = search.new_crowd, None
    if optimum is None:
        return
    search.keep(optimum)
    with clock.phase("local search"):
        local = search.local_search
        is_new = not relaxation.graph.rows or search.node_limit > tuning.FIRST_NODE_LIMIT
        if is_new and len(optimum.faults) > tuning.FEW_CONFLICTS:
            # With cheap triangles, the search would melt the two sides away.
            coloured = two_coloured(relaxation, local.edges, optimum.edge_ids)
            local.remove_triangles(coloured, least_penalty=tuning.TRIANGLE_PENALTIES[-1])
        if not search.state.is_settled:
            local.remove_triangles()
    if is_new:
        with clock.phase("penalties"):
            yield from penalise_by_program(relaxation, optimum)


def improve(search: Search) -> Turns:
    """Anneal. Among ties heat only destroys, so there a walk takes turns with the engine."""
    annealings, walks = anneal(search), count(1)
    while True:
        if not search.is_crowd:
            yield None
        elif not search.local_search.has_ties:
            yield next(annealings)
        else:
            if (solution := search.local_search.walk()) is not None:
                augment(search.relaxation, search.local_search.edges, solution)
            yield waning(search, next(walks))
