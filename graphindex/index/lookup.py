"""The one lookup: from structures, names, ids and keys to the records that they stand for.

It has two steps, so that each caller can run the first where it likes. ``Question.task`` reads and
keys the queries, which may be slow or crash. ``Lookup.complete`` then asks the index.
"""

import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import ReadOptions
from graphindex.formats.values import ValueReader, batches, is_missing, is_only_graph6_word
from graphindex.index import inchikeys, names
from graphindex.index.derived_keys import catch_up, left_out
from graphindex.index.differences import EXACT, differences
from graphindex.index.handle import Index
from graphindex.kinds import Words, kind_of, with_shorthands
from graphindex.model.packs import Pack
from graphindex.model.unions import only
from graphindex.pipeline.file_keys import FileKeyer, KeyedChunk, PathName
from graphindex.pipeline.pool import Task, Workforce
from graphindex.pipeline.tasks import EachItem, Failure, Keying, Outcome, Reader, reader_of
from graphindex.results import OnProgress, Record, Registration
from graphindex.store import classes, registrations
from graphindex.store.classes import Members
from graphindex.store.loose_keys import INCHIKEYS, Loosening
from graphindex.store.queries import entries_called
from graphindex.store.transaction import Transaction

NAME = "name"  # the match of a text that is a valid structure, but was found as a name
# For callers that print: they fetch this many records of a match at once, and stream larger groups.
FEW_RECORDS = 50


@dataclass(frozen=True)
class Question:
    """What is asked of each query."""

    words: Words = ()  # what does not count; with ``closest``, the loosest tier
    closest: bool = False  # whether a miss goes on to looser tiers
    all_relatives: bool = False  # with ``closest``: every structure of every tier, even after a hit
    more_tiers: tuple[Words, ...] = ()  # to try after the usual ones
    names: bool = False  # whether a text may be a record's name, id or key
    by: str | None = None  # the column that the queries are values of; they are no structures then

    @property
    def first_words(self) -> Words:
        """Those of the first key that is looked for."""
        return () if self.closest else self.words

    def task(self, scheme: Scheme, read: Reader, queries: list[Any]) -> Keying:
        """The work of keying some queries."""
        read = _no_structures if self.by else read
        return Keying(scheme, read, queries, self.first_words, derive=self.other_keys)

    def other_keys(self, scheme: Scheme, pack: Pack) -> list[dict[Words, bytes] | None]:
        """For each query, any keys beside its first: that of its InChI, and those of its tiers."""
        keys: list[Any] = [None] * len(pack)
        for index, key in inchikeys.of_queries(pack).items():
            keys[index] = {INCHIKEYS: key}
        for words, indices in self._tiers(pack).items():
            found = scheme.rows(only(pack, indices), words).keys
            for index in filter(found.__getitem__, indices):
                keys[index] = (keys[index] or {}) | {words: found[index]}
        return keys

    def _tiers(self, pack: Pack) -> dict[Words, list[int]]:
        tiers: dict[Words, list[int]] = defaultdict(list)
        if self.closest and not self.words:
            if flat := pack.flat:
                for words, chosen in kind_of(flat).tiers(flat).items():
                    tiers[words] += flat.present.nonzero()[0].tolist() if chosen is None else chosen
            for index, graph in pack.graphs.items():
                for words in kind_of(graph).tiers(graph):
                    tiers[words].append(index)
        for words in [self.words, *self.more_tiers] if self.closest else []:
            tiers[words] = list(range(len(pack))) if words else []
        return {words: indices for words, indices in tiers.items() if indices}


def _no_structures(queries: list[Any]) -> Pack:
    return Pack([""] * len(queries))


@dataclass(slots=True)
class Match:
    """The entries that equal a query in one way, and once they are fetched, their records."""

    key: bytes
    entries: list[int]
    words: Words = ()
    match: str | None = None  # as in a Hit; None where it was not worked out
    is_named: bool = False  # found by a name, an id, a key or a column, and not as a structure
    members: Members = classes.NO_MEMBERS
    certificates: dict[int, bytes] | None = None  # of its entries, if they may not be the query's


@dataclass(slots=True)
class Answer:
    """All that one query found, nearest first."""

    query: Any
    key: bytes | None
    matches: list[Match] = field(default_factory=list)
    error: str | None = None
    is_unreadable: bool = False  # the error is in the query's text, and not of time or memory
    other_keys: dict[Words, bytes] | None = None  # see ``Question.other_keys``
    registration: Registration | None = None  # if the query is a permanent id

    @property
    def remark(self) -> str:
        """What to tell of a permanent id that is superseded or has no records; else empty."""
        known = self.registration
        return registrations.remark_on(known, bool(self.matches)) if known else ""

    @property
    def may_be_name(self) -> bool:
        """Whether its text is worth a search of the names in any letter case."""
        return self.is_unreadable or (not self.matches and is_only_graph6_word(self.query.strip()))

    def nearest(self) -> Match | None:
        """The first match. The structures that one name stands for count as one match here."""
        if len(self.matches) < 2 or not self.matches[0].is_named:
            return next(iter(self.matches), None)
        named = [match for match in self.matches if match.is_named]
        return replace(
            named[0],
            entries=[entry for match in named for entry in match.entries],
            members=Members.joined([match.members for match in named]),
            certificates={id: c for m in named for id, c in (m.certificates or {}).items()},
        )


def unanswered(queries: list[Any], outcome: Outcome) -> list[Answer]:
    """An Answer without matches for each query, from the outcome of a Question's task."""
    answers = list(map(Answer, queries, outcome.keys))
    for at, cause in outcome.errors.items():
        answers[at].error, answers[at].is_unreadable = cause, at not in outcome.retryable
    for answer, keys in zip(answers, outcome.derived, strict=True):
        answer.other_keys = keys
    return answers


@dataclass(frozen=True)
class Lookup:
    """Answers queries from one index."""

    index: Index
    workforce: Workforce = field(default_factory=Workforce)  # derives the keys that the index lacks
    progress: Callable[[], AbstractContextManager[OnProgress]] = nullcontext  # while that lasts
    notice: Callable[[str], object] | None = None  # by default a warning
    run: Callable[[Task[Any]], Any] | None = None  # runs the tasks on queries; by default here

    def ask(
        self, column: Any, reader: ValueReader, question: Question, most_records: int | None
    ) -> Iterator[list[Answer]]:
        """The answers to a column of values, a batch at a time."""
        for queries in [list(column)] if question.by else batches(column):  # one scan for a column
            task = question.task(self.index.scheme, reader, queries)
            outcome = task.run() if question.by else self._run(task)
            yield self.complete(unanswered(queries, outcome), question, reader, most_records)

    def ask_files(
        self, paths: list[PathName], options: ReadOptions, question: Question, most_records: int
    ) -> Generator[tuple[KeyedChunk, list[Answer]]]:
        """The answers to the records of some files, a chunk at a time."""
        keyer = FileKeyer(
            self.index.scheme, options, question.first_words, self.workforce, None, self.notice
        )
        with closing(keyer.chunks(paths, derive=question.other_keys)) as chunks:
            for keyed in chunks:
                answers = unanswered(keyed.chunk.texts, keyed.outcome)
                read = reader_of(keyed.source.layout, options.limits)
                yield keyed, self.complete(answers, question, read, most_records)

    def complete(
        self, answers: list[Answer], question: Question, read: Reader, most_records: int | None
    ) -> list[Answer]:
        """Gives the answers their matches, each with up to ``most_records`` of its records."""
        others = {at: dict(one.other_keys) for at, one in enumerate(answers) if one.other_keys}
        inchis = {at: keys.pop(INCHIKEYS) for at, keys in others.items() if INCHIKEYS in keys}
        first = self.loosening(question.first_words)
        by_inchikey = self.loosening(INCHIKEYS) if inchis else first
        with self.index.database.read() as transaction:
            _match_keys(transaction, answers, first)
            _match_inchikeys(transaction, answers, inchis, by_inchikey, first)
            if question.by:
                _match_column(transaction, answers, question.by, first)
            elif question.names:
                _match_names(transaction, answers, first, getattr(read, "format", None) is None)
            _fetch(transaction, answers, most_records)
        tiers = dict.fromkeys(words for keys in others.values() for words in keys)
        for words in sorted(tiers, key=lambda one: (one in question.more_tiers, len(one))):
            asked = [
                (answers[at], keys[words])
                for at, keys in others.items()
                if words in keys and (question.all_relatives or not answers[at].matches)
            ]
            if asked:
                self._match_tier(read, asked, words, not question.all_relatives, most_records)
        return answers

    def by_keys(self, keys: Any, words: Words, most_records: int | None) -> Iterator[Answer]:
        """An answer for each whole key in hex. A missing one has no match."""
        loosening = self.loosening(words)
        for some in batches(keys):
            answers = [Answer(key, None if is_missing(key) else _digest(key)) for key in some]
            with self.index.database.read() as transaction:
                _match_keys(transaction, answers, loosening)
                _fetch(transaction, answers, most_records)
            yield from answers

    def records(self, match: Match | None) -> Iterable[Record]:
        """All the records of a match. Those that were not fetched are streamed."""
        if match is None or match.members.is_whole:
            return match.members.records if match else []
        return self.index.database.stream(classes.records_of_entries, match.entries)

    def fields(
        self, label: str, answer: Answer, match: Match | None, closest: bool
    ) -> dict[str, Any]:
        """One match of an answer as the command and the service give it in JSON."""
        key = match.key if match else None if answer.error else answer.key
        fields: dict[str, Any] = {
            "query": label,
            "found": match is not None,
            "key": key and key.hex(),
        }
        fields["records"] = self.records(match)
        if closest or (match and match.match == NAME):
            words = with_shorthands(match.words) if match else None
            fields |= {"match": match and match.match, "ignore": words}
        if answer.registration:
            fields["registration"] = answer.registration
        if answer.error and not match:
            fields["error"] = answer.error
        return fields

    def present(self, keys: list[bytes], words: Words) -> set[bytes]:
        """Those of ``keys`` that the index has."""
        loosening = self.loosening(words)
        with self.index.database.read() as transaction:
            return set(classes.entries_of_keys(transaction, keys, loosening))

    def loosening(self, words: Words) -> Loosening:
        """The keys under some words, once every entry has its own."""
        loosening = self.index.loosening(words)
        with self.progress() if words else nullcontext() as progress:
            slow = catch_up(self.index, loosening, self.workforce, progress)
        for record in slow:
            (self.notice or partial(warnings.warn, stacklevel=4))(left_out(record, loosening))
        return loosening

    def _run(self, task: Task[Any]) -> Any:
        return (self.run or Workforce(1, self.workforce.timeout).result)(task)

    def _match_tier(
        self,
        read: Reader,
        asked: list[tuple[Answer, bytes]],
        words: Words,
        nearest_only: bool,
        most_records: int | None,
    ) -> None:
        loosening = self.loosening(words)
        with self.index.database.read() as transaction:
            entries = classes.entries_of_keys(transaction, [key for _, key in asked], loosening)
            ids = [id for some in entries.values() for id in some]
            certificates = classes.certificates_of(transaction, ids)
        candidates = []
        for answer, key in asked:
            known = {id for match in answer.matches for id in match.entries}
            if ids := [id for id in entries.get(key, ()) if id not in known]:
                candidates.append((answer, ids))
        if not candidates:
            return
        items = [(answer.query, [certificates[id] for id in ids]) for answer, ids in candidates]
        work = partial(differences, read, words, nearest_only)
        results = self._run(EachItem(self.index.scheme, work, items))
        for (answer, ids), found in zip(candidates, results, strict=True):
            if isinstance(found, Failure):
                answer.error = found.reason
                continue
            matches = [Match(key, [ids[at]], words, how) for at, (words, key, how) in found.items()]
            answer.matches += [_joined(matches)] if nearest_only and matches else matches
        with self.index.database.read() as transaction:
            _fetch(transaction, [answer for answer, _ in candidates], most_records)


def _joined(matches: list[Match]) -> Match:
    """Matches under the same words, as one. It keeps a remark on stereo that holds for all."""
    kinds = {str(match.match) for match in matches}
    shared = kinds.pop() if len(kinds) == 1 else re.sub(r" \(.*?\)", "", kinds.pop())
    return replace(matches[0], entries=[one.entries[0] for one in matches], match=shared)


def _digest(key: Any) -> bytes:
    if not (isinstance(key, str) and names.is_whole_key(key)):
        raise InputError(f"{key!r} is not a key of 64 hex digits")
    return bytes.fromhex(key)


def _match_keys(transaction: Transaction, answers: list[Answer], loosening: Loosening) -> None:
    entries = classes.entries_of_keys(transaction, [a.key for a in answers if a.key], loosening)
    words = loosening.words
    for answer in answers:
        if answer.key and (ids := entries.get(answer.key)):
            answer.matches.append(Match(answer.key, ids, words, None if words else EXACT))


def _match_inchikeys(
    transaction: Transaction,
    answers: list[Answer],
    inchis: dict[int, bytes],
    by_inchikey: Loosening,
    loosening: Loosening,
) -> None:
    """A standard InChI does not fix the tautomer, so it also matches all that have that InChI."""
    entries = classes.entries_of_keys(transaction, list(inchis.values()), by_inchikey)
    found = {at: entries.get(key, []) for at, key in inchis.items()}
    for at, matches in _as_matches(transaction, found, loosening).items():
        answer = answers[at]
        if matches := answer.matches + matches:
            ids = list(dict.fromkeys(id for match in matches for id in match.entries))
            answer.matches = [replace(matches[0], entries=ids, is_named=False)]
        if matches or inchikeys.is_inchikey(answer.query):
            answer.error = None


def _match_names(
    transaction: Transaction, answers: list[Answer], loosening: Loosening, even_if_read: bool
) -> None:
    texts = {
        at: answer.query
        for at, answer in enumerate(answers)
        if isinstance(answer.query, str) and (even_if_read or answer.is_unreadable)
    }
    called = entries_called(transaction, set(texts.values()))
    found = {at: called[text] for at, text in texts.items() if text in called}
    registered = registrations.with_ids(transaction, set(texts.values()))
    unknown = {t.strip() for at, t in texts.items() if answers[at].may_be_name and at not in found}
    other_cases = cache(partial(names.names_in_any_case, transaction, unknown - {""}))
    for at, text in texts.items():
        if text in registered:
            answers[at].registration = registrations.as_registration(registered[text])
            answers[at].error = None
        elif answers[at].may_be_name and at not in found:
            try:
                found[at] = names.entries_suggested(transaction, text, loosening, other_cases)
            except InputError as error:
                answers[at].error, answers[at].is_unreadable = str(error), False
            if found.get(at) != []:  # it was found, or is ambiguous
                continue
            if names.is_whole_key(text):
                answers[at].key, answers[at].error = bytes.fromhex(text), None
            elif transaction.has_ids and registrations.ID.fullmatch(text):
                answers[at].error = registrations.UNKNOWN_ID.format(text)
    for at, matches in _as_matches(transaction, found, loosening).items():
        answer = answers[at]
        if matches and (answer.is_unreadable or " " in texts[at].strip()):
            # "B 12" is boron with a remark to a SMILES reader, but more likely a name.
            answer.matches, answer.error = matches, None
        else:
            known = {match.key for match in answer.matches}
            answer.matches += [replace(m, match=NAME) for m in matches if m.key not in known]


def _match_column(
    transaction: Transaction, answers: list[Answer], column: str, loosening: Loosening
) -> None:
    texts = {at: names.as_text(a.query) for at, a in enumerate(answers) if not is_missing(a.query)}
    spellings, found = names.entries_by_column(transaction, column, set(texts.values())), {}
    for at, text in texts.items():
        try:
            found[at] = names.of_best_spelling(text, spellings)
        except InputError as error:
            answers[at].error = str(error)
    for at, matches in _as_matches(transaction, found, loosening).items():
        answers[at].matches = matches


def _as_matches(
    transaction: Transaction, found: dict[int, list[int]], loosening: Loosening
) -> dict[int, list[Match]]:
    """For each list of entries, a match for each of their keys under the words."""
    ids = list({id for some in found.values() for id in some})
    key_of, words = classes.keys_of_entries(transaction, ids, loosening), loosening.words
    entries = classes.entries_of_keys(transaction, list(key_of.values()), loosening)
    return {
        at: [
            Match(key, entries[key], words, EXACT, is_named=True)
            for key in dict.fromkeys(key_of[id] for id in some if id in key_of)
        ]
        for at, some in found.items()
    }


def _fetch(transaction: Transaction, answers: list[Answer], most_records: int | None) -> None:
    """Gives each new match its records, and drops one whose records have gone meanwhile."""
    new = [(a, m) for a in answers for m in a.matches if m.members is classes.NO_MEMBERS]
    found = classes.members(transaction, [match.entries for _, match in new], most_records)
    for (_, match), members in zip(new, found, strict=True):
        match.members = members
    inexact = [m for a, m in new if m.words or m.key != a.key or len(m.entries) > 1]
    ids = [entry for match in inexact for _, entry in match.members.forms]
    certificates = classes.certificates_of(transaction, ids)
    for match in inexact:
        match.certificates = {entry: certificates[entry] for _, entry in match.members.forms}
    if not all(members.size for members in found):
        for answer in answers:
            answer.matches = [match for match in answer.matches if match.members.size]
