"""Install the three code folders as the one package ``trifree``, and compile its inner loops."""

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

FOLDERS = {
    "trifree": "solver",
    "trifree.reductions": "reductions",
    "trifree.separation": "separation",
}
COMPILED = [
    "arrays/loops",
    "certificate/sieve",
    "engine/blossom",
    "engine/blossom_wide",
    "engine/numbering",
    "methods/auto/exchanges",
    "methods/common/neighbours",
]

setup(
    package_dir=FOLDERS,
    packages=[*FOLDERS, *(f"trifree.{name}" for name in find_packages("solver"))],
    package_data={"": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=cythonize(
        [
            Extension(f"trifree.{path.replace('/', '.')}", [f"solver/{path}.pyx"])
            for path in COMPILED
        ],
        compiler_directives={"wraparound": False},
    ),
)
