"""The constants that steer what all methods share. They affect speed, never the optimum."""

# The core of a complete graph

EXTRA_NEIGHBOURS = 6
"""A vertex starts with b + this many edges. Fewer cost rounds of pricing; more slow each one."""

MOST_VERTICES_TAKEN_WHOLE = 12
"""On a graph so small, choosing a core takes longer than solving with all edges."""

LEAST_VERTICES_FOR_KD_TREE = 1000
"""Below this, importing SciPy takes longer than trying all pairs."""

TOUR_TILE, MOST_TOUR_TILES = 8, 1000
"""A quick tour visits boxes of so many points in turn. Smaller boxes are slower to make."""

# Pricing

PRICED_EDGES_PER_VERTEX = 4
"""The most edges that a vertex gains in a round. The duals move, so more would soon be stale."""

SCAN_LIMIT, SCAN_LIMIT_PER_VERTEX = 200_000, 16
"""With more improving edges than this, the duals are so poor that a full scan would be wasted."""

SAMPLE_ROUNDS, SAMPLES_PER_VERTEX = 8, 4
"""Then most edges improve, and a few random partners for each vertex find good ones."""

# Fixing and independent parts

FREE_EDGES_PER_CHOSEN = 30
"""If fixing leaves more than this many free edges of a complete graph for each edge that a
solution can have, pricing them beats listing them."""

LEAST_EDGES_PER_PART = 200
"""Smaller components are solved together, as setting a solver up costs more than they do."""

ASSEMBLY_SHARE = 0.05
"""Joining the parts' solutions costs as much as the whole is large; it gets this share of time."""
