"""Point in, violated parity cuts out."""
