"""Check a solution and the form of the duals against a problem, in exact arithmetic."""

from fractions import Fraction
from functools import partial

import numpy as np

from ..arrays import BoolArray, IntArray, Tick, among, find, first_true, no_ids
from ..arrays.lookup import distinct, without
from ..errors import CertificateError
from ..graphs.copies import pair_numbers
from ..problem import Problem
from ..set_rows import SetRows
from .bound import Prices, Visitor
from .duals import CutFamily, Duals


def solution_fault(problem: Problem, edge_ids: IntArray) -> str | None:
    """The first reason why an edge set is no solution, or None if it is one."""
    if (fault := matching_fault(problem, edge_ids)) or problem.side is None:
        return fault
    row = first_true(problem.side.violated_by(edge_ids))
    return None if row is None else f"they violate {problem.side.names([row])[0]}"


def matching_fault(problem: Problem, edge_ids: IntArray) -> str | None:
    """The same without the side constraints."""
    graph = problem.graph
    if fault := _index_fault(edge_ids, graph.edge_count, "edge"):
        return fault
    if len(missing := without(problem.required, edge_ids)):
        return f"the required edge {graph.named_edges(missing[:1])[0]!r} is missing"
    if cycles := problem.short_cycles(edge_ids):
        return f"the {problem.short_cycle_fault(cycles.edges[: cycles.sizes[0]])}"
    if problem.excludes_any and (edge := first_true(problem.excludes(edge_ids))) is not None:
        fault = "is not in the graph" if graph.lacks(edge_ids)[edge] else "is forbidden"
        return f"the edge {graph.named_edges(edge_ids[edge : edge + 1])[0]!r} {fault}"
    constraints, degrees = problem.degrees, problem.degrees_in(edge_ids)
    if (vertex := first_true(constraints.violated_by(degrees))) is not None:
        lower = "below its b" if constraints.is_factor else "below its min_degree"
        side = "above its b" if degrees[vertex] > constraints.upper[vertex] else lower
        return f"vertex {graph.labels[vertex]!r} has degree {degrees[vertex]}, {side}"
    if constraints.cardinality not in (None, len(edge_ids)):
        return f"they are {len(edge_ids)}, but the cardinality is {constraints.cardinality}"
    for triangles in problem.triangle_blocks(edge_ids):
        if len(triangles):
            return f"the edges {graph.named_edges(triangles[0])!r} are a forbidden triangle"
    return None


def proved_bound(problem: Problem, duals: Duals, visit: Visitor | None = None) -> Fraction:
    """The lower bound on cost that the duals prove. Raises if they are not well formed."""
    require(duals.scale > 0, "the scale is not positive")
    count = problem.graph.vertex_count
    require(duals.potentials.shape == (count,), "there is not one potential per vertex")
    is_free = problem.degrees.sink_degree is None
    require(not (is_free and duals.sink_potential), "a sink potential needs a cardinality")
    rows = 0 if problem.side is None else len(problem.side.lower)
    require(len(duals.side_multipliers) <= rows, "there are more side multipliers than rows")
    require(not (duals.side_multipliers < 0).any(), "a side multiplier is negative")
    require(duals.shares.shape == duals.triangles.shape, "there are not three shares per triangle")
    _require_indices(distinct(duals.triangles), problem.graph.edge_count, "triangles: edge")
    if len(duals.triangles) and (row := first_true(~problem.forbids(duals.triangles))) is not None:
        raise CertificateError(f"edges {duals.triangles[row].tolist()} are no forbidden triangle")
    pause = partial(visit or (lambda *block: None), no_ids(), no_ids())
    require(len(duals.set_multipliers) == len(duals.sets), "there is not one multiplier per set")
    if duals.sets:
        require(not (duals.set_multipliers < 0).any(), "the multiplier of a set is negative")
        _check_rows(problem, duals.sets, pause)
    for number, family in enumerate(duals.families):
        try:
            pause()
            _check_sets(problem, family)
            _check_bits(problem, family, duals.triangles)
        except CertificateError as error:
            raise CertificateError(f"family {number}: {error}") from None
    pause()
    prices = Prices(problem, duals)
    pause()
    return prices.bound(visit)


def _check_rows(problem: Problem, rows: SetRows, pause: Tick) -> None:
    """Mantel's theorem applies where needed: a row is simple, and its triangles are forbidden."""
    _require_indices(distinct(rows.edges), problem.graph.edge_count, "sets: edge")
    order = np.lexsort((rows.edges, rows.owners))
    is_repeated = (np.diff(rows.edges[order]) == 0) & (np.diff(rows.owners) == 0)
    require(not is_repeated.any(), "a set lists an edge twice")
    rows = rows.only((problem.vertex_counts(rows) >= problem.girth)[rows.owners])
    ends = problem.ends_by_row(rows)
    pairs = pair_numbers(np.searchsorted(distinct(ends), ends), ends.size)
    is_simple = (ends[:, 0] != ends[:, 1]).all() and len(distinct(pairs)) == len(pairs)
    require(is_simple, "a set has a loop, or two edges with the same ends")
    for entries in problem.allowed_triangles(rows):
        pause()
        if len(entries):
            raise CertificateError(
                f"set {rows.owners[entries[0, 0]]} holds the allowed triangle "
                f"{sorted(rows.edges[entries[0]].tolist())}"
            )


def _check_sets(problem: Problem, family: CutFamily) -> None:
    """The cuts are a laminar family of vertex sets, with multipliers of at least 0."""
    _require_indices(family.vertices, problem.graph.vertex_count, "vertex")
    starts, stops = family.ranges.T
    require(family.multipliers.shape == starts.shape, "there is not one multiplier per cut")
    _require_of_cuts(family.multipliers >= 0, "has a negative multiplier")
    in_range = (starts >= 0) & (starts < stops) & (stops <= len(family.vertices))
    _require_of_cuts(in_range, "has a range that is empty or outside the vertices")
    # A range that crosses none has as many others open around its start as around its stop.
    order = np.argsort(starts * len(family.vertices) - stops)
    starts, stops, ranks = starts[order], stops[order], np.arange(len(order))
    closing = np.argsort(stops * len(order) - ranks)
    at_start = ranks - np.searchsorted(stops[closing], starts, side="right")
    at_stop = np.searchsorted(starts, stops[closing]) - ranks - 1
    if (bad := first_true(at_start[closing] != at_stop)) is not None:
        crossing = family.ranges[order[closing[bad]]].tolist()
        raise CertificateError(f"the range {crossing} crosses another")


def _check_bits(problem: Problem, family: CutFamily, triangles: IntArray) -> None:
    """Elements are edge-disjoint, a flip names a crossing one once, and every cut is odd."""
    graph = problem.graph
    with_sink_edges = graph.edge_count + graph.vertex_count * (not problem.degrees.is_factor)
    _require_indices(family.triangles, len(triangles), "triangle")
    triangle_edges = triangles[family.triangles].ravel()
    constant = among(triangle_edges, problem.required) & among(triangle_edges, family.reference)
    _require_indices(triangle_edges[~constant], graph.edge_count, "in its triangles, edge")
    _require_indices(family.reference, with_sink_edges, "reference edge")
    if len(family.flips):
        _require_indices(distinct(family.flips[:, 0]), len(family.ranges), "flipped cut")
        _require_indices(distinct(family.flips[:, 1]), with_sink_edges, "flipped edge")
        _check_flips(problem, family, triangle_edges)
    _require_of_cuts(_are_odd(problem, family), "is not odd")


def _check_flips(problem: Problem, family: CutFamily, triangle_edges: IntArray) -> None:
    graph, (cuts, edges) = problem.graph, family.flips.T
    to_sink = edges >= graph.edge_count
    ends = np.full((len(edges), 2), -1)
    ends[:, 0] = edges - graph.edge_count
    ends[~to_sink] = graph.ends(edges[~to_sink])
    places, ranges = find(family.vertices, ends), family.ranges[cuts]
    inside = (ranges[:, :1] <= places) & (places < ranges[:, 1:])
    uncrossed = first_true(inside[:, 0] == inside[:, 1])
    require(uncrossed is None, "a flipped edge does not cross its cut")
    if len(distinct(cuts)) == len(cuts):
        return
    positions = find(triangle_edges, edges)
    flipped = np.where(positions >= 0, -1 - positions // 3, edges)
    order = np.lexsort((flipped, cuts))
    repeated = (np.diff(cuts[order]) == 0) & (np.diff(flipped[order]) == 0)
    require(not repeated.any(), "a cut flips one element twice")


def _are_odd(problem: Problem, family: CutFamily) -> BoolArray:
    """For each cut, whether b(S) plus its bits is odd. A sink edge's bit counts its capacity."""
    edge_count, capacities = problem.graph.edge_count, problem.degrees.slack_limits
    # The reference edges across a set have the parity of the reference degrees within it.
    degrees = problem.degrees_in(family.reference[family.reference < edge_count])
    full = family.reference[family.reference >= edge_count] - edge_count
    degrees[full] += capacities[full]
    totals = family.sums_within((problem.degrees.upper + degrees) % 2)
    cuts, edges = family.flips.T
    times = np.ones(len(edges), np.int64)
    times[edges >= edge_count] = capacities[edges[edges >= edge_count] - edge_count]
    np.add.at(totals, cuts, times)
    return np.asarray(totals % 2 == 1)


def _index_fault(indices: IntArray, count: int, name: str) -> str | None:
    ordered = np.sort(indices)
    if len(ordered) and not 0 <= ordered[0] <= ordered[-1] < count:
        return f"{name} {ordered[(ordered < 0) | (ordered >= count)][0]} does not exist"
    repeat = first_true(ordered[1:] == ordered[:-1])
    return None if repeat is None else f"{name} {ordered[repeat]} is listed twice"


def _require_indices(indices: IntArray, count: int, name: str) -> None:
    if fault := _index_fault(indices, count, name):
        raise CertificateError(fault)


def _require_of_cuts(holds: BoolArray, fault: str) -> None:
    if (cut := first_true(~holds)) is not None:
        raise CertificateError(f"cut {cut} {fault}")


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise CertificateError(fault)
