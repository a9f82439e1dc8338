"""The compiled blossom algorithm."""
