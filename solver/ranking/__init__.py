"""All solutions of a problem, best first."""
