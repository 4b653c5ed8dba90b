"""Gives structures their permanent ids.

A chunk's ids commit together with its records, in a transaction that shuts out other writers. So
no structure gets two ids, and an id is reported only after it is stored.
"""

import os
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from itertools import chain, count, islice
from numbers import Real
from typing import NamedTuple

from graphindex.canon import Scheme, pack_certificates
from graphindex.errors import InputError, StoreError
from graphindex.formats import OBJECTS, Chunk, Layout, ReadOptions, Source
from graphindex.formats.frames import Frame
from graphindex.formats.headings import cells_of, name_headings
from graphindex.index.chunks import Target, chunked, file_source, object_slots, object_source
from graphindex.index.differences import EXACT, Difference, differences
from graphindex.index.handle import Index
from graphindex.index.inputs import Given
from graphindex.index.names import as_text
from graphindex.index.registered_keys import RegistryKeying
from graphindex.index.rows import Places, ids_of, storing
from graphindex.kinds import kind_of_certificate
from graphindex.model import cells
from graphindex.pipeline.file_keys import KeyedChunk, OnNotice, PathName, sources_of
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import EachItem, Failure, Keying, Outcome
from graphindex.results import OnProgress, Progress, Registered
from graphindex.store import inserts, registrations
from graphindex.store.inserts import SourceRow, Span, StoredRows
from graphindex.store.registrations import Row
from graphindex.store.schema import IDS_REVISION, READERS, STRIDE
from graphindex.store.transaction import Transaction
from graphindex.store.values import escaped, load_properties, unescaped

REGISTERED = "registered"  # the name of the source of values
MOST_RELATED = 100  # for one input, or the work would grow with the square of a family's size
SAME_STRUCTURE = "same structure"  # how an id with another tag is related

Adapt = Callable[[Keying, Layout], Keying]


class ValueSource:
    """The source of registered values: one for each Repository and process."""

    def __init__(self) -> None:
        self._tokens: dict[int, bytes] = {}
        self._starts = count()

    def reserve(self, length: int) -> tuple[SourceRow, Span]:
        """Room for some values. The Span still lacks its source's id."""
        token = self._tokens.setdefault(os.getpid(), os.urandom(32))
        starts = list(islice(self._starts, length))  # in one step, as threads share the counter
        return object_source(REGISTERED, token), Span(0, starts[0], length)


class Batch(NamedTuple):
    """The answers for one chunk."""

    answers: list[Registered]
    keyed: KeyedChunk | None  # if it came from a file


class _Chunk(NamedTuple):
    """Where a chunk goes. Its ids are mere positions, until its source has a number."""

    source: SourceRow
    target: Target
    origin: tuple[Source, Chunk] | None = None


class _Placed(NamedTuple):
    """What an input's structure and tag are registered as."""

    row: Row  # its id is empty if a dry run would have made it
    is_new: bool
    relatives: list[Row]


@dataclass
class Registrar:
    """One call that registers files or values."""

    index: Index
    value_source: ValueSource
    workforce: Workforce = field(default_factory=Workforce)
    prefix: str | None = None
    tag: str | None = None
    tag_column: str | None = None
    dry_run: bool = False
    progress: OnProgress = None
    notice: OnNotice = None

    def __post_init__(self) -> None:
        if self.prefix is not None and not registrations.PREFIX.fullmatch(str(self.prefix)):
            raise InputError(
                f"{self.prefix!r} is no prefix: give up to 24 letters and digits, starting with a "
                "letter, such as GRP. They may have - or _ between them"
            )
        if not isinstance(self.tag, str | Real | None):
            raise InputError("a tag is one text; to give each input its own, name a column of tags")
        self.tag = as_text(self.tag)
        if self.tag and self.tag_column is not None:
            raise InputError("give either one tag or a column of tags, not both")
        self._database, self._scheme = self.index.database, self.index.scheme
        self._unstored: dict[tuple[bytes, str], Row] = {}  # what a dry run would have registered
        self._newest: Row | None = None
        self._has_tag_column: set[SourceRow] = set()
        self._done = 0

    def files(
        self,
        paths: list[PathName],
        options: ReadOptions,
        adapt: Adapt | None = None,
    ) -> Generator[Batch]:
        """The answers for the records of files. ``adapt`` may ask each task for more."""
        return self._run(self._file_tasks(paths, options, adapt), isolated=True)

    def values(self, values: Iterator[Given]) -> Generator[Batch]:
        """The answers for values, a chunk at a time."""
        return self._run(self._value_tasks(values), isolated=False)

    def _file_tasks(
        self, paths: list[PathName], options: ReadOptions, adapt: Adapt | None
    ) -> Generator[tuple[_Chunk, Keying]]:
        frames = {path.name for path in paths if isinstance(path, Frame)}
        with closing(sources_of(paths, options, self.notice)) as sources:
            for source in sources:
                row = file_source(source, options, source.name in frames)
                if self.tag or self.tag_column:  # other tags make other records
                    tags = ascii((self.tag, self.tag_column)).encode()
                    row = row._replace(content=sha256(row.content + tags).digest())
                for chunk in source.chunks():
                    span = Span(0, chunk.first, len(chunk.texts))
                    places = Places(source.name, source.layout, ids_of(span), chunk.lines)
                    task = storing(self._scheme, source.layout, chunk.texts, options.limits)
                    target = Target(span, places, source.fraction_read())
                    task = adapt(task, source.layout) if adapt else task
                    yield _Chunk(row, target, (source, chunk)), task

    def _value_tasks(self, values: Iterator[Given]) -> Generator[tuple[_Chunk, Keying]]:
        for chunk in chunked(values):
            row, span = self.value_source.reserve(len(chunk))
            task = storing(self._scheme, OBJECTS, [one.text for one in chunk])
            yield _Chunk(row, Target(span, object_slots(REGISTERED, span, chunk), None)), task

    def _run(self, tasks: Generator[tuple[_Chunk, Keying]], isolated: bool) -> Generator[Batch]:
        keyings = ((where, RegistryKeying(**vars(task))) for where, task in tasks)
        with closing(tasks), closing(self.workforce.run(keyings, isolated)) as results:
            for (source, target, origin), outcome in results:
                keyed = origin and KeyedChunk(*origin, target.fraction_read or 0, outcome)
                yield Batch(self._register(source, target, outcome), keyed)
                self._done += target.span.length
                if self.progress:
                    self.progress(Progress(target.places.source, self._done, target.fraction_read))

    def _register(self, source: SourceRow, target: Target, outcome: Outcome) -> list[Registered]:
        rows, before = target.places.filled(outcome), target.span.start + 1
        records, rejects = rows.records, rows.rejects
        tags = dict(zip(target.places.ids, self._tags(source, target, outcome), strict=True))
        time, readers = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"), int(READERS)
        loose_keys = (outcome.loose_keys[id - before] for id in records["id"])
        columns = records["id"], records["key"], loose_keys, records["certificate"], records["text"]
        wanted = [
            Row(0, "", tags[id], time, None, key, loose, certificate, readers, source.layout, text)
            for id, key, loose, certificate, text in zip(*columns, strict=True)
        ]
        placed: list[_Placed] = []
        if self.dry_run:
            with self._database.read() as transaction:
                registrations.prefix_to_use(transaction, self.prefix)
                placed = _place(transaction, wanted, None, self._unstored)
        elif wanted:
            self._database.ensure(IDS_REVISION)
            work = partial(self._store, source, target.span, rows, tags, wanted)
            placed = self._database.write(work, alone=True)
            self._newest = next((one.row for one in placed[::-1] if one.is_new), self._newest)
        answers = {
            id: Registered(None, False, {}, unescaped(name), error=unescaped(reason))
            for id, name, reason in zip(
                rejects["id"], rejects["name"], rejects["reason"], strict=True
            )
        }
        for id, name, (row, is_new, _), related in zip(
            records["id"], records["name"], placed, self._related(placed), strict=True
        ):
            key, tag = row.key.hex(), unescaped(row.tag) or None
            answers[id] = Registered(
                row.id or None, is_new, related, unescaped(name), key, tag, row.replaced_by
            )
        return [answers[id] for id in target.places.ids]

    def _tags(self, source: SourceRow, target: Target, outcome: Outcome) -> list[str]:
        """The stored tag of each row. A reject needs one too, in case it is retried."""
        column, places = self.tag_column, target.places
        if column is None:
            return [escaped(self.tag or "")] * len(places.ids)
        properties = list(map(load_properties, places.properties or outcome.properties))
        headings, settings = name_headings(places.layout), places.layout.settings
        # Without this check, a typo would give different substances one id.
        if source not in self._has_tag_column and any(outcome.keys):
            declared = [
                name
                for at, name in enumerate(settings.get("columns") or ())
                if at != settings.get("structure")
            ]
            known = dict.fromkeys(chain(declared, headings, *properties))
            if column not in known:
                raise InputError(f"{places.source}: {cells.missing_column(column, known)}")
            self._has_tag_column.add(source)
        rows = zip(properties, places.names or outcome.names, strict=True)
        return [escaped(as_text(cells_of((column,), *row, headings)[0])) for row in rows]

    def _store(
        self,
        source: SourceRow,
        span: Span,
        rows: StoredRows,
        tags: dict[int, str],
        wanted: list[Row],
        transaction: Transaction,
    ) -> list[_Placed]:
        self._check_newest(transaction)
        prefix = registrations.prefix_to_use(transaction, self.prefix)
        ids = (f"{prefix}-{n:06}" for n in count(registrations.next_serial(transaction, prefix)))
        placed = _place(transaction, wanted, ids, {})
        registrations.insert(transaction, [one.row for one in placed if one.is_new])
        span = span._replace(source=inserts.register(transaction, source)[0])
        offset = span.source * STRIDE
        records, rejects = (
            some | {"id": [offset + id for id in some["id"]]}
            for some in (rows.records, rows.rejects)
        )
        registrations.tag_records(transaction, {offset + id: tag for id, tag in tags.items()})
        inserts.store_chunks(transaction, [(span, StoredRows(records, rejects))])
        return placed

    def _check_newest(self, transaction: Transaction) -> None:
        if (ours := self._newest) is None:
            return
        stored = registrations.with_ids(transaction, [ours.id]).get(ours.id)
        if not stored or (stored.key, stored.tag) != (ours.key, ours.tag):
            raise StoreError(
                f"{self.index.location}: the index has lost {ours.id}, perhaps because a standby "
                "server took over without the latest commits; discard the ids of this run, and "
                "run the same command again"
            )

    def _related(self, placed: list[_Placed]) -> list[dict[str, str]]:
        related: list[dict[str, str]] = [{} for _ in placed]
        asked = [at for at, one in enumerate(placed) if one.relatives]
        items = [
            (placed[at].row.certificate, [other.certificate for other in placed[at].relatives])
            for at in asked
        ]
        found = self.workforce.result(EachItem(self._scheme, _matches, items)) if items else []
        for at, matches in zip(asked, found, strict=True):
            others = placed[at].relatives
            if isinstance(matches, Failure):  # the id is stored, so it must still be reported
                matches = dict.fromkeys(range(len(others)), "relative")
            related[at] = {others[number].id: match for number, match in matches.items()}
        return related


def related_text(answer: Registered) -> str:
    """An answer's related ids for people, such as "salt form of GRP-000045"."""
    return "; ".join(
        f"{match} {'as' if match == SAME_STRUCTURE else 'of'} {id}"
        for id, match in answer.related.items()
    )


def _place(
    transaction: Transaction,
    wanted: list[Row],
    new_ids: Iterator[str] | None,
    known: dict[tuple[bytes, str], Row],
) -> list[_Placed]:
    """Takes each input in turn, so that the answers do not depend on how they were cut up."""
    families: dict[bytes, list[Row]] = defaultdict(list)

    def admit(row: Row) -> None:
        known.setdefault((row.key, row.tag), row)
        if row.id and not row.replaced_by:
            families[row.loose_key].append(row)

    keys, loose_keys = (row.key for row in wanted), (row.loose_key for row in wanted)
    for row in registrations.with_keys(transaction, keys, loose_keys):
        admit(row)
    placed = []
    for row in wanted:
        if is_new := (row.key, row.tag) not in known:
            admit(row._replace(id=next(new_ids)) if new_ids else row)
        own = known[row.key, row.tag]
        others = (other for other in families[row.loose_key] if other.id != own.id)
        placed.append(_Placed(own, is_new, list(islice(others, MOST_RELATED))))
    return placed


def _matches(scheme: Scheme, items: list[tuple[bytes, list[bytes]]]) -> list[dict[int, str]]:
    """For each certificate and those of its relatives: how each differs, nearest first."""
    by_words, found = defaultdict(list), dict[int, dict[int, Difference]]()
    for at, (certificate, _) in enumerate(items):
        by_words[kind_of_certificate(certificate).loosest].append(at)
    for words, indices in by_words.items():
        some = differences(pack_certificates, words, False, scheme, [items[at] for at in indices])
        found.update(zip(indices, some, strict=True))
    return [
        {n: SAME_STRUCTURE if one.match == EXACT else one.match for n, one in found[at].items()}
        for at in range(len(items))
    ]
