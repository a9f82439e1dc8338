"""Open a list, and find the vertices that its cells name."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from ...graphs.graph import Graph
from ..graph_files.graphml import read_graphml
from ..numbers import plain_whole_number
from ..options import UNWEIGHTED, Options
from ..source import FilePath, naming, text_of
from ..tables.splitting import Grid, split_grid
from ..writing import as_csv, unguarded

SIDES = ("row", "column")
Labels = dict[str, Hashable]


@contextmanager
def opened(path: FilePath, encoding: str | None) -> Iterator[Grid]:
    with naming(path):
        decoded = text_of(path, encoding)
        text = decoded.with_labels()
        if text.startswith("<?xml"):
            graph = read_graphml(text, Options(weight=UNWEIGHTED))
            text = as_csv(graph, graph.present_edges())
        yield split_grid(text, decoded.delimiter)


def labels_by_text(graph: Graph, side: int | None = None) -> Labels:
    """Each label by its text, and by that text as a table trims it.

    Within one side of a two-sided graph, a label needs no "row" or "column" in front.
    """
    labels, prefix = graph.labels, ""
    if side is not None:
        labels = labels[graph.row_count :] if side else labels[: graph.row_count]
        prefix = f"{SIDES[side]} " * has_marked_sides(graph)
    texts = {str(label): label for label in labels}
    trimmed = (text.removeprefix(prefix).replace("\n", " ").strip() for text in texts)
    return dict(zip(trimmed, texts.values(), strict=True)) | texts


def has_marked_sides(graph: Graph) -> bool:
    """Whether both sides have used the same labels, so that these say their side."""
    return graph.row_count is not None and all(
        str(label).startswith(f"{SIDES[vertex >= graph.row_count]} ")
        for vertex, label in enumerate(graph.labels)
    )


def as_known(cell: str, known: Labels) -> str:
    """A cell in the graph's spelling, if it has gained an apostrophe or become a float."""
    spellings = (unguarded(cell), plain_whole_number(cell)) if cell not in known else ()
    return next((text for text in spellings if text is not None and text in known), cell)
