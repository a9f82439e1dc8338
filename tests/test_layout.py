"""Imports go one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
WATCHED = ("trifree", "ortools", "igraph")


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield path, node.module


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("reductions", ("trifree.reductions",)),
        ("separation", ("trifree.reductions", "trifree.separation", "igraph")),
    ],
)
def test_lower_layers_do_not_look_up(folder, allowed):
    names = {name for _, name in imports(folder) if name.startswith(WATCHED)}
    assert names
    assert [name for name in names if not name.startswith(allowed)] == []


def test_or_tools_is_imported_in_one_subpackage():
    folders = {path.parent.name for path, name in imports("solver") if name.startswith("ortools")}
    assert folders == {"or_tools"}
