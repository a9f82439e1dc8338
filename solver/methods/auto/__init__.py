"""The default method. ``steps.py`` is the place to start, with docs/how-it-works.md beside it."""

from .steps import solve_auto

__all__ = ["solve_auto"]
