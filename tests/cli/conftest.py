from pathlib import Path
from typing import NamedTuple

import pytest

from trifree.cli import main

# The heaviest three edges are a triangle of weight 27. Without it, the four-cycle gives 23.
ROADS = "source,target,weight\nÅre,b,10\nb,c,9\nÅre,c,8\nc,d,3\nd,Åre,1\n"


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def trifree(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds roads.csv."""
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(ROADS, encoding="utf-8")

    def run(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return Run(code, *capsys.readouterr())

    return run
