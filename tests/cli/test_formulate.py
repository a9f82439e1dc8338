from pathlib import Path

import pytest


def test_it_writes_the_model_and_says_what_is_minimised(trifree):
    code, out, _ = trifree("formulate roads.csv --b 1 --output model.mps")
    assert (code, out.endswith("it minimises the negated weight\n")) == (0, True)
    assert "convexity0" in Path("model.mps").read_text()
    assert trifree("formulate roads.csv --output model.lp --quiet").out == ""


@pytest.mark.parametrize("flags", ["", "--output model.csv", "--output -", "--output no/model.lp"])
def test_a_wrong_destination_exits_2(trifree, flags):
    assert trifree(f"formulate roads.csv {flags}").code == 2
