"""The default method. Read ``plan.py`` and ``loop.py`` first, beside docs/how-it-works.md."""

from .loop import offer_quickly, solve_auto

__all__ = ["offer_quickly", "solve_auto"]
