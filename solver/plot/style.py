"""What the pictures share."""

from matplotlib.axes import Axes

from ..graphs.unit import Number

SOLUTION = "#1f5fa8"
PROOF = "#e8710a"  # Triangles, gadgets and cuts.
BOUND = "#1a8a5a"
VERTEX = "#222222"
UNUSED = "#d5d8dc"


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    # Imported late, since it sets up a window system that a caller's own axes do not need.
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def label_text(label: object, longest: int = 20) -> str:
    return "".join(c if c.isprintable() else "?" for c in str(label)[:longest])


def figure_text(value: Number) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{float(value):,.8g}"
