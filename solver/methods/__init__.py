"""The three methods. Each reports what it finds to a ``Search``."""
