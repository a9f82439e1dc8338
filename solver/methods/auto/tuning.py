"""The constants that steer "auto". They affect speed, never the optimum."""

WORK_PER_TICK = 1 << 19
"""Edges that the engine scans between two looks at the clock: a few milliseconds' worth."""

# Swapping gadgets

SWAP_PATIENCE = 24
"""Swapping stops after this many rounds without a cheaper optimum, as it may be cycling."""

BRIEF_SWAP_PATIENCE = 2
"""The same within penalties and branching, which go on whether or not the bound is the best."""

TURNS_PER_SWAP_RANK = 3
"""Always omitting the costliest pattern can cycle; after so many rounds the next one is tried."""

# Penalties

MOST_PENALTY_STEPS = 64
"""Steps of the subgradient method for one packing. Later ones gain less than branching does."""

LEAST_SHARE_OF_GAP = 0.02
"""The steps end early once all of them together could close less than this share of the gap."""

SPEED_UP, SLOW_DOWN = 1.3, 0.5
"""Factors on a step whose penalty keeps its direction, or turns. Their product is below 1, so
that a penalty that goes back and forth comes to rest."""

PENALTY_STEPS_PER_REPAIR = 8
"""Better penalties lead to better solutions, but a repair costs several solves."""

MOST_REPACKINGS = 4
"""Each needs its penalties tuned anew, and the first brings most of the gain."""

# Local search. Temperatures and penalties are in units of the spread of the costs nearby.

NEIGHBOURS_PER_DEGREE = 3
NEIGHBOURS_IN_ANY_CORE = 9
SWEEPS = 10
TEMPERATURES = 0.4, 0.08
TRIANGLE_PENALTIES = 1.0, 5.0
REMOVAL_PENALTIES = 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 8, 16, 64, 1e3, 1e3, 1e6, 1e6
SHORT_TRAILS, LONG_TRAILS = (12, 200), (16, 1000)
COLD_SWEEPS = 2
TRIES_PER_TICK = 1 << 19
ANNEALINGS_JUDGED, LEAST_GAIN_OF_GAP = 4, 0.005
LEAST_EDGES_FOR_EARLY, LEAST_VIOLATED_FOR_EARLY = 30_000, 100
EARLY_GAP = 0.005

# Crowds

LEAST_CROWD, CROWD_PER_VERTEX = 25, 0.05
MOST_EDGES_AT_ONCE, MOST_EDGES_FOR_PLAIN = 10_000, 100_000
TRIANGLES_PER_EDGE = 20
WIDEST_GAP, CREDIT_PER_SPREAD = 30, 0.3

# Fixing

NODES_BETWEEN_FIXINGS = 100
"""While too many edges stay free, branching narrows the gap. A fixing scans all pairs."""

# Branching

FEW_CANDIDATE_EDGES = 20
"""The search tree can double with each edge to branch on. With up to so many it usually beats SCIP,
whose time grows rather with the size of the graph; with more it rarely ends."""

NODES_FOR_FEW, EDGES_PER_FURTHER_NODE = 200, 6
"""With few candidates, SCIP is tried after 200 + edges / 6 nodes: later where it is slower."""

NODES_FOR_MANY = 40
"""With many candidates, these few nodes only look for a better solution to hand to SCIP."""

PROBES_PER_NODE = 16
"""New edges whose two branches are solved on trial. More choose better, at two solves each."""

NODES_PER_CHECK = 8
"""A checked bound costs more than a node. Unless it prunes, it serves only to show progress."""

NODES_PER_REPAIR = 64
"""Plunging finds solutions too, so repairs can be rare."""

MOST_STORED_EDGES = 1 << 22
"""Open nodes keep warm engines with this many edges in all, a few hundred MB. Further nodes are
built again from the root."""

# The toll for a cardinality

TOLL_PRECISION = 0.03
"""The share by which the count of the edges that pay may be off. The guess is no better anyway."""

TOLL_SCALINGS = 4
"""With fewer passes the guess falls short where most degrees are full; more only take longer."""
