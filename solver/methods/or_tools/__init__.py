"""The methods that run on OR-Tools, which is imported here alone."""

from importlib import import_module

from ...errors import SolverError


def import_failure() -> str | None:
    """Load OR-Tools. Returns the error if that fails, as it does after ``import highspy``."""
    try:
        for module in ("glop", "scip"):
            import_module(f"{__name__}.{module}")
    except Exception as error:  # A clash of protobuf versions is no ImportError.
        return f"{type(error).__name__}: {error}"
    return None


def require_or_tools(user: str) -> None:
    if failure := import_failure():
        raise SolverError(f"{user} needs OR-Tools, which failed to load: {failure}")
