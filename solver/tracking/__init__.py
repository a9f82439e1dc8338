"""The state of a run while it goes on, and its report to the user."""
