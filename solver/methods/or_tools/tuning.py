"""The constants that steer "lp" and "mip". They affect speed, never the optimum."""

# Cutting planes

ROUNDS_PER_PROOF = 16
"""Checked duals widen a core early, and leave a bound for a time limit. They cost a full scan."""

STALLED_ROUNDS = 4
"""After so many rounds without a rise of the bound, ties are to blame and costs are perturbed."""

RECENT_POINTS, ROUNDS_PER_MEAN = 24, 3
"""The mean of so many points shows a wandering odd cycle. Separating it doubles a round's cost."""

# Exact duals from a floating-point simplex method

DUAL_SCALE = 2**30
"""Duals are rounded to this fraction of a unit, so that millions of errors add up to little."""

LARGEST_SIMPLEX_COST = 2**22
"""Larger costs would drown GLOP's tolerances. A column so costly stays at its bound anyway."""

STEPS_PER_ERROR = 2**12
"""How finely the next refinement resolves the remaining error: a gain of three digits or more."""

HARMLESS_ERROR = 1e-3
"""Duals this close to optimal round up to the same bound, as costs are integers."""

MOST_REFINEMENTS = 12
"""Enough for the largest weights at that gain. It only guards against a stall."""

MOST_PIVOTS = 100
"""For each row and column. A solve that takes more is cycling, and starts again in another way."""

# Branch and cut

CERTIFYING_ROUNDS = 100
"""Once SCIP has settled the problem, a certificate is worth only this many rounds of cuts."""

PIVOTS_PER_PASS = 20
"""A callback counts a unit of work for each entry of the program, and so do this many pivots."""

# Side constraints

LONGEST_PAUSE = 31
"""The most linear programs between two searches for parity cuts."""

FIRST_MARGIN, LEAST_KERNEL, KERNEL_GROWTH = 1024, 300, 1.3
"""The first margin is the gap divided by this, and then it doubles. A kernel is solved only if it
has so many edges, and so many times those of the last."""

MOST_TIES = 100
"""Equally good solutions that are cut off one by one, where SCIP cannot see their last digits."""
