"""Imports go one way. CONTRIBUTING.md has the same layers."""

import ast
import functools
import graphlib
from collections import defaultdict
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = {
    "solver": "trifree",
    "separation": "trifree.separation",
    "reductions": "trifree.reductions",
}
LAYERS = [
    "arrays",
    "errors",
    "atomic limits notes python_values reductions set_rows",
    "columns degree_limits geometry separation side_constraints weights",
    "graphs side_rows",
    "conversion",
    "formats problem",
    "arguments certificate",
    "engine results",
    "tracking",
    "infeasibility",
    "methods plot",
    "formulation run",
    "ranking",
    "api",
    "batch cost_scaling",
    "networkx_backend",
    "__init__",
    "cli",
    "__main__",
]
RANKS = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}


def source_files(pattern):
    for folder, package in FOLDERS.items():
        for path in (ROOT / folder).rglob(pattern):
            own = ".".join([package, *path.relative_to(ROOT / folder).with_suffix("").parts])
            yield folder, own, path


MODULES = {own for _, own, _ in source_files("*.py*") if "__pycache__" not in own}


@functools.cache
def imports():
    """Each folder, a module in it, a module that this imports anywhere, and if that is relative."""
    found = []
    for folder, own, path in source_files("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found += [(folder, own, alias.name, False) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                name = resolve_name("." * node.level + (node.module or ""), own.rpartition(".")[0])
                for alias in node.names:
                    inner = f"{name}.{alias.name}"
                    is_module = not MODULES.isdisjoint([inner, f"{inner}.__init__"])
                    found.append((folder, own, inner if is_module else name, node.level > 0))
    return found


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


def test_no_modules_import_each_other_in_a_circle():
    needs = defaultdict(set)
    for _, own, name, _ in imports():
        needs[own.removesuffix(".__init__")].add(name)
    assert "trifree.methods.lp" in needs["trifree.run"]  # An import inside a function.
    graphlib.TopologicalSorter(needs).prepare()


@pytest.mark.parametrize("part", ["auto", "auto.relaxation", "auto.heuristics"])
def test_only_the_entry_of_a_part_is_used_from_outside(part):
    part = f"trifree.methods.{part}"
    used = {name for _, own, name, _ in imports() if name.startswith(part) and part not in own}
    assert used == {part}


def test_the_parts_of_auto_import_only_those_below_them():
    auto = "trifree.methods.auto."
    order = ["tuning", "coarse", "relaxation", "heuristics", "search", "budget"]
    order += ["bounds", "solutions", "crowds", "branching", "handover", "plan", "loop", "__init__"]
    for _, own, name, _ in imports():
        if own.startswith(auto):
            part = own.removeprefix(auto).partition(".")[0]
            assert part == "handover" or "or_tools" not in name, own
            if name.startswith(auto):
                assert order.index(name.removeprefix(auto).partition(".")[0]) <= order.index(part)
