"""Graph to graph, each with its way back."""
