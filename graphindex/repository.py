"""The public face of an index."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, Self

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.formats import Item
from graphindex.index import (
    adding,
    cutting,
    ingesting,
    lookups,
    merging,
    migrating,
    recalling,
    rekeying,
)
from graphindex.index.loosening import catch_up, left_out
from graphindex.index.opening import Index, Place
from graphindex.keying.pool import Workforce
from graphindex.model.graph import Graph
from graphindex.results import (
    Group,
    Hit,
    IngestReport,
    Migration,
    OnProgress,
    Overlap,
    Record,
    Reject,
    Stats,
    Verification,
)
from graphindex.store import classes, finding, removing
from graphindex.store.database import Database
from graphindex.store.engines import open_database
from graphindex.store.location import locate
from graphindex.store.loose_keys import Loosening

if TYPE_CHECKING:
    from graphindex.symmetry import Symmetry

Ignore = str | Iterable[str]


class Repository:
    """An index: a SQLite file, a SQLite or Postgres URL, or ":memory:" for a throwaway one.

    An index that does not exist reads as empty and is made by the first write; with
    ``create=False`` it is an error. Any number of threads and processes may share an index.

    Wherever one record is meant, give the Record, its id or its name. A key, or four or more of
    its first digits, stands for the first record that has it.

    >>> with Repository(":memory:") as repo:
    ...     repo.ingest(["CCO", "OCC", "CCN"])
    ...     "C(C)O" in repo
    IngestReport(records=3, new=2, duplicates=1, rejected=0, skipped=0)
    True
    """

    def __init__(self, location: Place, create: bool = True, *, scheme: str | None = None) -> None:
        self._index = Index(location, scheme, create)
        self._adder = adding.Adder(self._index)

    @property
    def scheme(self) -> str:
        """The name of the scheme that the index's keys are made with."""
        return self._index.scheme.name

    def close(self) -> None:
        """Closes the connections. Everything is committed already."""
        self._index.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Repository: {self._index.location}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Repository cannot be pickled; pass its location and open it there")

    def add(
        self,
        graph: Graph | str,
        name: str | None = None,
        properties: Mapping[str, Any] | None = None,
        *,
        timeout: float | None = None,
    ) -> Record:
        """Stores one Graph or SMILES, in a transaction of its own. For many, use ``ingest``.

        >>> Repository(":memory:").add(Graph.from_edges([(0, 1)]), "edge").name
        'edge'
        """
        return self._adder.add(cutting.given(graph, name, properties), timeout)

    def ingest(
        self,
        data: Place | Iterable[Place] | Iterable[Graph | Item | str],
        *,
        source: str = ingesting.UNNAMED,
        replace: bool = False,
        ignore: Ignore = (),
        jobs: int | None = None,
        timeout: float | None = None,
        scheduler: Any = None,
        progress: OnProgress = None,
        notice: Callable[[str], object] | None = None,
        **options: Any,
    ) -> IngestReport:
        """Stores a file or folder, several of them, or an iterable of Graphs, Items or SMILES.

        Strings count as paths if the first of them names a file or ends as a file's name does.
        A bad row becomes a reject. A file that was ingested before is resumed or skipped; an
        iterable is a new source each time, named ``source``. ``jobs`` defaults to every core,
        ``timeout`` is in seconds for one record, and ``scheduler`` is a Dask address or client.
        ``progress`` is called with a Progress, and ``notice`` with remarks and the first rejects.
        The ``options`` are those of ``read``.

        >>> Repository(":memory:").ingest(["c1ccccc1", "C1=CC=CC=C1", "c1cc"], source="vendor")
        IngestReport(records=2, new=1, duplicates=1, rejected=1, skipped=0)
        """
        loosening, workforce = self._index.loosening(ignore), Workforce(jobs, timeout)
        tell = notice or (lambda _: None)
        ingest = ingesting.Ingest(self._index, loosening, workforce, scheduler, progress, tell)
        return ingest.run(data, source, formats.read_options(**options), replace)

    def loosen(
        self,
        ignore: Ignore,
        *,
        jobs: int | None = None,
        timeout: float | None = None,
        progress: OnProgress = None,
    ) -> list[Record]:
        """Derives the keys under ``ignore`` now, which the first such query would otherwise do.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("C[C@H](N)C(=O)O")
        >>> repo.loosen("stereo")
        []
        """
        loosening = self._index.loosening(ignore)
        return catch_up(self._index, loosening, Workforce(jobs, timeout), progress)

    def retry(
        self,
        *,
        everything: bool = False,
        jobs: int | None = None,
        timeout: float | None = None,
        limits: Mapping[str, int] | formats.Limits | None = None,
        progress: OnProgress = None,
    ) -> IngestReport:
        """Tries again the rejects that timed out or killed a worker, or with ``everything`` all.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C(C"])
        >>> repo.retry().rejected, repo.retry(everything=True).rejected
        (0, 1)
        """
        settled, workforce = formats.read_options(limits=limits).limits, Workforce(jobs, timeout)
        return rekeying.retry(
            self._database, self._index.scheme, everything, settled, workforce, progress
        )

    def lookup(
        self, graph: Graph | str, ignore: Ignore = (), *, timeout: float | None = None
    ) -> Hit | None:
        """The records that are this Graph or SMILES, apart from what ``ignore`` names.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("C[C@H](N)C(=O)O", "L-alanine")
        >>> repo.lookup("CC(N)C(=O)O"), repo.lookup("CC(N)C(=O)O", "stereo").records[0].name
        (None, 'L-alanine')
        """
        return self.lookup_many([graph], ignore, timeout=timeout)[0]

    def lookup_many(
        self, graphs: Iterable[Graph | str], ignore: Ignore = (), *, timeout: float | None = None
    ) -> list[Hit | None]:
        """``lookup`` of each, at bulk speed. A query that cannot be read is an error.

        >>> Repository(":memory:").lookup_many(["C", "CC"])
        [None, None]
        """
        return lookups.hits(
            self._database,
            self._index.scheme,
            graphs,
            self._loosening(ignore, timeout),
            timeout,
        )

    def lookup_keys(self, keys: Iterable[str | None], ignore: Ignore = ()) -> list[list[Record]]:
        """The records of each whole key, made with the same ``ignore``. None has no records.

        >>> repo = Repository(":memory:")
        >>> methane = repo.add("C")
        >>> repo.lookup_keys([methane.key, None]) == [[methane], []]
        True
        """
        return list(lookups.by_keys(self._database, keys, self._loosening(ignore)))

    def __contains__(self, graph: Graph | str) -> bool:
        return self.lookup(graph) is not None

    def duplicates(
        self,
        ignore: Ignore = (),
        *,
        limit: int | None = None,
        most_records: int | None = None,
        offset: int = 0,
    ) -> Iterator[Group]:
        """The groups of equal records, largest first, each with up to ``most_records`` of them.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "N", "OC"])
        >>> [[record.position for record in group.records] for group in repo.duplicates()]
        [[1, 3]]
        """
        if min(limit or 0, most_records or 0, offset) < 0:
            raise InputError("a limit cannot be negative")
        loosening = self._loosening(ignore)
        return self._database.stream(classes.duplicates, loosening, limit, most_records, offset)

    def records(
        self, *, source: str | None = None, name: str | None = None, unique: bool = False
    ) -> Iterator[Record]:
        """The records in order, or those of a source or name; if ``unique``, one for each key.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "OC", "N"])
        >>> [record.name for record in repo.records(unique=True)]
        ['objects:1', 'objects:3']
        """
        return self._database.stream(finding.list_records, finding.Selection(source, name, unique))

    def items(
        self, *, source: str | None = None, name: str | None = None, unique: bool = False
    ) -> Iterator[Item]:
        """As ``records``, but with their graphs, as ``read`` gives them.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CO", "methanol")
        >>> list(repo.items())
        [Item(name='methanol', graph=<Graph: molecule, 2 vertices, 1 edges>, properties={})]
        """
        return self._database.stream(recalling.items, finding.Selection(source, name, unique))

    def rejects(self, *, source: str | None = None) -> Iterator[Reject]:
        """The rows that gave no graph, in order.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C", "C1C"])
        >>> [(reject.position, reject.text) for reject in repo.rejects()]
        [(2, 'C1C')]
        """
        return self._database.stream(finding.list_rejects, source)

    def find(self, record: Record | str) -> Record:
        """The one record with this id, name or key. Several of one name are an error.

        >>> repo = Repository(":memory:")
        >>> water = repo.add("O", "water")
        >>> repo.find("water") == repo.find("@1:1") == repo.find(water.key[:8]) == water
        True
        """
        with self._database.read() as transaction:
            return finding.record_of(transaction, finding.resolve(transaction, record))

    def graph(self, record: Record | str) -> Graph:
        """A record's own graph, read again from its text.

        >>> repo = Repository(":memory:")
        >>> repo.graph(repo.add(Graph.from_edges([("a", "b")]))).vertices
        ['a', 'b']
        """
        with self._database.read() as transaction:
            [item] = recalling.items(transaction, finding.Selection(record=record))
        return item.graph

    def text(self, record: Record | str) -> str:
        """A record as it was written; empty for an object that is no molecule.

        >>> repo = Repository(":memory:")
        >>> repo.text(repo.add("OCC"))
        'OCC'
        """
        with self._database.read() as transaction:
            return finding.text_of(transaction, finding.resolve(transaction, record))

    def symmetry(self, record: Record | str) -> Symmetry:
        """A record's automorphism group in its own vertex ids, from the stored AutoTree.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("c1ccccc1", "benzene")
        >>> repo.symmetry("benzene").order
        12
        """
        from graphindex.symmetry import Symmetry

        with self._database.read() as transaction:
            id = finding.resolve(transaction, record)
            tree, labeling, certificate = finding.form_of(transaction, id)
        graph = partial(canon.decode_certificate, certificate)
        return Symmetry(tree, canon.decode_labeling(labeling), graph)

    def stats(self) -> Stats:
        """The totals, also for each source's name.

        >>> Repository(":memory:").stats().records
        0
        """
        with self._database.read() as transaction:
            return finding.stats(transaction, self._index.scheme.name)

    def overlap(self, most_sources: int = 20) -> list[Overlap]:
        """How many entries each pair of the largest sources shares, where that is any.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C", "N"], source="a"), repo.ingest(["N"], source="b")
        >>> [(pair.first, pair.second, pair.entries) for pair in repo.overlap()]
        [('a', 'a', 2), ('a', 'b', 1), ('b', 'b', 1)]
        """
        with self._database.read() as transaction:
            return finding.overlap(transaction, most_sources)

    def remove(
        self,
        record: Record | str | None = None,
        *,
        key: str | None = None,
        source: str | None = None,
    ) -> int:
        """Removes a record, all records of a key, or all from a source. Returns how many went.

        Only a removed source can be ingested again; its rejects go with it.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "OC", "N"])
        >>> repo.remove(key=repo.lookup("CO").key), repo.remove(source="objects")
        (2, 1)
        """
        if [record, key, source].count(None) != 2:
            raise InputError("name one thing to remove: a record, a key or a source")
        self._database.require()
        return self._database.write(partial(removing.remove, record=record, key=key, source=source))

    def verify(self, *, jobs: int | None = None, progress: OnProgress = None) -> Verification:
        """Checks every key, tree and labeling against the graph that it describes.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CCO")
        >>> repo.verify()
        Verification(entries=1, records=1, problems=[])
        """
        from graphindex.index.verifying import verify

        return verify(self._database, self._index.scheme, Workforce(jobs), progress)

    def merge(self, other: Repository | Place, *, progress: OnProgress = None) -> IngestReport:
        """Copies in what another index has and this one lacks, without canonizing again.

        >>> ours, theirs = Repository(":memory:"), Repository(":memory:")
        >>> _ = ours.add("CCO"), theirs.add("OCC")
        >>> ours.merge(theirs).duplicates, ours.merge(theirs).skipped
        (1, 1)
        """
        if isinstance(other, Repository):
            self._index.adopt(other._index.scheme)
            return merging.merge(self._database, other._database, progress)
        with Repository(other, create=False) as opened:
            return self.merge(opened, progress=progress)

    @staticmethod
    def migrate(
        location: Place,
        *,
        scheme: str | None = None,
        jobs: int | None = None,
        timeout: float | None = None,
        progress: OnProgress = None,
    ) -> Migration:
        """Upgrades an older index's tables and keys. If it is killed, run it again.

        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder, Repository(f"{folder}/a.db") as repo:
        ...     _ = repo.add("C")
        ...     Repository.migrate(f"{folder}/a.db")
        Migration(upgraded=False, rekeyed=0, rejected=0)
        """
        with closing(open_database(locate(location), None)) as database:
            return migrating.migrate(database, scheme, Workforce(jobs, timeout), progress)

    @property
    def _database(self) -> Database:
        return self._index.database

    def _loosening(self, ignore: Ignore, timeout: float | None = None) -> Loosening:
        loosening = self._index.loosening(ignore)
        for record in catch_up(self._index, loosening, Workforce(timeout=timeout)):
            warnings.warn(left_out(record, loosening), stacklevel=3)
        return loosening
