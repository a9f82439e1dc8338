"""The constants that steer "auto". They affect speed, and never what is called optimal."""

# The budget. Work is counted in about microseconds.

LOOKS_PER_WORK, LOOKS_PER_TICK = 24, 1 << 19
"""Edges that the engine or the local search looks at: for a unit of work, and between two looks at
the clock."""

NOTABLE_SHARE_OF_GAP, FADING = 0.02, 6
"""A step that has lately closed this much gets twice its share of the work, and penalties end once
they could not. A gain fades with this power of the step's work, as a small gap halves by luck."""

HEURISTIC_SHARE, SCIP_SHARE = 0.1, 6
"""Repairs mostly fail, and get the first; the annealing gets it for each spread of the gap, up to
half of SCIP's. Where SCIP applies, it mostly finishes."""

WORK_BEFORE_SCIP, WORK_PER_EDGE = 100_000, 200
"""What a certificate is worth. A crowd's penalties come first, so it gets twice the first and the
second for each edge."""

LONG_WORK = 700_000
"""A run that has taken this long may be stopped, so solutions matter more than a certificate."""

NEGLIGIBLE_SHARE_OF_GAP = 0.1
"""No more than this is worth further swaps and pricing, or another window."""

NEARLY_ALL = 0.9
"""Of a graph's edges: a part with so many is not solved apart, and so many close ends suffice."""

MOST_STEPS = 64
"""In one search for penalties, a node's multipliers or fines. Later ones gain little."""

# Numbering

LEAST_VERTICES_TO_RENUMBER, CLOSE_NUMBERS = 20_000, 2000
"""A smaller graph stays in the cache anyway, and so does one whose edges join close numbers."""

SAMPLE_OF_EDGES, FEW_DISTINCT_COSTS = 1000, 16
"""A large graph is judged by so many edges. With no more distinct costs, it is full of ties."""

SHARE_FOR_ORDER, LEAST_EDGES_FOR_ORDER = 0.8, 2
"""The cheapest edges decide the order, but at least so many for each vertex. With fewer, the graph
would fall apart."""

# Swapping gadgets

SWAP_PATIENCE = 24
"""Swapping stops after this many rounds without a cheaper optimum, as it may be cycling."""

BRIEF_SWAP_PATIENCE = 2
"""The same within moves, penalties and branching, which go on even with a weaker bound."""

# Moves

MOVED_SHARE = 0.7
"""Of the conflicts that were moved before, in one round. Moving all can go round in circles."""

BOLD_TRIES, MOST_TRIES = 4, 6
"""A triangle's first move is bold, and the chance of that falls to 0 over the bold tries. With
half as many, rows of points get stuck; with more, a true gap only takes longer to show."""

# Penalties

SPEED_UP, SLOW_DOWN = 1.3, 0.5
"""Factors on a step whose penalty or fine keeps its direction, or turns. Their product is below 1,
so that a penalty that goes back and forth comes to rest."""

RETUNING_STEP = 0.2
"""The first step of a penalty that was tuned before, as a share of it."""

STEPS_PER_BRANCH = 5
"""For the penalties at the edge. More make the tree smaller, but no faster."""

LEAST_GAIN_OF_PENALTIES = 0.3
"""As a share of the gap that they leave. Where weights tie they gain less, and moves do better."""

# Side constraints

FEW_SIDE_ROWS = 20
"""With more, cutting planes take too many steps to find the multipliers."""

FIRST_STEP, LATER_STEP = 0.25, 0.003
"""What a step of a multiplier may add to an edge's cost, in spreads of the costs."""

PRECISION = 0.0005
"""In spreads. The search for multipliers ends once a step, or what it could gain, is smaller."""

MOST_MULTIPLIER_STEPS = 300
"""At the root. Hundreds of rows take about 200 steps, and one row 10."""

MEMORIES, GROWTH, SETBACK = (0.4, 0.8), 1.1, 0.7
"""What the mean shortfall and its square keep at each step; the factor on the steps' length if the
bound has risen; and the share that they lose otherwise, which many rows lessen."""

SUSPECT_MULTIPLIER = 16
"""In spreads. Without any solution, one so large may show that there is none."""

MOST_NODES_AFTER_SCIP = 2048
"""Without a time limit, no larger tree is begun to confirm what SCIP has found."""

TEMPERATURES_WITH_SIDE_ROWS = 0.2, 0.04
"""Cooler than in a crowd, as the start is nearly optimal."""

LEAST_FINE, FIRST_FINES = 0.1, (4, 2, 1.3, 10)
"""A fine exceeds its multiplier by the first, in spreads; the others are factors on that sum.
Annealings take turns, since low fines find better solutions and high ones find any."""

# Windows

WINDOW_PER_CONFLICT = 200
"""Vertices. Most of the alternating cycles that a move sets off stay among so many."""

LARGEST_WINDOW = 1 / 3
"""With a first window of a larger share of the graph, a round costs about the same either way."""

# Local search. Temperatures and penalties are in units of the spread of the costs nearby.

NEIGHBOURS_PER_DEGREE = 3
"""Avoiding triangles takes edges well beyond the nearest b: up to this times b + 1."""

SWEEPS, COLD_SWEEPS = 10, 2
"""Of one annealing. Many short ones beat a long one, as crossover keeps what each gains locally.
The cold ones take it down to about a local optimum."""

TEMPERATURES = 0.4, 0.08
"""From the first sweep to the last. Hotter forgets the start, and colder changes little."""

TRIANGLE_PENALTIES = 1.0, 5.0
"""Likewise. Triangles that are cheap at first let the search pass between solutions."""

REMOVAL_PENALTIES = 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 8, 16, 64, 1e3, 1e3, 1e6, 1e6
"""One for each sweep over the triangles that are left. The last few accept any way out."""

SHORT_TRAILS, LONG_TRAILS = ((5, 200), (7, 200), (9, 200), (12, 200)), (16, 1000)
"""The most edges in an exchange, and those tried for it: in a full sweep, and at a triangle. The
shortest take turns only with side rows, where a trail that may earn a fine back goes astray."""

# Crowds

CROWD_PER_VERTEX = 0.05
"""With fewer conflicts for each vertex in use, moves and repairs settle them."""

FEW_CONFLICTS = 16
"""With no more, the local search needs no help from two colours."""

STEPS_PER_ROUND = 100
"""Of the linear program. Each round has a search for rows too, which costs about as much."""

COLOUR_TEMPERATURES, COLOUR_SWEEPS, TURNING_SHARE = (0.5, 0.05), 300, 0.2
"""Of the annealing for two colours. Neighbours that turn at once undo each other, so few may."""

SURCHARGE = 30
"""On an edge within a colour, in spreads. With a tenth of it, such edges are taken needlessly."""

MOST_EDGES_FOR_PLAIN = 25_000
"""Beyond this, SCIP takes hundreds of megabytes and adds nothing to the penalties' bound."""

TRIANGLES_PER_EDGE = 20
"""With more, the plain model is mostly idle rows, and fixing has to thin the graph first."""

# Branching

FIRST_NODE_LIMIT, NODE_LIMIT_GROWTH = 32, 4
"""Of a search tree, before a fresh start. All earlier trees together are a third of the next."""

PROBES_PER_NODE = 16
"""New edges whose two branches are solved on trial. More choose better, at two solves each."""

TURNS_PER_CHECK = 8
"""A checked bound costs more than a node or a move. Unless it prunes, it only shows progress."""

MOST_STORED_EDGES = 1 << 22
"""Of the open nodes' engines, a few hundred MB. Others start at the root, and lose their tuning."""

# The toll for a cardinality

TOLL_PRECISION = 0.03
"""The share by which the count of the edges that pay may be off. The guess is no better anyway."""

TOLL_SCALINGS = 4
"""With fewer passes the guess falls short where most degrees are full; more only take longer."""

# Coarse to fine

THINNING = 4
"""A coarser copy keeps one of so many points. Halving takes more levels, and saves no round."""

MOST_DEGREES_UNTHINNED = 256
"""Summed over all points. So small a problem takes fewer rounds than one more level would."""
