"""Between the user's weights and the integers that the solver works in."""
