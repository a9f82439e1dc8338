"""``--output x.xlsx`` keeps labels as text, and reads back."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

LABELS = ["=1+1", "007", "2026-01-02", "#N/A", "TRUE", "1e5", "'=a", "Åre", "a\nb", "-x"]


def save(rows):
    with Path("odd.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([("u", "v", "w"), *rows])


def test_labels_stay_text_and_name_the_same_edges(trifree):
    save(rows := [(u, v, 0.1 + 0.2) for u, v in zip(LABELS[::2], LABELS[1::2], strict=True)])
    assert trifree("solve odd.csv --output out.xlsx").code == 0
    _, *cells = openpyxl.load_workbook("out.xlsx").active.rows
    assert {"".join(cell.data_type for cell in row) for row in cells} == {"ssnn"}
    assert [row[2].value for row in cells] == [weight for *_, weight in rows]
    again = json.loads(trifree("solve out.xlsx --json").out)["edges"]
    assert [label for edge in again for label in edge] == [x.replace("\n", " ") for x in LABELS]
    run = trifree("solve odd.csv --forbidden-edges out.xlsx --json --quiet")
    assert (json.loads(run.out)["edges"], run.err) == ([], "")


@pytest.mark.parametrize("label", ["a\x07b", "_x0041_", "a" * 40_000], ids=["bell", "code", "long"])
def test_a_label_that_a_workbook_cannot_hold_is_refused(trifree, label):
    save([(label, "b", 1)])
    run = trifree("solve odd.csv --output out.xlsx")
    assert (run.code, "cannot hold the label" in run.err) == (2, True)
    assert not Path("out.xlsx").exists()
