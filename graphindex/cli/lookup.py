"""The lookup command."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, repeat
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit

from graphindex.cli.arguments import is_file, molecule, neither
from graphindex.cli.index import loosen
from graphindex.cli.options import DEFAULT_DB, Db, Ignore, Jobs, Json, Scheme, Timeout, open_index
from graphindex.cli.output import KEY_DIGITS, notice, print_json, print_table
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.cli.tables import RECORD_HEADER, cells
from graphindex.errors import InputError

if TYPE_CHECKING:
    from graphindex.graph import Graph
    from graphindex.repository import Repository
    from graphindex.results import Record

_KEYS_AT_ONCE = 4096


@reads_files
def lookup(
    queries: Annotated[
        list[str],
        Argument(
            metavar="QUERY...",
            help="A file (- is stdin), a SMILES or an InChI; else a record's name, id or key.",
        ),
    ],
    reading: Reading,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Find the stored records that are this graph. Exit 1 if any query has none."""
    missed = False

    def rows(asker: _Asker) -> Iterator[list[str | None]]:
        nonlocal missed
        for query, key, records in asker.answers(queries):
            missed |= not records
            if json:
                print_json({"query": query, "found": bool(records), "key": key, "records": records})
            elif not records:
                yield [query, "not found" if key else "rejected", "", "", ""]
            else:
                yield from ([query, key and key[:KEY_DIGITS], *cells(one)] for one in records)

    with open_index(db, scheme=scheme) as repo:
        loosen(repo, ignore, jobs, timeout)
        asker = _Asker(repo, ignore or [], jobs, timeout, reading)
        print_table(["query", "key", *RECORD_HEADER], rows(asker))
        if missed and repo._may_be_outdated():
            notice(
                "an earlier release made this index; `graphindex migrate` corrects what it misread"
            )
    if missed:
        raise Exit(1)


@dataclass(frozen=True)
class _Asker:
    repo: "Repository"
    ignore: list[str]
    jobs: Jobs
    timeout: Timeout
    reading: Reading

    def answers(self, queries: list[str]) -> Iterator[tuple[str, str | None, list["Record"]]]:
        # All but the files first, so that a bad query is an error before there is any output.
        keys_of = {query: self._keys(query) for query in queries if not is_file(query)}
        for query in queries:
            named = zip(repeat(query), keys_of[query]) if query in keys_of else self._in_file(query)
            while some := list(islice(named, _KEYS_AT_ONCE)):
                found = self.repo.lookup_keys([key for _, key in some], self.ignore)
                yield from ((*pair, records) for pair, records in zip(some, found, strict=True))

    def _in_file(self, path: str) -> Iterator[tuple[str, str | None]]:
        from graphindex.deduplication import key_files

        records = key_files(
            path,
            ignore=self.ignore,
            scheme=self.repo.scheme,
            jobs=self.jobs,
            timeout=self.timeout,
            notice=notice,
            **self.reading,
        )
        return ((record.name, record.key) for record in records)

    def _keys(self, query: str) -> list[str | None]:
        """A name may stand for several structures."""
        from graphindex.index.lookups import is_whole_key

        try:
            graph = molecule(query)
        except InputError as error:
            if named := self._keys_of_records(query):
                return named
            if is_whole_key(query):
                return [query.lower()]
            raise InputError(neither(query, error, or_record=True)) from None
        # "B 12" is boron with a remark to a SMILES reader, but more likely a name.
        return (len(query.split()) > 1 and self._keys_of_records(query)) or [
            self._key(graph, query)
        ]

    def _keys_of_records(self, query: str) -> list[str | None]:
        keys = (
            self._key(self.repo.graph(record), query) if self.ignore else record.key
            for record in self.repo.structures(query, self.ignore)
        )
        return list(dict.fromkeys(keys))

    def _key(self, graph: "Graph", query: str) -> str | None:
        from graphindex.deduplication import keys

        [key] = keys([graph], self.ignore, self.repo.scheme, timeout=self.timeout)
        if key is None:
            notice(f"{query}: it ran out of time, or its solver failed")
        return key


COMMANDS = [lookup]
