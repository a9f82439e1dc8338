"""Duals beyond 64 bits. CI also runs this on a build without 128-bit integers."""

import pytest

import trifree


@pytest.mark.parametrize("count", [4, 400, 20_000])
def test_duals_that_pile_up_give_the_right_answer_or_a_refusal(count):
    """A path has one perfect matching, and each cheap edge that it skips raises the duals."""
    rows = [(v, v + 1, -(10**15) if v % 2 else 10**15) for v in range(count - 1)]
    try:
        result = trifree.solve(rows, 1, factor=True, maximize=False)
    except trifree.InputError as error:
        refusal = str(error)
    else:
        assert (result.weight, result.certified) == (count // 2 * 10**15, True)
        return
    assert "outgrown 64 bits" in refusal
    assert count > 4
