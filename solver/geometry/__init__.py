"""Distances between points, and searches among all their pairs."""
