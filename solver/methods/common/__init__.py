"""What all methods use: cores, pricing, fixing, independent parts, and finer weights."""
