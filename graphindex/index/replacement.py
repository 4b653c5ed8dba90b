"""``ingest --replace``: once a new version is stored whole, one transaction removes the others."""

import os
from collections.abc import Callable, Iterable
from pathlib import PurePath

from graphindex.errors import InputError
from graphindex.formats.frames import FRAME_NAME, Frame
from graphindex.index.chunks import Cutter, place_of
from graphindex.pipeline.file_keys import PathName
from graphindex.store.inserts import SourceRow
from graphindex.store.scans import all_sources
from graphindex.store.transaction import Transaction
from graphindex.store.values import unescaped
from graphindex.store.versions import Turnover, has_records, swap, with_several_versions

_MOST_NAMED = 5


def check_replaceable(paths: list[PathName]) -> None:
    """Raises for an input that has no lasting name, and so no earlier versions."""
    for path in paths:
        if isinstance(path, Frame):
            if path.name.partition(" ")[0] == FRAME_NAME:
                raise InputError("to replace a frame's earlier versions, name it with source=")
        elif os.fspath(path) == "-" or not (os.path.isfile(path) or os.path.isdir(path)):
            raise InputError(f"{os.fspath(path)}: --replace needs a file, not a pipe")


def report_earlier(cutter: Cutter, notice: Callable[[str], object]) -> None:
    """Names the files just stored of which the index holds another version too."""
    added = (row for id, row in cutter.sources.items() if row.place and id not in cutter.unchanged)
    if not (names := {row.place: unescaped(row.name) for row in added}):
        return
    with cutter.database.read() as transaction:
        places = with_several_versions(transaction, names)
    # What comes through one pipe is not a version of what came before.
    files = sorted(names[at] for at in places if any(map(os.path.isfile, _with_parents(names[at]))))
    for name in files[:_MOST_NAMED]:
        notice(
            f"{name}: the index also holds an earlier version, with other content or other reading "
            "flags, so rows may now be there twice; ingest it with --replace to keep only this one"
        )
    if len(files) > _MOST_NAMED:
        notice(f"and {len(files) - _MOST_NAMED:,} more files have an earlier version")


def replace_earlier(
    cutter: Cutter,
    paths: list[PathName],
    words: str,
    notice: Callable[[str], object],
) -> Turnover:
    """Removes the sources that came from the places that ``cutter`` has read, or from inside."""
    new = cutter.sources
    names = [unescaped(row.name) for row in new.values() if row.place]
    # The files themselves, which for a member or a sheet is the archive or workbook around it.
    files = _Paths(path for name in names for path in _with_parents(name) if os.path.isfile(path))
    folders, unread = _Paths(filter(os.path.isdir, paths)), _Paths(cutter.passed_over)
    places = {row.place for row in new.values() if row.place}
    iterables = {row.name for row in new.values() if not row.place}

    def is_earlier(row: SourceRow) -> bool:
        return (row.place in places or files.hold(row)) if row.place else row.name in iterables

    def work(transaction: Transaction) -> tuple[Turnover, list[str]]:
        cutter.manifest.check(transaction)
        others = {id: row for id, row in all_sources(transaction).items() if id not in new}
        old = {id: row for id, row in others.items() if is_earlier(row)}
        changed = {row.place for row in old.values()}
        same = [id for id in cutter.unchanged if new[id].place not in changed]
        # A member that is gone may have come back under another name.
        successors = (id for id, row in new.items() if row.place in changed or changed - places)
        empty = [
            new[id] for id in successors if id not in same and not has_records(transaction, id)
        ]
        for row in [*empty, *filter(unread.hold, old.values())]:
            raise InputError(
                f"{unescaped(row.name)}: no record could be read, so the earlier version stays"
            )
        remarks = [
            f"{unescaped(row.name)} is gone or unreadable, but its records stay; "
            f"`graphindex remove --source @{id}` removes them"
            for id, row in others.items()
            if id not in old and folders.hold(row)
        ]
        if not (old or same):
            remarks.append("the index had no earlier version from that path, so none was replaced")
        return swap(transaction, new, old, same, words), remarks

    turnover, remarks = cutter.database.write(work, alone=True)
    for remark in remarks:
        notice(remark)
    return turnover


def _with_parents(name: str) -> list[PathName]:
    return [name, *PurePath(name).parents]


class _Paths:
    """Files or folders, by name. A source keeps only a digest of its full path, to try them on."""

    def __init__(self, paths: Iterable[PathName]) -> None:
        self._by_name: dict[str, set[str]] = {}
        for path in paths:
            for name in {
                os.path.basename(spell(path)) for spell in (os.path.abspath, os.path.realpath)
            }:
                self._by_name.setdefault(name, set()).add(os.path.realpath(path))

    def hold(self, row: SourceRow) -> bool:
        """Whether a source came from one of them, or from inside one."""
        parts = os.path.abspath(unescaped(row.name)).split("/")
        return any(
            row.place == place_of("/".join([path, *parts[at + 1 :]]))
            for at, part in enumerate(parts)
            for path in self._by_name.get(part, ())
        )
