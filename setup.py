"""Install the three code folders as the one package ``trifree``, and compile its inner loops.

With TRIFREE_PORTABLE set, the build uses Python's stable ABI, and so serves all later versions.
"""

import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

FOLDERS = {
    "trifree": "solver",
    "trifree.reductions": "reductions",
    "trifree.separation": "separation",
}
COMPILED = [
    "engine/blossom",
    "engine/blossom_wide",
    "engine/numbering",
    "arrays/loops",
    "graphs/cycles",
    "geometry/neighbours",
    "geometry/pair_scan",
    "methods/auto/heuristics/exchanges",
]
IS_PORTABLE = bool(os.environ.get("TRIFREE_PORTABLE"))

# A system's own C++ library is too new for manylinux.
STATIC_LIBRARY = ["-static-libstdc++", "-static-libgcc", "-Wl,--exclude-libs,ALL,--gc-sections"]


def extension(path: str) -> Extension:
    return Extension(
        f"trifree.{path.replace('/', '.')}",
        [f"solver/{path}.pyx"],
        # Without debugging symbols, the build is quicker and smaller.
        extra_compile_args=["/std:c++17"] if sys.platform == "win32" else ["-std=c++17", "-g0"],
        extra_link_args=STATIC_LIBRARY if IS_PORTABLE and sys.platform == "linux" else [],
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if IS_PORTABLE else [],
        py_limited_api=IS_PORTABLE,
    )


setup(
    package_dir=FOLDERS,
    packages=[*FOLDERS, *(f"trifree.{name}" for name in find_packages("solver"))],
    py_modules=["_trifree_networkx"],
    package_data={"": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=cythonize(
        list(map(extension, COMPILED)), compiler_directives={"wraparound": False}
    ),
    options={
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"} if IS_PORTABLE else {},
    },
)
