"""The picture that the command line saves: a solution, beside the course of a long run."""

import warnings
from typing import IO

from matplotlib.figure import Figure

from ..results.result import Result
from .history import plot_progress
from .solution import plot_solution

_CROWDED = 1000
_LEAST_SECONDS, _LEAST_GAPS = 0.5, 3  # For the course of a run to be worth a picture.


def draw_page(result: Result, stream: IO[bytes], format: str) -> None:
    gaps, seconds = {state.gap for state in result.stats.history}, result.stats.seconds
    has_progress = len(gaps) >= _LEAST_GAPS and sum(seconds.values()) >= _LEAST_SECONDS
    figure = Figure(figsize=(11 if has_progress else 8, 7), layout="constrained")
    if has_progress:
        grid = figure.add_gridspec(3, 2, width_ratios=[7, 3], height_ratios=[1, 2, 1])
        plot_solution(result, figure.add_subplot(grid[:, 0]))
        plot_progress(result, figure.add_subplot(grid[1, 1]))
    else:
        plot_solution(result, figure.add_subplot())
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        dpi = 240 if result.graph.vertex_count > _CROWDED else 120
        figure.savefig(stream, format=format, dpi=dpi)
