"""Imports go one way. CONTRIBUTING.md has the same layers."""

import ast
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = {
    "solver": "trifree",
    "separation": "trifree.separation",
    "reductions": "trifree.reductions",
}
LAYERS = [
    "arrays",
    "errors",
    "atomic limits notes reductions",
    "columns constraints separation",
    "graphs",
    "formats problem",
    "arguments certificate",
    "engine results",
    "methods plot",
    "formulation run",
    "api",
    "batch cost_scaling",
    "networkx_backend",
    "__init__",
    "cli",
    "__main__",
]
RANKS = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}


def imports():
    """Each file, the module that it is, a module that it imports, and whether that is relative."""
    for folder, package in FOLDERS.items():
        for path in (ROOT / folder).rglob("*.py"):
            own = ".".join([package, *path.relative_to(ROOT / folder).with_suffix("").parts])
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import):
                    yield from ((folder, own, alias.name, False) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    name = "." * node.level + (node.module or "")
                    yield folder, own, resolve_name(name, own.rpartition(".")[0]), node.level > 0


def layer(module):
    return [*module.split("."), "__init__"][1]


def test_no_layer_looks_up():
    pairs = {
        (layer(own), layer(name)) for _, own, name, _ in imports() if name.startswith("trifree")
    }
    assert len(pairs) > 50
    assert [(a, b) for a, b in pairs if a != b and RANKS[a] <= RANKS[b]] == []


def test_imports_within_a_folder_are_relative():
    for folder, own, name, relative in imports():
        if name.startswith("trifree"):
            home = layer(name) if layer(name) in FOLDERS else "solver"
            assert relative == (home == folder), (own, name)


def test_or_tools_is_imported_in_one_subpackage():
    users = {own.rpartition(".")[0] for _, own, name, _ in imports() if name.startswith("ortools")}
    assert users == {"trifree.methods.or_tools"}


def test_only_the_entry_of_auto_is_used_from_outside():
    auto = "trifree.methods.auto"
    used = {name for _, own, name, _ in imports() if name.startswith(auto) and auto not in own}
    assert used == {auto}
