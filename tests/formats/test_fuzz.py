import runpy
from collections import Counter
from pathlib import Path

import pytest

FUZZER = Path(__file__).resolve().parents[1] / "fuzzing" / "fuzz_readers.py"


@pytest.mark.slow
def test_only_input_errors_come_out_of_mutated_files(tmp_path):
    tally = Counter()
    assert list(runpy.run_path(str(FUZZER))["fuzz"](1500, 0, tmp_path, tally)) == []
    assert len(tally) == 10, "each of the five readers both accepts and refuses"
