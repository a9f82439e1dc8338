import itertools

import numpy as np
import pytest

from trifree.reductions.gadgets import GADGETS
from trifree.reductions.patterns import PATTERN_DEGREES, PATTERN_EDGES


@pytest.mark.parametrize("omitted", GADGETS)
def test_a_gadget_gives_six_patterns_at_their_degrees_and_costs(omitted):
    gadget, costs = GADGETS[omitted], np.array([[1, 10, 100]])
    seen = set()
    for matched in map(np.array, itertools.product([0, 1], repeat=len(gadget.ends))):
        degrees = np.bincount(gadget.ends[matched == 1].ravel(), minlength=3 + gadget.inner_count)
        if (degrees[3:] == 1).all():
            chosen = gadget.chosen_edges(matched[None])[0]
            pattern = int(chosen @ [1, 2, 4])
            assert (degrees[:3] == PATTERN_DEGREES[pattern]).all()
            assert gadget.doubled_costs(costs)[0] @ matched == 2 * costs[0] @ PATTERN_EDGES[pattern]
            seen |= {pattern, pattern | int(~gadget.replaces @ [1, 2, 4])}
    assert seen == set(range(7)) - {omitted}
