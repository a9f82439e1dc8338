"""The constants that steer "auto". They affect speed, never the optimum."""

WORK_PER_TICK = 1 << 19
"""Edges that the engine scans between two looks at the clock: a few milliseconds' worth."""

LEAST_VERTICES_TO_RENUMBER, CLOSE_NUMBERS = 20_000, 2000
"""A smaller graph stays in the cache anyway, and so do neighbours whose numbers are so close."""

FEW_DISTINCT_COSTS = 16
"""With no more than this, a search by blocks only adds passes."""

SHARE_FOR_ORDER = 0.8
"""The cheapest edges decide the order. With fewer, the graph would fall apart."""

# Repair

EXTRA_NEIGHBOURS_AT_CORNERS = 9
"""Beyond the degree. Without them, repairs on rows of points end 1% worse; more gain little."""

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
"""Avoiding triangles takes edges well beyond the nearest b: up to this times b + 1."""

NEIGHBOURS_IN_ANY_CORE = 9
"""Up to so many, a complete graph's core has enough, and no more are looked for."""

SWEEPS = 10
"""Of one annealing. Many short ones beat a long one, as crossover keeps what each gains locally."""

TEMPERATURES = 0.4, 0.08
"""From the first sweep to the last. Hotter forgets the start, and colder changes little."""

TRIANGLE_PENALTIES = 1.0, 5.0
"""Likewise. Triangles that are cheap at first let the search pass between solutions."""

REMOVAL_PENALTIES = 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 8, 16, 64, 1e3, 1e3, 1e6, 1e6
"""One for each sweep over the triangles that are left. The last few accept any way out."""

SHORT_TRAILS, LONG_TRAILS = (12, 200), (16, 1000)
"""The most edges in an exchange, and those tried for it: in a full sweep, and at a triangle."""

COLD_SWEEPS = 2
"""They take an annealing down to about a local optimum, each at the price of a hot sweep."""

TRIES_PER_TICK = 1 << 19
"""Edges tried between two looks at the clock: some ten milliseconds' worth."""

ANNEALINGS_JUDGED, LEAST_GAIN_OF_GAP = 4, 0.005
"""The proof starts once so many annealings in a row have closed less than this share of the gap."""

LEAST_EDGES_FOR_EARLY, LEAST_GADGETS_FOR_EARLY = 100_000, 1000
"""With fewer of either, the gadget rounds end too soon for an early solution to matter."""

# Crowds

LEAST_CROWD, CROWD_PER_VERTEX = 25, 0.05
"""Fewer conflicts, in all or for each vertex, are settled quickly and with a certificate."""

MOST_EDGES_AT_ONCE, MOST_EDGES_FOR_PLAIN = 10_000, 100_000
"""Beyond the first, penalties give a bound sooner than SCIP's LP; beyond the second it stalls."""

TRIANGLES_PER_EDGE = 20
"""With more, the plain model is mostly idle rows, and fixing has to thin the graph first."""

ANNEALING_CREDIT, WIDEST_GAP = 0.2, 15
"""Each LP or node earns so many annealings, times the square of the gap in spreads, up to the
widest. A gap of under one spread is about to close, and one of many never will."""

# Fixing

SHARE_OF_MAIN_PART, LEAST_EDGES_OF_MAIN_PART = 0.9, 100_000
"""A part so large keeps the whole's gadgets, as a sole one does. A fresh start often gives a
smaller tree, but here it would take longer than the tree."""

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
