"""Proofs of optimality, and a checker that needs no solver."""
