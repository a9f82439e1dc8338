"""Draw histograms of a solution's weights and degrees, for when its edges cannot be told apart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..arrays import FloatArray, IntArray
from . import style

_MOST_BARS, _MOST_NUMBERED_BARS = 30, 5
_STEPS = 1, 2, 5, 10


def draw_distributions(
    ax: Axes, weights: FloatArray, degrees: IntArray, row_count: int | None
) -> None:
    """Fill the axes with smaller ones: for the weights, and for the degrees on each side."""
    low, median, high = np.quantile(weights, [0, 0.5, 1])
    label = f"weight of a chosen edge\nmin {low:.6g}, median {median:.6g}, max {high:.6g}"
    _histogram(ax.inset_axes((0, 0, 0.55, 0.95)), weights, label, "edges")
    sides = [("vertices", degrees, 0.0, 0.95)]
    if row_count is not None:
        sides = [("rows", degrees[:row_count], 0.55, 0.4), ("columns", degrees[row_count:], 0, 0.4)]
    for name, values, bottom, height in sides:
        panel = ax.inset_axes((0.7, bottom, 0.3, height))
        _histogram(panel, values.astype(float), "" if bottom else "degree in the solution", name)


def _histogram(ax: Axes, values: FloatArray, xlabel: str, ylabel: str) -> None:
    """Each bar spans equally many whole numbers, if the values are whole."""
    low, is_whole = values.min(), bool((values == values.round()).all())
    if is_whole:
        low, width = low - 0.5, np.ceil((np.ptp(values) + 1) / _MOST_BARS)
    else:
        width = max(np.ptp(values) / _MOST_BARS, 1e-6 * abs(low))  # Float noise gets one bar.
    bins = np.minimum((values - low) // width, _MOST_BARS - 1)
    bins, counts = np.unique(bins, return_counts=True)
    bars = ax.bar(low + (bins + 0.5) * width, counts, 0.8 * width, color=style.SOLUTION)
    if bins[-1] < _MOST_NUMBERED_BARS:
        ax.bar_label(bars, fmt="{:,.0f}", size=8)
    ax.set(xlabel=xlabel, ylabel=ylabel, xlim=(low - 0.4 * width, low + (bins[-1] + 1.4) * width))
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=is_whole, steps=_STEPS, min_n_ticks=1))
    ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=_STEPS))
    ax.spines[["top", "right"]].set_visible(False)
