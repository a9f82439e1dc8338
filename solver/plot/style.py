"""What the pictures share."""

from matplotlib.axes import Axes

SOLUTION = "#1f5fa8"
PROOF = "#e8710a"  # Triangles, gadgets and cuts.
BOUND = "#1a8a5a"
VERTEX = "#222222"
UNUSED = "#d5d8dc"

MOST_NAMES = 40


def mark_sizes(vertex_count: int) -> tuple[float, float, float]:
    """A scale that shrinks as vertices crowd, and in points a dot's area and an edge's width."""
    scale = min(max(12 / max(vertex_count, 1) ** 0.5, 0.08), 1)
    return scale, 14 * scale**2, 0.4 + 1.4 * scale


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    # Imported late, since it sets up a window system that a caller's own axes do not need.
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def label_text(label: object, longest: int = 20) -> str:
    return "".join(c if c.isprintable() else "?" for c in str(label)[:longest])
