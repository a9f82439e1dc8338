"""Solve many problems, on the local cores or on any executor."""
