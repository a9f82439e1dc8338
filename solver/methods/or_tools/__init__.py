"""The methods that run on OR-Tools, which is imported here alone."""
