"""Draw the bound and the best solution over time."""

from matplotlib.axes import Axes

from ..results.result import Result
from . import style

_NEAR = 0.1


def plot_progress(result: Result, ax: Axes | None = None) -> Axes:
    """Draw how the bound and the weight of the best solution closed in on each other.

    Args:
        result: What ``solve`` returned.
        ax: Where to draw; by default a new figure.

    Returns:
        The axes that were drawn on.

    Example:
        >>> plot_progress(solve([(0, 1, 3), (1, 2, 4)])).figure.savefig("progress.png")
    """
    ax = style.axes_or_new(ax)
    history = result.stats.history
    end = max([sum(result.stats.seconds.values()), *(state.elapsed for state in history)])
    bounds = [(state.elapsed, float(state.bound)) for state in history if state.bound is not None]
    bests = [(state.elapsed, float(state.best)) for state in history if state.best is not None]
    _draw_steps(ax, bests, end, "best solution", style.SOLUTION)
    _draw_steps(ax, bounds, end, "bound", style.BOUND)
    if bounds or bests:
        ax.legend(frameon=False, ncols=2, loc="lower right", bbox_to_anchor=(1, 1))
    if bounds and bests:
        _zoom(ax, [value for _, value in bounds + bests], bounds[-1][1], bests[-1][1])
    ax.set(xlabel="seconds", ylabel="weight", xlim=(0, None))
    ax.ticklabel_format(axis="y", style="plain", useOffset=False)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _zoom(ax: Axes, values: list[float], bound: float, best: float) -> None:
    """Leave out a crude first solution or bound, which would flatten all the rest."""
    reach = max(_NEAR * abs(best), 2 * abs(best - bound))
    near = [value for value in values if abs(value - best) <= reach]
    if margin := 0.1 * (max(near) - min(near)):
        ax.set_ylim(min(near) - margin, max(near) + margin)


def _draw_steps(
    ax: Axes, states: list[tuple[float, float]], end: float, label: str, color: str
) -> None:
    if states:
        times, values = zip(*states, (end, states[-1][1]), strict=True)
        ax.step(times, values, ".-", where="post", label=label, color=color, markevery=slice(-1))
