"""Read delimited text: edge lists, coordinates, distance matrices, degrees and triangles."""
