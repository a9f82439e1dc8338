"""Choose the most valuable links between sites with few ports, so that no three form a loop."""

from pathlib import Path

import trifree

links = trifree.read(Path(__file__).with_name("data") / "links.csv")
ports = {"hub": 3, "north": 2, "east": 2, "south": 2, "west": 2, "depot": 1}

result = trifree.solve(links, b=ports)

for one, other in result.edges:
    print(f"{one} - {other}")
print(result)
