"""Freezes an index of the graph tools' files, as the installed release reads them.

Run it under release 1.1.0 to make ``tests/cases/graph-tools-1.1.0.sql.xz`` again.
"""

import json
import lzma
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import graphindex as gi

CASES = Path(__file__).resolve().parents[1] / "cases"


def write_files(folder):
    """Write the files, and return the graphs that each holds."""
    cases = json.loads((CASES / "files-graph-tools.json").read_text())
    for case in cases:
        Path(folder, case["file"]).write_text(case["text"])
    shutil.copy(CASES / "inputs/grouped-edges.parquet", folder)
    Path(folder, "two.adjlist").write_text("a b\nb\n\na b c\nb\nc\n")
    return {case["file"]: case["graphs"] for case in cases} | {
        "grouped-edges.parquet": [{"edges": [(0, 1), (0, 3), (1, 2), (2, 0)]}],
        "two.adjlist": [{"edges": [(0, 1)]}, {"edges": [(0, 1), (0, 2)]}],
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        with gi.Repository("index.db") as repo:
            for name in write_files(folder):
                with suppress(gi.InputError):
                    list(gi.read(name))  # raises if the release refuses the file
                    repo.ingest(name, jobs=1)
        with closing(sqlite3.connect("index.db")) as connection:
            dump = "\n".join(connection.iterdump()).encode()
    (CASES / f"graph-tools-{gi.__version__}.sql.xz").write_bytes(lzma.compress(dump))


if __name__ == "__main__":
    main()
