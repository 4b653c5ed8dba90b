"""Compiles every ``.pyx`` file. ``GRAPHINDEX_CHECKED=1`` turns bounds checks on."""

import gc
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("GRAPHINDEX_CHECKED") == "1"
VARIANT = "checked" if CHECKED else "release"

# Cython's memoryview code is compiled once, into this module, and not into each of the others.
SHARED_UTILITIES = "graphindex.model._cython"
# Python's own -O3 takes longer to compile and gives no faster code. CFLAGS can choose otherwise.
FLAGS = ["-g0"] if "-O" in os.environ.get("CFLAGS", "") else ["-g0", "-O2"]

# Cython makes many objects and little garbage.
gc.set_threshold(1_000_000)

sources = {
    ".".join(path.with_suffix("").parts): str(path)
    # The largest first, so that the cores finish together.
    for path in sorted(Path("graphindex").rglob("*.pyx"), key=lambda path: -path.stat().st_size)
}
sources = {SHARED_UTILITIES: SHARED_UTILITIES.replace(".", "/") + ".c", **sources}
extensions = [Extension(name, [path], extra_compile_args=FLAGS) for name, path in sources.items()]

setup(
    packages=[
        *find_packages(include=["graphindex*"]),
        "graphindex.migrations",
        "graphindex.migrations.versions",
    ],
    package_dir={"graphindex": "graphindex", "graphindex.migrations": "migrations"},
    package_data={"": ["py.typed", "*.pyi", "*.mako", "*.css", "*.js", "*.html", "templates/*"]},
    include_package_data=False,
    ext_modules=cythonize(
        extensions,
        build_dir=f"build/{VARIANT}/c",
        nthreads=os.cpu_count(),
        shared_utility_qualified_name=SHARED_UTILITIES,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            # Nothing inspects or pickles compiled objects, and the code for it is slow to build.
            "binding": False,
            "auto_pickle": False,
            "show_performance_hints": False,
        },
    ),
    options={
        "build": {"build_base": f"build/{VARIANT}"},
        "build_ext": {"parallel": os.cpu_count()},
    },
)
