"""Tell someone who waits for a hard problem that an easy one lies next to it."""

from collections.abc import Callable

from .state import SolveState

_SLOW_SECONDS = 3.0
_ADVICE = (
    "forbidden triangles that overlap make this slow where b is 3 or more; if triangles may stay,"
    " triangles=None (--triangles none) is the polynomial problem"
)


class Adviser:
    """Gives its advice once: during the run if there is a way to ``show`` it, or else after it."""

    def __init__(self, show: Callable[[str], None] | None = None) -> None:
        self._show, self._is_given = show, False

    def during(self, state: SolveState) -> None:
        if self._show is not None and (advice := self.due(state)):
            self._show(advice)

    def due(self, state: SolveState) -> str | None:
        """The advice, if it applies and has not been given."""
        if self._is_given or state.clock.elapsed < _SLOW_SECONDS:
            return None
        self._is_given = _meets_overlaps(state)
        return _ADVICE if self._is_given else None


def _meets_overlaps(state: SolveState) -> bool:
    """Whether the run has met forbidden triangles, and they can crowd around a vertex."""
    problem, duals = state.problem, state.duals
    has_met = state.stats.gadgets or (duals is not None and duals.uses_triangles)
    return bool(has_met and problem.may_crowd)
