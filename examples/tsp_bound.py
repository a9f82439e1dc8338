"""A lower bound on the shortest tour, with and without triangles.

Every tour is a 2-factor without triangles, so the lightest such 2-factor is a lower bound. It is
quick and checkable, but not strong: on TSPLIB it closes a median 41% of the plain 2-factor's gap to
the best tour, and the Held-Karp bound, which rules out all short cycles, is tighter still.

    python examples/tsp_bound.py [FILE]
"""

import sys
from pathlib import Path

import trifree

path = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("data") / "towns.tsp"
towns = trifree.read(path)

plain = trifree.solve(towns, b=2, factor=True, maximize=False, triangles=None)
strong = trifree.solve(towns, b=2, factor=True, maximize=False, time_limit=60)

print(f"2-factor bound:      {plain.bound}, in {len(plain.cycles())} cycles")
print(f"triangle-free bound: {strong.bound}, in {len(strong.cycles())} cycles")
print(trifree.verify(towns, strong.certificate, factor=True, maximize=False))
