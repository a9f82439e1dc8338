"""Share out work among steps, by how much of the gap each has lately closed."""

import math
from collections.abc import Generator
from dataclasses import dataclass

from ...tracking.state import SolveState
from . import tuning


@dataclass(eq=False)
class _Account:
    """A step that is under way.

    Attributes:
        share: What it gets beside the others, while none closes the gap. A turn may yield another.
        gain: The shares of the gap that it has closed. They fade as its work grows.
        is_idle: Whether its last turn found nothing to do.
        phase: That of the clock in which it has paused.
    """

    turns: Generator[object, None, object]
    share: float
    phase: str
    spent: float
    gain: float = 0
    is_idle: bool = False

    @property
    def claim(self) -> float:
        return self.share * (1 + self.gain / tuning.NOTABLE_SHARE_OF_GAP) / (self.spent + 1)


class Budget:
    """The first step to be opened is the one that the others wait for, if they are idle."""

    def __init__(self, state: SolveState) -> None:
        self._state = state
        self._accounts: list[_Account] = []

    def open(self, turns: Generator[object, None, object], share: float, wait: float = 0) -> None:
        """The step counts as having had its share of the first step's first ``wait`` work."""
        self._accounts.append(_Account(turns, share, self._state.clock.current, share * wait))

    def take_turn(self) -> None:
        """Let the step go on that is furthest behind its share."""
        state, clock, first = self._state, self._state.clock, self._accounts[0]
        account = max((x for x in self._accounts if not x.is_idle), key=lambda x: x.claim)
        gap, work = state.best_cost - state.bound, clock.work
        with clock.phase(account.phase):
            if (said := next(account.turns, account)) is account:
                self._accounts.remove(account)
            account.share = said if isinstance(said, float) else account.share
            account.phase = clock.current
        work, left = clock.work - work, state.best_cost - state.bound
        account.gain *= (account.spent / (account.spent + work)) ** tuning.FADING if work else 1
        account.gain += 1 - left / gap if left < gap < math.inf and account is not first else 0
        account.spent, account.is_idle = account.spent + work, not work
        for other in self._accounts if work or account is first else ():
            other.is_idle = False

    def close(self, kept: int = 0) -> None:
        """End all steps but the first so many."""
        with self._state.clock.phase(self._state.clock.current):
            while len(self._accounts) > kept:
                self._accounts.pop().turns.close()
