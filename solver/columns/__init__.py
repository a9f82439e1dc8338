"""What the names of columns suggest, and the record of how a table was read."""
