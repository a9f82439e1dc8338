"""The steps for a *crowd*: conflicts so thickly spread that gadgets fit on few of them."""

from ..common.turns import Turns
from . import tuning
from .heuristics import augment, two_coloured
from .search import Search
from .solutions import anneal


def start(search: Search) -> Turns:
    """Find first solutions. Unless a small tree may do, get penalties from a linear program."""
    relaxation, clock = search.relaxation, search.state.clock
    optimum, search.new_crowd = search.new_crowd, None
    if optimum is None:
        return
    search.keep(optimum)
    with clock.phase("local search"):
        local = search.local_search
        is_small = len(optimum.violated) <= tuning.FEW_CONFLICTS and not local.has_ties
        if (is_small or relaxation.graph.rows) and search.node_limit == tuning.FIRST_NODE_LIMIT:
            local.remove_triangles()
            return
        # With cheap triangles, the search would melt the two sides away.
        coloured = two_coloured(relaxation, local.edges, optimum.edge_ids)
        local.remove_triangles(coloured, least_penalty=tuning.TRIANGLE_PENALTIES[-1])
        if not search.state.is_settled:
            local.remove_triangles()
    from .relaxation.plain_program import penalise_by_program  # SciPy is slow to load.

    with clock.phase("penalties"):
        yield from penalise_by_program(relaxation, optimum)


def improve(search: Search) -> Turns:
    """Anneal. Among ties heat only destroys, so there a walk takes turns with the engine."""
    annealings = anneal(search)
    while True:
        if not search.is_crowd:
            yield None
        elif not search.local_search.has_ties:
            yield next(annealings)
        else:
            if (solution := search.local_search.walk()) is not None:
                augment(search.relaxation, search.local_search.edges, solution)
            yield 1.0
