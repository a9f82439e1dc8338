"""The readers of the formats that were made for graphs."""
