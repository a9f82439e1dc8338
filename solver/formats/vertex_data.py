"""Attach a file's other values of the vertices to its graph, so that ``b`` may name them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..graphs.graph import Graph

_WHOLE = re.compile(r"([+-]?[0-9]{1,18})([.,]0{0,2})?")


def with_vertex_data(graph: Graph, columns: Mapping[str, Sequence[str]]) -> Graph:
    """Each column has a cell for each vertex, or each row of two sides. A blank is no value."""
    data = {
        name: {
            label: _value(cell) for label, cell in zip(graph.labels, cells, strict=False) if cell
        }
        for name, cells in columns.items()
    }
    return replace(graph, vertex_data=data)


def _value(cell: str) -> int | str:
    whole = _WHOLE.fullmatch(cell)
    return int(whole[1]) if whole else cell
