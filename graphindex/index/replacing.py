"""``ingest --replace``: once a new version is stored whole, its earlier ones go at one stroke."""

import os
from collections.abc import Callable

from graphindex.errors import InputError
from graphindex.index.cutting import Cutter, place_of
from graphindex.keying.files import PathName
from graphindex.store.inserting import SourceRow
from graphindex.store.replacing import Turnover, has_records, swap
from graphindex.store.scanning import all_sources
from graphindex.store.transaction import Transaction
from graphindex.store.values import unescaped


def check_replaceable(paths: list[PathName]) -> None:
    """Raises for an input that has no lasting name, and so no earlier versions."""
    for path in paths:
        if os.fspath(path) == "-" or not (os.path.isfile(path) or os.path.isdir(path)):
            raise InputError(f"{os.fspath(path)}: --replace needs a file, not a pipe")


def replace_earlier(
    cutter: Cutter,
    paths: list[PathName],
    words: str,
    notice: Callable[[str], object],
) -> Turnover:
    """Removes the sources that came from the places that ``cutter`` has read, or from inside."""
    new = cutter.sources
    files = {os.path.realpath(path) for path in paths if os.path.isfile(path)}
    places = {row.place for row in new.values() if row.place} | set(map(place_of, files))
    files_by_name: dict[str, list[str]] = {}
    for file in files:
        files_by_name.setdefault(os.path.basename(file), []).append(file)
    iterables = {row.name for row in new.values() if not row.place}

    def is_earlier(row: SourceRow) -> bool:
        if not row.place:
            return row.name in iterables
        return row.place in places or _is_member(row, files_by_name)

    def work(transaction: Transaction) -> tuple[Turnover, bool]:
        stored = all_sources(transaction)
        old = {id: row for id, row in stored.items() if id not in new and is_earlier(row)}
        changed = {row.place for row in old.values()}
        same = [id for id in cutter.unchanged if new[id].place not in changed]
        for id, row in new.items():
            replaces = row.place in changed or (old and len(new) == 1)
            if replaces and not has_records(transaction, id):
                raise InputError(
                    f"{unescaped(row.name)}: no record could be read, so the earlier version stays"
                )
        return swap(transaction, new, old, same, words), bool(old or same)

    turnover, had_earlier = cutter.database.write(work, alone=True)
    if not had_earlier:
        notice("the index had no earlier version from that path, so nothing was replaced")
    return turnover


def _is_member(row: SourceRow, files_by_name: dict[str, list[str]]) -> bool:
    """Whether a source was a sheet or an archive's member in one of some files."""
    parts = unescaped(row.name).split("/")
    return any(
        row.place == place_of("/".join([file, *parts[at + 1 :]]))
        for at, part in enumerate(parts[:-1])
        for file in files_by_name.get(part, ())
    )
