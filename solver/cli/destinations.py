"""The files that ``solve`` writes: checked before the run, and written after it."""

import io
import itertools
import os
import sys
from argparse import Namespace
from collections.abc import Collection, Mapping
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ..atomic import write_atomically
from ..errors import InputError
from ..formats.source import name_of
from ..formats.writing import WRITERS, as_csv
from ..results.result import Result
from .parser import input_paths
from .terminal import printable, remark

STANDARD_OUTPUT = "-"

_EDGES, _CERTIFICATE = ".edges.csv", ".certificate.json"
_PICTURES = (".png", ".svg", ".pdf")
_FLAGS_OF_SOLVE: dict[str, Collection[str]] = {
    "output": WRITERS,
    "certificate": (),
    "plot": _PICTURES,
}


def check_destinations(
    arguments: Namespace, flags: Mapping[str, Collection[str]] = _FLAGS_OF_SOLVE
) -> None:
    """Find now whatever would otherwise waste a long run, given the suffixes for each flag."""
    inputs = input_paths(arguments)
    taken = {os.path.realpath(path): "an input" for path in inputs if os.path.isfile(path)}
    for flag, suffixes in flags.items():
        path = vars(arguments)[flag]
        if path is None or (suffixes is WRITERS and path == STANDARD_OUTPUT):
            continue
        if fault := _fault(path, suffixes, taken):
            raise InputError(f"--{flag} {path}: {fault}")
        taken[os.path.realpath(path)] = f"the file of --{flag}"
    try:
        if "plot" in flags and arguments.plot is not None:
            import_module("..plot", __package__)
    except ImportError as error:
        raise InputError(f"--plot: {error}") from None


def prepare_folder(arguments: Namespace) -> None:
    """Make the folder of ``--output-dir``, and check that no two files would meet in it."""
    folder = arguments.output_dir
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"--output-dir {folder}: {error.strerror}") from None
    taken = {os.path.realpath(path): "an input" for path in input_paths(arguments)}
    for path, suffix in itertools.product(arguments.files, (_EDGES, _CERTIFICATE)):
        target = _in_folder(folder, path, suffix)
        if fault := _fault(target, (), taken):
            raise InputError(f"--output-dir: {target}, for {path}: {fault}")
        taken[os.path.realpath(target)] = f"that for {path}"


def write_into_folder(result: Result, folder: str, path: str) -> None:
    """Write whichever of edges and certificate there are, under the name of the input."""
    if result.weight is not None:
        _write_edges(result, _in_folder(folder, path, _EDGES))
    if result.certificate is not None:
        result.certificate.save(_in_folder(folder, path, _CERTIFICATE))


def _in_folder(folder: str, path: str, suffix: str) -> str:
    """The whole name of the input is kept, since x.csv and x.tsp may both be there."""
    return os.path.join(folder, os.path.basename(name_of(path)) + suffix)


def write_results(result: Result, arguments: Namespace) -> None:
    if arguments.certificate and result.certificate is None:
        remark(f"no bound was proved, so {arguments.certificate} is not written")
    elif arguments.certificate and result.certificate:
        result.certificate.save(arguments.certificate)
    if arguments.output and result.weight is None:
        remark("there is no solution, so no edges are written")
    elif arguments.output:
        _write_edges(result, arguments.output)


def write_picture(result: Result, path: str) -> None:
    from ..plot.page import draw_page

    picture = io.BytesIO()
    draw_page(result, picture, _suffix(path)[1:])
    write_atomically(path, picture.getvalue())


def _fault(path: str, suffixes: Collection[str], taken: dict[str, str]) -> str | None:
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if path == STANDARD_OUTPUT or os.path.isdir(target) or not os.path.basename(path):
        return "expected the name of a file"
    if suffixes and _suffix(path) not in suffixes:
        return f"the name must end in one of {', '.join(suffixes)}"
    if suffixes and _suffix(path) == ".xlsx" and find_spec("openpyxl") is None:
        return "writing a workbook needs openpyxl: pip install 'trifree[excel]'"
    if target in taken:
        return f"this would overwrite {taken[target]}"
    if os.path.exists(path) and not os.path.isfile(path):
        return None  # A pipe or a device is written in place.
    if not os.path.isdir(folder):
        return "its folder does not exist"
    if not os.access(folder, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        return "it is not writable"
    return None


def _write_edges(result: Result, path: str) -> None:
    edge_ids = np.array(result.edge_ids, dtype=np.int64)
    if path == STANDARD_OUTPUT and sys.stdout.isatty():
        print(as_csv(result.graph, edge_ids, spell=printable), end="", flush=True)
    elif path == STANDARD_OUTPUT:
        sys.stdout.buffer.write(as_csv(result.graph, edge_ids).encode())
        sys.stdout.flush()
    else:
        content = WRITERS[_suffix(path)](result.graph, edge_ids)
        write_atomically(path, content.encode() if isinstance(content, str) else content)


def _suffix(path: str) -> str:
    return Path(path).suffix.lower()
