"""Output that cannot be written is the user's to mend, and no failure of the solver."""

import os
import subprocess
import sys

import pytest


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("flags", [[], ["--json"], ["--output", "-"]], ids=str)
def test_a_full_disk_is_named(flags):
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "trifree", "solve", "-", "--quiet", *flags]
        rows = "source,target,weight\na,b,1\n"
        ended = subprocess.run(command, input=rows, stdout=full, stderr=subprocess.PIPE, text=True)
    assert ended.returncode == 2
    assert ended.stderr.endswith("cannot write to standard output: No space left on device\n")
