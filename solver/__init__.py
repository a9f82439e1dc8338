"""Provably optimal weighted b-matchings and b-factors with forbidden triangles."""
