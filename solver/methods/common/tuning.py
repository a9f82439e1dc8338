"""The constants that steer what all methods share. They affect speed, never the optimum."""

# The core of a complete graph

MOST_LISTED_TAKEN_WHOLE, MOST_IMPLIED_TAKEN_WHOLE = 50_000, 66
"""Edges of a listed graph and of an implied one. With so few, a core costs more than it saves."""

DENSE_TIMES_CORE = 5
"""A listed graph gets a core only if that is so many times smaller, as pricing takes rounds."""

# Pricing

PRICED_EDGES_PER_VERTEX = 4
"""The most edges that a vertex gains in a round. The duals move, so more would soon be stale."""

SCAN_LIMIT, SCAN_LIMIT_PER_VERTEX = 200_000, 2
"""With more improving edges than this, the duals are so poor that a full scan would be wasted."""

SAMPLES_PER_VERTEX = 4
"""Then most edges improve, and a few rounds of so many partners for each vertex find good ones."""

# Rows on vertex sets

SLIGHT_VIOLATION = 0.01
"""In edges. A row that only tightens the bound is not worth adding for less."""

# Fixing and independent parts

SHARE_OF_FREE_EDGES = 1 / 3
"""Of the most that a certificate may leave free. That is about ten for each edge of a solution."""

LEAST_EDGES_PER_PART = 200
"""Smaller components are solved together, as setting a solver up costs more than they do."""

ASSEMBLY_SHARE = 0.05
"""Joining the parts' solutions costs as much as the whole is large; it gets this share of work."""

# Work, in about microseconds

WORK_PER_CALL, EDGES_PER_WORK = 300, 8
"""What a solve or a check costs however small it is, and the edges that a unit more pays for."""
