"""Install the three code folders as the one package ``trifree``, and compile the engine."""

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

FOLDERS = {
    "trifree": "solver",
    "trifree.reductions": "reductions",
    "trifree.separation": "separation",
}

setup(
    package_dir=FOLDERS,
    packages=[*FOLDERS, *(f"trifree.{name}" for name in find_packages("solver"))],
    package_data={"": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=cythonize(
        [
            Extension(f"trifree.engine.{name}", [f"solver/engine/{name}.pyx"])
            for name in ("blossom", "blossom_wide")
        ],
        compiler_directives={"wraparound": False},
    ),
)
