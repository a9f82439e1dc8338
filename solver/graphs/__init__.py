"""The graphs that the solver takes, whether their edges are listed or implied."""
