"""The constants that steer what all methods share. They affect speed, never the optimum."""

# The core of a complete graph

EXTRA_NEIGHBOURS = 6
"""A vertex starts with b + this many edges. Fewer cost rounds of pricing; more slow each one."""

MOST_EDGES_TAKEN_WHOLE = 50_000, 66
"""Of a listed graph and of an implied one. With so few, a core would save less than it costs."""

DENSE_TIMES_CORE = 5
"""A listed graph gets a core only if that is so many times smaller, as pricing takes rounds."""

PRODUCT_BLOCKS = 16
"""Matrix products need blocks this many times larger than other work, to reach their speed."""

NEIGHBOURS_BY_ORTHANT, REPLACED_BY_ORTHANTS = 8, 3
"""So many neighbours of a point are spread over its orthants, in place of so many of its nearest.
Without them, clustered points take twice as long."""

# Pricing

PRICED_EDGES_PER_VERTEX = 4
"""The most edges that a vertex gains in a round. The duals move, so more would soon be stale."""

SCAN_LIMIT, SCAN_LIMIT_PER_VERTEX = 200_000, 2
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
