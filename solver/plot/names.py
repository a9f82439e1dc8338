"""Write the vertices' names so that none covers another."""

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.transforms import Bbox

from ..arrays import FloatArray
from ..graphs.graph import Graph
from . import style


class Names(Artist):
    """Moves each name to a free side of its vertex, and hides it if there is none.

    That is done at every drawing, since only then are the figure's size and layout known.
    """

    def __init__(self, ax: Axes, graph: Graph, points: FloatArray) -> None:
        super().__init__()
        self.set(zorder=0, in_layout=False)  # Its turn comes before the names are drawn.
        self._names = []
        for vertex, (label, (x, y)) in enumerate(zip(graph.labels, points.tolist(), strict=True)):
            name = ax.annotate(style.label_text(label), (x, y), (0, 0), textcoords="offset points")
            name.set(size=8, va="center", parse_math=False, zorder=5)
            across = -5 if vertex < (graph.row_count or 0) else 5  # Outside of two columns.
            offsets = [(dx, dy) for dx in (across, -across) for dy in (6, -6)]
            offsets = offsets if graph.row_count is None else [(across, 0), *offsets]
            name.set(position=offsets[0], ha="left" if across > 0 else "right")
            self._names.append((name, offsets))

    def draw(self, renderer: RendererBase) -> None:
        taken: list[Bbox] = []
        for name, offsets in self._names:
            for offset in offsets:
                name.set(position=offset, ha="left" if offset[0] > 0 else "right", visible=True)
                if not (box := name.get_window_extent(renderer)).count_overlaps(taken):
                    taken.append(box)
                    break
            else:
                name.set_visible(False)
