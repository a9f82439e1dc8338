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
