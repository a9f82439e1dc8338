"""The constants that steer "auto". They affect speed, and never what is called optimal."""

WORK_PER_TICK = 1 << 19
"""Edges that the engine scans between two looks at the clock: a few milliseconds' worth."""

LEAST_VERTICES_TO_RENUMBER, CLOSE_NUMBERS, SHARE_OF_CLOSE_EDGES = 20_000, 2000, 0.95
"""A smaller graph stays in the cache anyway, and so does one whose edges join close numbers."""

SAMPLE_OF_EDGES, FEW_DISTINCT_COSTS = 1000, 16
"""A large graph is judged by so many edges. With no more distinct costs, it is full of ties."""

SHARE_FOR_ORDER, LEAST_EDGES_FOR_ORDER = 0.8, 2
"""The cheapest edges decide the order, but at least so many for each vertex. With fewer, the graph
would fall apart."""

# Repair

EXTRA_NEIGHBOURS_AT_CORNERS = 9
"""Beyond the degree. Without them, repairs on rows of points end 1% worse; more gain little."""

# Swapping gadgets

SWAP_PATIENCE = 24
"""Swapping stops after this many rounds without a cheaper optimum, as it may be cycling."""

BRIEF_SWAP_PATIENCE = 2
"""The same within moves, penalties and branching, which go on even with a weaker bound."""

TURNS_PER_SWAP_RANK = 3
"""Always omitting the costliest pattern can cycle; after so many rounds the next one is tried."""

NEGLIGIBLE_SHARE_OF_GAP = 0.1
"""Swapping and pricing stop early if they could raise the bound by no more than this."""

# Moves

MOVED_SHARE = 0.7
"""Of the conflicts that were moved before, in one round. Moving all can go round in circles."""

BOLD_TRIES, MOST_TRIES = 4, 6
"""A triangle's first move is bold, and the chance of that falls to 0 over the bold tries. With
half as many, rows of points get stuck; with more, a true gap only takes longer to show."""

ROUNDS_PER_REPAIR = 8
"""Better gadgets and penalties lead to better solutions, but a repair costs several solves."""

# Penalties

MOST_PENALTY_STEPS = 64
"""Steps of the subgradient method. Later ones gain less than branching does."""

LEAST_SHARE_OF_GAP = 0.02
"""The steps end early once all of them together could close less than this share of the gap."""

SPEED_UP, SLOW_DOWN = 1.3, 0.5
"""Factors on a step whose penalty keeps its direction, or turns. Their product is below 1, so
that a penalty that goes back and forth comes to rest."""

RETUNING_STEP = 0.2
"""The first step of a penalty that was tuned before, as a share of it."""

LEAST_GAIN_OF_PENALTIES = 0.3
"""As a share of the gap that they leave. Where weights tie they gain less, and moves do better."""

# Side constraints

FEW_SIDE_ROWS = 20
"""With more, cutting planes take too many steps to find the multipliers."""

FIRST_STEP, LATER_STEP, LEAST_STEP = 0.25, 0.003, 0.0003
"""What a step of a multiplier may add to an edge's cost, in spreads of the costs."""

PRECISION = 1e-3
"""In spreads. Cutting planes end once the bound is so close to the best that multipliers allow."""

MOST_MULTIPLIER_STEPS, MULTIPLIER_STEPS_PER_NODE = 300, 30
"""Hundreds of rows take about 200 steps, and one row 10."""

MEMORIES, GROWTH, SETBACK = (0.4, 0.8), 1.1, 0.7
"""What the mean shortfall and its square keep at each step; the factor on the steps' length if the
bound has risen; and the share that they lose otherwise, which many rows lessen."""

SUSPECT_MULTIPLIER = 16
"""In spreads. Without any solution, one so large may show that there is none."""

MOST_RAISES = 60
"""Rounds in which a repair raises the multipliers of the violated rows."""

FRACTIONS_OF_A_COST = 64
"""Costs less rebates are rounded to this, to choose gadgets and penalties."""

MOST_EDGES_BEFORE_SCIP = 200
"""On more, a first search tree rarely ends."""

MOST_NODES_AFTER_SCIP = 2048
"""Without a time limit, no larger tree is begun to confirm what SCIP has found."""

TEMPERATURES_WITH_SIDE_ROWS = 0.2, 0.04
"""Cooler than in a crowd, as the start is nearly optimal."""

LEAST_FINE, FIRST_FINES, FINE_GROWTH, HIGHEST_FINE = 0.1, (4, 2, 1.3, 10), 1.3, 1e9
"""A fine exceeds its multiplier by the first, in spreads; the others are factors on that sum.
Annealings take turns, since low fines find better solutions and high ones find any."""

CREDIT_PER_SIDE_ROW = 0.005
"""The annealings that each of SCIP's LPs earns. With few rows, SCIP finds the better solutions."""

SWEEPS_FOR_SIDE_ROWS, TRAILS_WITH_SIDE_ROWS = 80, ((5, 200), (7, 200), (9, 200), (12, 200))
"""A trail that may earn a fine back goes astray in a dense graph, unless it has to be short."""

# Windows

WINDOW_PER_CONFLICT = 200
"""Vertices. Most of the alternating cycles that a move sets off stay among so many."""

LEAST_SIZE_FOR_WINDOWS, LARGEST_WINDOW = 3000, 1 / 3
"""In a smaller graph, or with a first window of a larger share of it, a round costs about the
same either way."""

NEWS_SHARE_OF_GAP = 0.05
"""A place where the whole beats the window by less than this is not worth another window."""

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

LEAST_EDGES_FOR_EARLY, GADGETS_FOR_FIRST_ANSWER, GADGETS_FOR_NEXT_ANSWER = 100_000, 1000, 2500
"""With fewer edges, or fewer new gadgets in a round, the rounds soon end anyway."""

# Crowds

LEAST_CROWD, CROWD_PER_VERTEX = 25, 0.05
"""Fewer conflicts, in all or for each vertex in use, are settled quickly and with a certificate."""

MOST_NODES_FOR_CROWDING = 200
"""A few crowded conflicts that need a larger search tree than this count as a crowd too."""

MOST_EDGES_AT_ONCE, MOST_EDGES_FOR_PLAIN = 10_000, 25_000
"""Beyond the first, penalties give a bound sooner than SCIP's LP. Beyond the second, SCIP takes
hundreds of megabytes and adds nothing to that bound."""

TRIANGLES_PER_EDGE = 20
"""With more, the plain model is mostly idle rows, and fixing has to thin the graph first."""

ANNEALING_CREDIT, WIDEST_GAP = 0.2, 15
"""Each LP or node earns so many annealings, times the square of the gap in spreads, up to the
widest. A gap of under one spread is about to close, and one of many never will."""

# Fixing

FEW_FREE_EDGES, MOST_GROWTH_OF_CORE = 100_000, 2
"""A fixing is of use if it leaves at most so many edges, plus so many for each edge of the core.
A part within that growth takes all its edges as its core, and needs no pricing."""

SHARE_OF_MAIN_PART = 0.9
"""A part with this share of all parts' edges has little to gain by a fresh start."""

# Branching

FIRST_NODE_LIMIT, NODE_LIMIT_GROWTH = 32, 4
"""Of a search tree, before a fresh start. All earlier trees together are a third of the next."""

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
