"""Runs the sections asked for, and prints a Markdown table."""

import argparse
import os
import pkgutil
import platform
import tempfile
from importlib import import_module
from pathlib import Path

import benchmarks
from benchmarks.measure import Bench

SECTIONS = {
    section.__name__: section
    for module in pkgutil.iter_modules(benchmarks.__path__)
    if module.name not in ("__main__", "peers")  # these two are programs
    for section in getattr(import_module(f"benchmarks.{module.name}"), "SECTIONS", ())
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    names = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"there is no section {min(unknown)}")
    if "GRAPHINDEX_DATA" not in os.environ:
        parser.error("set GRAPHINDEX_DATA to the data folder; see docs/architecture.md")

    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    print(f"{platform.platform()}, Python {platform.python_version()}, {len(cores)} cores\n")
    print("| work | graphindex | beside | ratio | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(os.environ["GRAPHINDEX_DATA"]).resolve(), Path(folder), cores)
        for name in names:
            for row in SECTIONS[name](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
