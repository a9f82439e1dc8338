"""Guess what a table holds and what its columns mean, for files and DataFrames alike.

``names`` has what column names suggest, and ``table`` what the first rows show. From those,
``kinds`` tells edges from points, and ``roles`` finds the ends and the weights of edges.
"""
