"""Make graphs from Python's values, and from those of other libraries."""
