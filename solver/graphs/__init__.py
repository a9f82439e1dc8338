"""The graphs that the solver takes, and the ways to make them."""
