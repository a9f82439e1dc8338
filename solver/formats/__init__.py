"""Read graphs from files."""

from .reading import FORMATS, read

__all__ = ["FORMATS", "read"]
