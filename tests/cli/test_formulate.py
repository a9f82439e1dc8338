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


def test_all_three_commands_take_a_girth(trifree):
    Path("square.csv").write_text("source,target\na,b\nb,c\nc,d\nd,a\n")
    code, out, err = trifree("solve square.csv --girth 5 --certificate proof.json")
    assert (code, "weight     3" in out, "girth      at least 5" in out) == (0, True, True)
    assert "with a girth of at least 5" in out + err
    assert trifree("verify square.csv --certificate proof.json --girth 5").code == 0
    assert "add --girth 5" in trifree("verify square.csv --certificate proof.json").out
    assert trifree("formulate square.csv --girth 5 --output model.lp").code == 0
    assert "cycle0" in Path("model.lp").read_text()
    assert trifree("solve square.csv --girth 0").code == 2
