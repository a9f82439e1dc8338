"""Read graphs from files."""

from trifree.formats.reading import FORMATS, read

__all__ = ["FORMATS", "read"]
