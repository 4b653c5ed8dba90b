"""Records as rows of a table, and groups of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from graphindex.cli.output import print_table, visible

if TYPE_CHECKING:
    from graphindex.repository import Repository
    from graphindex.results import KeyedRecord, Record, Reject

RECORD_HEADER = ["record", "name", "source"]
RECORDS_AT_ONCE = 100  # of one group

Block = tuple[str, Iterable[Sequence[object]]]  # a heading, and the rows under it


def with_all_records(repo: "Repository", group: Any, ignore: list[str] | None) -> Any:
    """A Group or NameConflict. If it was cut short, its records are a stream of all of them."""
    if len(group.records) < RECORDS_AT_ONCE:
        return group
    if hasattr(group, "key"):
        return replace(group, records=repo.records(key=group.key, ignore=ignore or ()))
    return replace(group, records=repo.records(name=group.name))


def place(record: "Record | Reject | KeyedRecord", source: str | None = None) -> str:
    """A record's file and line."""
    source = source or record.source
    return source if record.line is None else f"{source}:{record.line}"


def cells(record: "Record | Reject") -> list[str]:
    """The cells under RECORD_HEADER."""
    return [record.id, record.name, place(record)]


def short_names(sources: Iterable[str]) -> dict[str, str]:
    """The shortest end of each path that tells it from the others.

    >>> short_names(["data/a/x.smi", "data/b/x.smi", "data/y.smi"])
    {'data/a/x.smi': 'a/x.smi', 'data/b/x.smi': 'b/x.smi', 'data/y.smi': 'y.smi'}
    """
    parts = {source: PurePath(source).parts for source in sources}
    short: dict[str, str] = {}
    for depth in range(1, max(map(len, parts.values()), default=0) + 1):
        ends = Counter(path[-depth:] for path in parts.values())
        for source, path in parts.items():
            if ends[path[-depth:]] == 1:
                short.setdefault(source, str(PurePath(*path[-depth:])))
    return {source: short.get(source, source) for source in parts}


def print_blocks(blocks: Iterable[Block]) -> int:
    """Each heading with its rows indented under it. Returns how many there were."""
    count = 0
    for count, (heading, rows) in enumerate(blocks, 1):
        print("\n" * (count > 1) + visible(heading))
        print_table([], (["", *row] for row in rows))
    return count
