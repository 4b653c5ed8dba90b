"""The public API of an index."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, closing
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, Self

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.formats import Item
from graphindex.formats.frames import Frame, is_frame
from graphindex.formats.values import ValueReader, is_missing, reader_for, values_of, warn_of_doubts
from graphindex.index import (
    additions,
    conflicts,
    ingestion,
    inputs,
    merge,
    migration,
    outdated,
    registry,
    rekey,
    stored_graphs,
)
from graphindex.index import names as naming
from graphindex.index.columns import Columns
from graphindex.index.derived_keys import catch_up, left_out
from graphindex.index.handle import Index, Place
from graphindex.index.hits import hit_of, quick_hit
from graphindex.index.lookup import NAME, Answer, Lookup, Question
from graphindex.model import cells
from graphindex.model.graph import Graph
from graphindex.model.numbers import check_decimal
from graphindex.pipeline.pool import Workforce
from graphindex.render.text_file import write_text
from graphindex.results import (
    Conflict,
    Group,
    Hit,
    IngestReport,
    Migration,
    NameConflict,
    OnProgress,
    Overlap,
    Record,
    Registered,
    Registration,
    Reject,
    Stats,
    Verification,
)
from graphindex.store import classes, queries, registrations, removal
from graphindex.store.database import Database
from graphindex.store.engines import open_database
from graphindex.store.location import locate
from graphindex.store.loose_keys import Loosening

if TYPE_CHECKING:
    from graphindex.symmetry import Symmetry

Ignore = str | Iterable[str]


class Repository:
    """An index of graphs and molecules. Any number of threads and processes may share one.

    A structure is given as any value that ``key`` takes.
    Wherever one record is meant, give the Record, its id or its name. A permanent id, a key, or
    four or more of its first digits, stands for the first record that has it. Each method raises
    StoreError if the index cannot be read or written, and InputError for an argument that it cannot
    use.

    Args:
        location: A SQLite file or URL, a Postgres address, or ":memory:" for a throwaway index.
        create: Whether an index that does not exist reads as empty and is made by the first write.
        scheme: The scheme of a new index; by default "dvicl-1". An index keeps its own.

    Raises:
        StoreError: If there is something else at ``location``, or nothing and ``create`` is false.
        SchemeError: If the index has another scheme than the one named, or needs ``migrate``.

    >>> with Repository(":memory:") as repo:
    ...     repo.ingest(["CCO", "OCC", "CCN"])
    ...     "C(C)O" in repo
    IngestReport(records=3, new=2, duplicates=1, rejected=0, skipped=0)
    True
    """

    def __init__(self, location: Place, create: bool = True, *, scheme: str | None = None) -> None:
        self._index = Index(location, scheme, create)
        self._adder = additions.Adder(self._index)
        self._registered_values = registry.ValueSource()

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
        graph: Any,
        name: str | None = None,
        properties: Mapping[str, Any] | None = None,
        *,
        format: str | None = None,
        timeout: float | None = None,
    ) -> Record:
        """Stores one structure. The Record's ``new`` says whether the index lacked it before.

        Each call commits, which takes milliseconds. For many, use ``transaction`` or ``ingest``.

        Args:
            graph, format: As ``value`` and ``format`` for ``key``.
            name: What to call the record; by default its source and position.
            properties: Values to keep with it, as JSON can hold them.
            timeout: The most seconds that it may take. It is then canonized in another process.

        Raises:
            InputError: If it cannot be read, or runs out of time. Nothing is stored.

        >>> Repository(":memory:").add(Graph.from_edges([(0, 1)]), "edge").name
        'edge'
        """
        return self._adder.add(inputs.given(graph, name, properties, reader_for(format)), timeout)

    def transaction(self) -> AbstractContextManager[None]:
        """A ``with`` block that commits once, at its end, and stores nothing if it raises.

        Within it, this thread's queries see what it has added. Other writers wait for its end,
        and other readers see none of it until then.

        Raises:
            StoreError: If it is within another, or for ``migrate`` within it.

        >>> repo = Repository(":memory:")
        >>> with repo.transaction():
        ...     [repo.add(smiles).new for smiles in ("CCO", "OCC", "N")]
        [True, False, True]
        """
        return self._adder.transaction()

    def ingest(
        self,
        data: Any,
        *,
        source: str = ingestion.UNNAMED,
        replace: bool = False,
        ignore: Ignore = (),
        jobs: int | None = None,
        timeout: float | None = None,
        scheduler: Any = None,
        progress: OnProgress = None,
        notice: Callable[[str], object] | None = None,
        **options: Any,
    ) -> IngestReport:
        """Stores files or objects. A bad row becomes a reject, and the rest goes on.

        A file that was ingested before is resumed or skipped. An iterable is always a new source.

        Args:
            data: A file, folder or frame, several of them, or a column of structures or Items.
                Strings count as paths if the first of them names a file or ends as a file's name
                does.
            source: The name of an iterable or a frame.
            replace: Whether to remove the earlier versions of each file, or the earlier iterables
                of that name, once the new one is stored. The answer is then a Replacement.
            ignore: Words under which to store keys too, so that the first such query need not wait.
            jobs: How many processes to use; by default one for each core.
            timeout: The seconds after which a record is rejected.
            scheduler: A Dask address or Client to canonize on.
            progress: Is called with a Progress now and then.
            notice: Is called with each remark on a file, and with the first rejects.
            **options: Those of ``read``.

        Raises:
            InputError: If a file cannot be read. The files before it are stored.

        >>> Repository(":memory:").ingest(["c1ccccc1", "C1=CC=CC=C1", "c1cc"], source="vendor")
        IngestReport(records=2, new=1, duplicates=1, rejected=1, skipped=0)
        """
        loosening, workforce = (
            self._index.loosening(canon.ignore_words(ignore)),
            Workforce(jobs, timeout),
        )
        tell = notice or (lambda _: None)
        ingest = ingestion.Ingest(self._index, loosening, workforce, scheduler, progress, tell)
        data = inputs.paths_or_objects(data)
        if not isinstance(data, list):
            data = map(partial(inputs.given, reader=ValueReader.taking(options)), data)
        elif len(data) == 1 and isinstance(data[0], Frame) and source != ingestion.UNNAMED:
            data, source = [Frame(data[0].data, str(source))], ingestion.UNNAMED
        return ingest.run(data, source, formats.read_options(**options), replace)

    def register(
        self,
        value: Any,
        name: str | None = None,
        properties: Mapping[str, Any] | None = None,
        tag: str | None = None,
        *,
        prefix: str | None = None,
        dry_run: bool = False,
        format: str | None = None,
        timeout: float | None = None,
    ) -> Registered:
        """Gives a structure its permanent id, or finds the one it has, and stores it as a record.

        Args:
            value, format: As for ``key``.
            name, properties, timeout: As for ``add``.
            tag: Tells apart substances that have one structure, such as "peak 1".
            prefix: What the index's ids start with. The first registration sets it; by default GI.
            dry_run: Whether to store nothing. A new structure then gets no id.

        Raises:
            InputError: If it cannot be read or runs out of time, or the index has another prefix.

        >>> repo = Repository(":memory:")
        >>> repo.register("CCO", prefix="GRP").id, repo.register("OCC", "second batch").new
        ('GRP-000001', False)
        """
        given = inputs.given(value, name, properties, ValueReader(format))
        [answer] = self.register_many(
            [given], tag=tag, prefix=prefix, dry_run=dry_run, timeout=timeout
        )
        if answer.error:
            raise InputError(answer.error)
        return answer

    def register_many(
        self,
        data: Any,
        *,
        tag: str | None = None,
        tag_column: str | None = None,
        prefix: str | None = None,
        dry_run: bool = False,
        jobs: int | None = None,
        timeout: float | None = None,
        progress: OnProgress = None,
        notice: Callable[[str], object] | None = None,
        **options: Any,
    ) -> list[Registered]:
        """``register`` in bulk: an answer for each input, in order. A bad one has an ``error``.

        Args:
            data: A column of structures or Items; or one file, folder or frame. A string inside a
                list is always a structure, never a path.
            tag, prefix, dry_run: As for ``register``.
            tag_column: The column or property that has each input's tag.
            jobs, timeout, progress: As for ``ingest``.
            notice: Is called with each remark on a file.
            **options: Those of ``read``.

        Raises:
            InputError: If a file cannot be read. What came before that stays registered.

        >>> [one.id for one in Repository(":memory:").register_many(["CO", "C(", "OC"])]
        ['GI-000001', None, 'GI-000001']
        """
        how = Workforce(jobs, timeout), prefix, tag, tag_column, dry_run, progress, notice
        registrar = registry.Registrar(self._index, self._registered_values, *how)
        if isinstance(data, str | os.PathLike) or is_frame(data):
            paths = list(inputs.paths_or_objects(data))
            chunks = registrar.files(paths, formats.read_options(**options))
        else:
            reader = ValueReader.taking(options)
            if formats.read_options(**options) != formats.ReadOptions():
                raise InputError("options for reading apply to files, not to Graphs or SMILES")
            chunks = registrar.values(inputs.given(one, reader=reader) for one in values_of(data))
        return [answer for chunk in chunks for answer in chunk.answers]

    def registration(self, id: str) -> Registration:
        """What a permanent id stands for, even if its records have been removed.

        Args:
            id: A permanent id.

        Raises:
            NotFoundError: If there is no such id.

        >>> repo = Repository(":memory:")
        >>> repo.registration(repo.register("OCC").id).text
        'OCC'
        """
        with self._database.read() as transaction:
            return registrations.as_registration(registrations.row_of(transaction, str(id)))

    def supersede(self, old: str, new: str) -> Registration:
        """Retires an id whose structure was wrong. It keeps that structure, and names ``new``.

        Args:
            old: The permanent id to retire.
            new: The permanent id of the right structure.

        Raises:
            NotFoundError: If one of them is not registered.
            InputError: If another id has superseded ``old``, or ``new`` leads back to it.

        >>> repo = Repository(":memory:")
        >>> repo.supersede(repo.register("CCO").id, repo.register("COC").id).replaced_by
        'GI-000002'
        """
        self._database.require()
        work = partial(registrations.supersede, old=str(old), new=str(new))
        return self._database.write(work, alone=True)

    def loosen(
        self,
        ignore: Ignore,
        *,
        jobs: int | None = None,
        timeout: float | None = None,
        progress: OnProgress = None,
        notice: Callable[[str], object] | None = None,
    ) -> list[Record]:
        """Derives the keys under ``ignore`` now, which the first such query would otherwise do.

        A killed call loses little. It returns a record of each entry that ran out of time, which is
        left out of this Repository's answers under these words.

        Args:
            ignore: Words such as "stereo", as a list or with commas.
            jobs: How many processes to use; by default one for each core.
            timeout: The most seconds for one entry.
            progress: Is called with a Progress now and then.
            notice: Is called with a remark for each entry that ran out of time.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("C[C@H](N)C(=O)O")
        >>> repo.loosen("stereo")
        []
        """
        loosening = self._index.loosening(canon.ignore_words(ignore))
        slow = catch_up(self._index, loosening, Workforce(jobs, timeout), progress)
        for record in slow:
            if notice:
                notice(left_out(record, loosening))
        return slow

    def retry(
        self,
        *,
        everything: bool = False,
        jobs: int | None = None,
        timeout: float | None = None,
        limits: Mapping[str, int] | formats.Limits | None = None,
        progress: OnProgress = None,
    ) -> IngestReport:
        """Tries again the rejects that timed out or killed a worker.

        Args:
            everything: Whether to try all the other rejects too.
            jobs: How many processes to use; by default one for each core.
            timeout: The seconds after which a record is rejected again.
            limits: As for ``read``.
            progress: Is called with a Progress now and then.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C(C"])
        >>> repo.retry().rejected, repo.retry(everything=True).rejected
        (0, 1)
        """
        settled, workforce = formats.read_options(limits=limits).limits, Workforce(jobs, timeout)
        return rekey.retry(
            self._database, self._index.scheme, everything, settled, workforce, progress
        )

    def lookup(
        self,
        graph: Any,
        ignore: Ignore = (),
        *,
        format: str | None = None,
        by: str | None = None,
        most_records: int | None = None,
        timeout: float | None = None,
    ) -> Hit | None:
        """The records that are this structure, or None.

        A standard InChI or an InChIKey finds every record that has it. A text that is no structure
        of the index is tried as a record's name, id or key.

        Args:
            graph, format: As ``value`` and ``format`` for ``key``.
            ignore: What may differ: words such as "stereo", as a list or with commas.
            by: A column, such as "CAS", of which the query is a value; or "name".
            most_records: The most records to give. ``records(key=...)`` streams them all.
            timeout: The most seconds for one graph. It is then canonized in another process.

        Raises:
            InputError: If the query cannot be read, names several structures or runs out of time.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("C[C@H](N)C(=O)O", "L-alanine", {"CAS": "56-41-7"})
        >>> repo.lookup("CC(N)C(=O)O"), repo.lookup("CC(N)C(=O)O", "stereo").records[0].name
        (None, 'L-alanine')
        >>> repo.lookup("56-41-7", by="CAS").records == repo.lookup("l-alanine").records
        True
        """
        is_plain = not (ignore or format or by) and timeout is None and (most_records or 0) >= 0
        if is_plain and (answer := quick_hit(self._index, graph, most_records)):
            return answer[0]
        question = Question(canon.ignore_words(ignore), names=True, by=by)
        return self._hits([graph], question, format, most_records, timeout)[0]

    def lookup_many(
        self,
        graphs: Iterable[Any],
        ignore: Ignore = (),
        *,
        format: str | None = None,
        by: str | None = None,
        most_records: int | None = None,
        timeout: float | None = None,
    ) -> list[Hit | None]:
        """``lookup`` of each value of a column, at bulk speed. Names need ``by="name"`` here.

        Args:
            graphs: A list or other column. A missing value gives None.
            ignore, format, by, most_records, timeout: As for ``lookup``.

        Raises:
            InputError: If a query cannot be read or runs out of time.

        >>> Repository(":memory:").lookup_many(["C", "CC"])
        [None, None]
        """
        question = Question(canon.ignore_words(ignore), by=by)
        return self._hits(graphs, question, format, most_records, timeout)

    def closest(
        self,
        value: Any,
        ignore: Ignore = (),
        *,
        format: str | None = None,
        most_records: int | None = None,
        timeout: float | None = None,
    ) -> Hit | None:
        """The records that are nearest to a structure, or None. The Hit says how they differ.

        Without an exact match, these are the ones that the fewest ignore words make equal to it.

        Args:
            value, format, most_records, timeout: As for ``lookup``.
            ignore: The most that may differ. By default that is parent, prototropy, stereo and
                isotopes for a molecule, and nothing for a graph.

        Raises:
            InputError: As for ``lookup``.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CCN.Cl", "ethylamine hydrochloride")
        >>> repo.closest("NCC").match, repo.closest("NCC").ignore
        ('salt form', ('parent',))
        """
        question = Question(canon.ignore_words(ignore), closest=True, names=True)
        return self._hits([value], question, format, most_records, timeout)[0]

    def closest_many(
        self,
        values: Iterable[Any],
        ignore: Ignore = (),
        *,
        format: str | None = None,
        most_records: int | None = None,
        timeout: float | None = None,
    ) -> list[Hit | None]:
        """``closest`` of each value of a column, at bulk speed.

        Args:
            values: A list or other column. A missing or unreadable value gives None.
            ignore, format, most_records, timeout: As for ``closest``.

        >>> Repository(":memory:").closest_many(["C", "C(", None])
        [None, None, None]
        """
        question = Question(canon.ignore_words(ignore), closest=True)
        return self._hits(values, question, format, most_records, timeout)

    def lookup_keys(
        self, keys: Iterable[str | None], ignore: Ignore = (), *, timeout: float | None = None
    ) -> list[list[Record]]:
        """The records of each key.

        Args:
            keys: Whole keys, made with the index's scheme. None has no records.
            ignore: The words that they were made with.
            timeout: The most seconds for an entry that still lacks its key under those words.

        Raises:
            InputError: If one is not 64 hex digits.

        >>> repo = Repository(":memory:")
        >>> methane = repo.add("C")
        >>> repo.lookup_keys([methane.key, None]) == [[methane], []]
        True
        """
        lookup = self._lookup(timeout)
        answers = lookup.by_keys(keys, canon.ignore_words(ignore), None)
        return [list(lookup.records(answer.nearest())) for answer in answers]

    def structures(self, name: str, ignore: Ignore = ()) -> list[Record]:
        """A record of each structure that goes by this name, id or key; empty if none does.

        Args:
            name: A name, an id, a key, or eight or more of its first digits.
            ignore: The words of a looser key.

        Raises:
            InputError: If it is the start of several keys.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CCO", "alcohol"), repo.add("OCC", "alcohol"), repo.add("CO", "alcohol")
        >>> [record.id for record in repo.structures("alcohol")]
        ['@1:1', '@1:3']
        """
        loosening = self._loosening(ignore)
        with self._database.read() as transaction:
            return naming.structures(transaction, str(name), loosening)

    def __contains__(self, graph: Any) -> bool:
        hit = self.lookup(graph, most_records=0)
        return hit is not None and hit.match != NAME

    def duplicates(
        self,
        ignore: Ignore = (),
        *,
        limit: int | None = None,
        most_records: int | None = None,
        offset: int = 0,
    ) -> Iterator[Group]:
        """The groups of equal records, largest first.

        Args:
            ignore: Words such as "stereo", as a list or with commas.
            limit: The most groups to give.
            most_records: The most records to give of each.
            offset: How many groups to pass over first.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "N", "OC"])
        >>> [[record.position for record in group.records] for group in repo.duplicates()]
        [[1, 3]]
        """
        if min(limit or 0, most_records or 0, offset) < 0:
            raise InputError("a limit cannot be negative")
        loosening = self._loosening(ignore)
        return self._database.stream(classes.duplicates, loosening, limit, most_records, offset)

    def conflicts(
        self,
        on: str | Iterable[str] = (),
        ignore: Ignore = (),
        *,
        tolerance: float = 0,
        names: bool = False,
        decimal: str | None = None,
        most_records: int | None = None,
    ) -> Iterator[Conflict | NameConflict]:
        """The groups of equal records that disagree in a column, largest first.

        ``1`` equals ``1.0`` and ``1,0``, and an empty cell disagrees with nothing.

        Args:
            on: Columns, as a list or with commas: properties, or the column of names.
            ignore: Words such as "stereo", as a list or with commas.
            tolerance: How far apart the numbers of one group may be.
            names: Whether to give a NameConflict for each name of several structures instead.
            decimal: "point" or "comma", for a file that does not show how to read ``1,234``.
            most_records: The most records to give of each. Its ``values`` are then at most 10,000.

        Raises:
            InputError: If no record has a value in one of the columns, or an answer depends on a
                decimal mark that is open.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CCO", "a", {"bp": 78}), repo.add("OCC", "b", {"bp": 78.4})
        >>> [one.values for one in repo.conflicts("bp")], list(repo.conflicts("bp", tolerance=1))
        ([{'bp': [78, 78.4]}], [])
        """
        columns = cells.column_names(on, tolerance)
        cells.check_question(columns, names)
        with self._database.read() as transaction:
            Columns(transaction).check(columns)
        loosening = self._loosening(ignore)
        if names:
            return self._database.stream(conflicts.name_conflicts, loosening, most_records)
        question = columns, tolerance, check_decimal(decimal), most_records
        return self._database.stream(conflicts.conflicts, loosening, *question)

    def records(
        self,
        *,
        source: str | None = None,
        name: str | None = None,
        unique: bool = False,
        key: str | None = None,
        ignore: Ignore = (),
    ) -> Iterator[Record]:
        """The records, in order.

        Args:
            source: Only what came from the sources of this name, or from the one with this id.
            name: Only the records of this name.
            unique: Only the first record of each key.
            key: Only the records that have this whole key.
            ignore: The words that ``key`` was made with.

        Raises:
            NotFoundError: If there is no such source.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "OC", "N"])
        >>> [record.name for record in repo.records(unique=True)]
        ['objects:1', 'objects:3']
        """
        entries = None
        if key is not None:
            [answer] = self._lookup().by_keys([key], canon.ignore_words(ignore), 0)
            entries = [entry for match in answer.matches for entry in match.entries]
        selection = queries.Selection(source, name, unique, entries=entries)
        return self._database.stream(queries.list_records, selection)

    def items(
        self, *, source: str | None = None, name: str | None = None, unique: bool = False
    ) -> Iterator[Item]:
        """As ``records``, but with their graphs, as ``read`` gives them.

        Args:
            source, name, unique: As for ``records``.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CO", "methanol")
        >>> list(repo.items())
        [Item(name='methanol', graph=<Graph: molecule, 2 vertices, 1 edges>, properties={})]
        """
        return self._database.stream(stored_graphs.items, queries.Selection(source, name, unique))

    def rejects(self, *, source: str | None = None) -> Iterator[Reject]:
        """The rows that gave no graph, in order.

        Args:
            source: Only what came from the sources of this name, or from the one with this id.

        Raises:
            NotFoundError: If there is no such source.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C", "C1C"])
        >>> [(reject.position, reject.text) for reject in repo.rejects()]
        [(2, 'C1C')]
        """
        return self._database.stream(queries.list_rejects, source)

    def find(self, record: Record | str) -> Record:
        """The one record with this id, name or key.

        Args:
            record: A Record, or its id, name or key.

        Raises:
            NotFoundError: If there is no such record.
            InputError: If several records have that name.

        >>> repo = Repository(":memory:")
        >>> water = repo.add("O", "water")
        >>> repo.find("water") == repo.find("@1:1") == repo.find(water.key[:8]) == water
        True
        """
        with self._database.read() as transaction:
            return queries.record_of(transaction, queries.resolve(transaction, record))

    def graph(self, record: Record | str) -> Graph:
        """A record's own graph, read again from its text.

        Args:
            record: As for ``find``.

        >>> repo = Repository(":memory:")
        >>> repo.graph(repo.add(Graph.from_edges([("a", "b")]))).vertices
        ['a', 'b']
        """
        with self._database.read() as transaction:
            [item] = stored_graphs.items(transaction, queries.Selection(record=record))
        return item.graph

    def text(self, record: Record | str) -> str:
        """A record as it was written; empty for an object that is no molecule.

        Args:
            record: As for ``find``.

        >>> repo = Repository(":memory:")
        >>> repo.text(repo.add("OCC"))
        'OCC'
        """
        with self._database.read() as transaction:
            return queries.text_of(transaction, queries.resolve(transaction, record))

    def spelling(self, record: Record | str) -> str:
        """A record's structure on one line: a SMILES, InChI or graph6 as it was written.

        A molfile gives a SMILES, and any other graph its size.

        Args:
            record: As for ``find``.

        >>> repo = Repository(":memory:")
        >>> repo.spelling(repo.add("OCC")), repo.spelling(repo.add(Graph.from_edges([(0, 1)])))
        ('OCC', '2 vertices, 1 edge')
        """
        return stored_graphs.spelling(self.graph(record), self.text(record))

    def symmetry(self, record: Record | str) -> Symmetry:
        """A record's automorphism group in its own vertex ids, from the stored AutoTree.

        Args:
            record: As for ``find``.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("c1ccccc1", "benzene")
        >>> repo.symmetry("benzene").order
        12
        """
        from graphindex.symmetry import Symmetry

        with self._database.read() as transaction:
            id = queries.resolve(transaction, record)
            tree, labeling, certificate = queries.form_of(transaction, id)
        graph = partial(canon.decode_certificate, certificate)
        with stored_graphs.decoding():
            return Symmetry(
                tree, canon.decode_labeling(labeling), graph, solver=self._index.scheme.solver
            )

    def stats(self) -> Stats:
        """The totals, also for each source's name.

        >>> Repository(":memory:").stats().records
        0
        """
        with self._database.read() as transaction:
            return queries.stats(transaction, self._index.scheme.name)

    def overlap(self, most_sources: int = 20, ignore: Ignore = ()) -> list[Overlap]:
        """How many entries each pair of the largest sources shares, where that is any.

        Args:
            most_sources: How many of the sources to compare.
            ignore: Words such as "stereo". Structures are then counted under them.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["C", "N"], source="a"), repo.ingest(["N"], source="b")
        >>> [(pair.first, pair.second, pair.entries) for pair in repo.overlap()]
        [('a', 'a', 2), ('a', 'b', 1), ('b', 'b', 1)]
        """
        words = self._loosening(ignore).name
        with self._database.read() as transaction:
            return queries.overlap(transaction, most_sources, words)

    def export(
        self,
        output: Place,
        format: str | None = None,
        *,
        source: str | None = None,
        unique: bool = False,
        add: str | Iterable[str] = (),
        ignore: Ignore = (),
    ) -> int:
        """Writes the records to a file that reads back with the same keys. Returns how many.

        A permanent id is written as the property ``permanent_id``.

        Args:
            output: The file to write, or "-" for standard output. It appears whole or not at all.
            format: The format's name; by default the suffix tells.
            source, unique: As for ``records``.
            add, ignore: As for ``annotate``. Copies are counted even with ``unique``.

        Raises:
            InputError: If the format cannot hold a record, or ``output`` is the index or a source.
        """
        from graphindex.tables import outputs

        selection = queries.Selection(source, unique=unique)
        items = self._database.stream(partial(stored_graphs.items, with_ids=True), selection)
        words, everything = canon.ignore_words(ignore), partial(self.items, source=source)
        return outputs.export(
            items, output, format, self._files(), self._index.scheme, add, words, everything
        )

    def report(
        self,
        output: Place,
        ignore: Ignore = (),
        *,
        on: str | Iterable[str] = (),
        tolerance: float = 0,
        decimal: str | None = None,
        top: int = 1000,
        title: str | None = None,
    ) -> Stats:
        """Writes one HTML page with totals, overlap, duplicates and rejects. Returns the totals.

        Args:
            output: The file to write, or "-" for standard output. It appears whole or not at all.
            ignore: Words such as "stereo", as a list or with commas.
            on, tolerance, decimal: As for ``conflicts``. The groups that disagree there come first.
            top: The most groups to show.
            title: What to call the data; by default the index's name.

        Raises:
            InputError: If no record has a value in a column, or ``output`` is the index or a
                source.
        """
        from graphindex.render.report import report_html

        title = title or os.path.basename(self._index.location.shown.partition("?")[0])
        columns = cells.column_names(on, tolerance)
        page = report_html(
            self,
            title,
            canon.ignore_words(ignore),
            top,
            columns,
            partial(self.conflicts, tolerance=tolerance, decimal=decimal),
        )
        write_text(page, os.fspath(output), self._files())
        return self.stats()

    def remove(
        self,
        record: Record | str | None = None,
        *,
        key: str | None = None,
        source: str | None = None,
    ) -> int:
        """Removes a record, all records of a key, or all from a source. Returns how many went.

        Only a removed source can be ingested again; its rejects go with it.

        Args:
            record: A Record, or its id or name.
            key: A key, or four or more of its first digits.
            source: A source's name or id.

        Raises:
            NotFoundError: If there is no such thing.
            InputError: Unless exactly one of the three is given.

        >>> repo = Repository(":memory:")
        >>> _ = repo.ingest(["CO", "OC", "N"])
        >>> repo.remove(key=repo.lookup("CO").key), repo.remove(source="objects")
        (2, 1)
        """
        if [record, key, source].count(None) != 2:
            raise InputError("name one thing to remove: a record, a key or a source")
        self._database.require()
        return self._database.write(partial(removal.remove, record=record, key=key, source=source))

    def verify(self, *, jobs: int | None = None, progress: OnProgress = None) -> Verification:
        """Checks every key, tree and labeling against the graph that it describes.

        Args:
            jobs: How many processes to use; by default one for each core.
            progress: Is called with a Progress now and then.

        >>> repo = Repository(":memory:")
        >>> _ = repo.add("CCO")
        >>> repo.verify()
        Verification(entries=1, records=1, problems=[], outdated=())
        """
        from graphindex.index.verification import verify

        return verify(self._database, self._index.scheme, Workforce(jobs), progress)

    def merge(self, other: Repository | Place, *, progress: OnProgress = None) -> IngestReport:
        """Copies in what another index has and this one lacks, without canonizing again.

        Args:
            other: A Repository, or its location. A new index takes on its scheme.
            progress: Is called with a Progress now and then.

        Raises:
            SchemeError: If the two have different schemes.
            InputError: If a permanent id would mean two things. Nothing is copied.

        >>> ours, theirs = Repository(":memory:"), Repository(":memory:")
        >>> _ = ours.add("CCO"), theirs.add("OCC")
        >>> ours.merge(theirs).duplicates, ours.merge(theirs).skipped
        (1, 1)
        """
        if isinstance(other, Repository):
            self._index.adopt(other._index.scheme)
            return merge.merge(self._database, other._database, progress)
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
        """Upgrades an older index and corrects its outdated records. If killed, run it again.

        Args:
            location: The index.
            scheme: Another scheme to key every record with; by default the index keeps its own.
            jobs: How many processes to use; by default one for each core.
            timeout: The seconds after which a record becomes a reject, for ``retry``.
            progress: Is called with a Progress now and then.

        Raises:
            SchemeError: If what the scheme needs is not installed.

        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder, Repository(f"{folder}/a.db") as repo:
        ...     _ = repo.add("C")
        ...     Repository.migrate(f"{folder}/a.db")
        Migration(upgraded=False, rekeyed=0, rejected=0)
        """
        with closing(open_database(locate(location), None)) as database:
            return migration.migrate(database, scheme, Workforce(jobs, timeout), progress)

    @property
    def _database(self) -> Database:
        return self._index.database

    def _files(self) -> list[str]:
        """What an output must not replace: the index, and the files that it was filled from."""
        path = self._index.location.path
        return [*([str(path)] if path else []), *(source.name for source in self.stats().sources)]

    def _has_ids(self) -> bool:
        with self._database.read() as transaction:
            return transaction.has_ids

    def _may_be_outdated(self) -> bool:
        return not outdated.is_current(self._database)

    def _lookup(self, timeout: float | None = None) -> Lookup:
        return Lookup(self._index, Workforce(timeout=timeout))

    def _loosening(self, ignore: Ignore) -> Loosening:
        return self._lookup().loosening(canon.ignore_words(ignore))

    def _hits(
        self,
        column: Any,
        question: Question,
        format: str | None,
        most_records: int | None,
        timeout: float | None,
    ) -> list[Hit | None]:
        if most_records is not None and most_records < 0:
            raise InputError("a limit cannot be negative")
        reader, scheme, hits = ValueReader(format), self._index.scheme, list[Hit | None]()
        for answers in self._lookup(timeout).ask(column, reader, question, most_records):
            if question.names:  # one query, which the caller wants answered or explained
                self._check(answers[0], question)
            elif not question.closest:
                for at, answer in enumerate(answers, len(hits)):
                    if answer.error and not is_missing(answer.query):
                        raise InputError(f"the query at index {at}: {answer.error}")
            else:
                unread = [at for at, answer in enumerate(answers) if answer.error]
                warn_of_doubts([answer.query for answer in answers], unread, reader)
            hits += [hit_of(answer, scheme, reader, self.graph) for answer in answers]
        return hits

    def _check(self, answer: Answer, question: Question) -> None:
        if answer.error:
            raise InputError(answer.error)
        if answer.remark:
            warnings.warn(answer.remark, stacklevel=4)
        if len(answer.matches) > 1 and answer.matches[0].is_named and not question.by:
            self.find(answer.query)  # which raises, and lists the records of that name
