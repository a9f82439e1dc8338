"""Odd cuts of value below 1, by the method of Letchford, Reinelt and Theis.

Each edge is rounded, at the cost of its distance to 0 or 1. A vertex is odd when its rounded
degree and its b differ in parity. An odd set is a cut as it stands; an even one becomes a cut
when one edge across it is rounded the other way.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from trifree.arrays import FloatArray, IntArray, find
from trifree.arrays.lookup import component_labels, distinct, groups_by_label, ranks_within_groups

from .cut_tree import cut_tree

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class _Component:
    """Vertices joined by fractional edges, whose ``ends`` are positions in ``vertices``."""

    vertices: IntArray
    ends: IntArray
    capacities: FloatArray
    odd: IntArray
    slack: FloatArray
    slack_surcharges: FloatArray


def odd_sets(
    ends: IntArray,
    b: IntArray,
    values: FloatArray,
    slack: FloatArray,
    slack_surcharges: FloatArray,
    threshold: float,
    tick: Callable[[], None],
) -> Iterator[IntArray]:
    """Sets S of odd cuts with value below the threshold, among them one of the least value.

    The ``slack`` of the vertices in S counts towards the value. At its surcharge, a vertex's
    slack can be rounded the other way, like an edge.
    """
    odd = (b + np.bincount(ends[values > 0.5].ravel(), minlength=len(b))) % 2
    capacities = np.minimum(values, 1 - values)
    for component in _components(ends, capacities, odd, slack, slack_surcharges):
        tick()
        total_slack = component.slack.sum()
        if component.odd.sum() % 2 and total_slack < threshold:
            yield component.vertices
            if total_slack <= _NEGLIGIBLE:
                continue
        if len(component.ends) or component.slack_surcharges.min() < 1:
            yield from _sets_within(component, threshold, tick)


def _components(
    ends: IntArray, capacities: FloatArray, odd: IntArray, slack: FloatArray, surcharges: FloatArray
) -> Iterator[_Component]:
    """The components that have a fractional edge, or a vertex that is a cut by itself."""
    fractional = (capacities > _NEGLIGIBLE) & (ends[:, 0] != ends[:, 1])
    ends, capacities = ends[fractional], capacities[fractional]
    labels = component_labels(len(odd), ends)
    alone = slack + np.where(odd == 1, 0, surcharges) < 1 - _NEGLIGIBLE
    wanted = distinct(labels[ends[:, 0]], labels[alone])
    numbers, positions = find(wanted, labels), ranks_within_groups(labels)
    edge_groups = groups_by_label(numbers[ends[:, 0]], len(wanted))
    for own, within in zip(groups_by_label(numbers, len(wanted)), edge_groups, strict=True):
        yield _Component(
            own, positions[ends[within]], capacities[within], odd[own], slack[own], surcharges[own]
        )


def _sets_within(
    component: _Component, threshold: float, tick: Callable[[], None]
) -> Iterator[IntArray]:
    """Slack is the capacity of an edge to an extra root, which no set may hold."""
    loose = np.flatnonzero(component.slack > _NEGLIGIBLE)
    root_count = int(len(loose) > 0)
    to_root = np.column_stack([np.zeros_like(loose), loose + 1])
    tree = cut_tree(
        len(component.vertices) + root_count,
        np.concatenate([component.ends + root_count, to_root]),
        np.concatenate([component.capacities, np.minimum(component.slack[loose], 1)]),
        tick,
    )
    order = tree.order - root_count
    odd_before = np.append(0, np.cumsum(component.odd[order]))
    is_odd = (odd_before[tree.stops] - odd_before[tree.starts]) % 2
    places = np.argsort(order)[component.ends + root_count]
    surcharges = 1 - 2 * component.capacities
    for edge in np.flatnonzero(tree.capacities < threshold).tolist():
        start, stop = tree.starts[edge], tree.stops[edge]
        if not is_odd[edge]:
            inside = (start <= places) & (places < stop)
            surcharge = surcharges[inside[:, 0] != inside[:, 1]].min(initial=1)
            surcharge = component.slack_surcharges[order[start:stop]].min(initial=surcharge)
            if tree.capacities[edge] + surcharge >= threshold:
                continue
        if root_count or 2 * (stop - start) <= len(order):
            yield component.vertices[order[start:stop]]
        else:
            yield component.vertices[np.append(order[:start], order[stop:])]
