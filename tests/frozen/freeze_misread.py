"""Freezes an index of files that a release misread: ``python tests/frozen/freeze_misread.py``.

It holds each file of ``tests/cases/files.json`` of which that release took in a record, under the
file's name. The script uses only public names, so it runs under any release, with that
release's ``freeze.py``.
"""

import json
import lzma
import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from freeze import new_postgres_database, postgres_dump

import graphindex as gi


def is_taken_in(name):
    try:
        return bool(list(gi.read(name)))
    except gi.InputError:
        return False


def main():
    here = Path(__file__).resolve().parent
    folder = here / gi.__version__ / "misread"
    folder.mkdir(parents=True, exist_ok=True)
    cases = json.loads((here.parent / "cases/files.json").read_text())
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for case in cases:
            Path(case["file"]).write_text(case["text"])
        names = [case["file"] for case in cases if is_taken_in(case["file"])]
        address = new_postgres_database()
        for place in ("index.db", address):
            with gi.Repository(place) as repo:
                repo.ingest(names, jobs=1)
        with closing(sqlite3.connect("index.db")) as connection:
            dumps = {"sqlite": list(connection.iterdump()), "postgres": postgres_dump(address)}
        os.chdir(folder)
    for engine, lines in dumps.items():
        Path(f"{engine}.sql.xz").write_bytes(lzma.compress("\n".join(lines).encode()))
    Path("files.json").write_text(json.dumps(names, indent=1) + "\n")


if __name__ == "__main__":
    main()
