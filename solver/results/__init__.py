"""What the user gets: the result, its statistics, and the progress on the way."""
