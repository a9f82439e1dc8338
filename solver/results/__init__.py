"""What a run has found: its state while it goes on, and the result that the user gets."""
