"""Compiles every ``.pyx`` file. ``GRAPHINDEX_CHECKED=1`` turns bounds checks on."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("GRAPHINDEX_CHECKED") == "1"
VARIANT = "checked" if CHECKED else "release"

extensions = [
    Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=["-g0"])
    for path in sorted(Path("graphindex").rglob("*.pyx"))
]

setup(
    packages=[
        *find_packages(include=["graphindex*"]),
        "graphindex.migrations",
        "graphindex.migrations.versions",
    ],
    package_dir={"graphindex": "graphindex", "graphindex.migrations": "migrations"},
    package_data={"": ["py.typed", "*.pyi", "*.mako", "*.css", "*.js", "*.html"]},
    include_package_data=False,
    ext_modules=cythonize(
        extensions,
        build_dir=f"build/{VARIANT}/c",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "show_performance_hints": False,
        },
    ),
    options={
        "build": {"build_base": f"build/{VARIANT}"},
        "build_ext": {"parallel": os.cpu_count()},
    },
)
