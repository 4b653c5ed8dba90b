"""The keys of registrations: made from their texts, made again by ``migrate``, and verified."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from itertools import groupby

from graphindex.canon import Scheme, pack_certificates
from graphindex.errors import StoreError
from graphindex.kinds import kind_of_certificate
from graphindex.model.packs import Pack
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying, Outcome, reader_of
from graphindex.results import Problem
from graphindex.store import registrations
from graphindex.store.database import Database
from graphindex.store.registrations import Row
from graphindex.store.schema import READERS
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_layout, salvaged


class RegistryKeying(Keying):
    """Also keys each record under the loosest words of its own kind.

    Those keys are stored, so a change to a kind's ``loosest`` must raise READERS.
    """

    def _outcome(self, pack: Pack) -> Outcome:
        outcome = super()._outcome(pack)
        outcome.loose_keys, by_words = list(outcome.keys), defaultdict(list)
        for at, certificate in enumerate(outcome.certificates):
            if certificate and (words := kind_of_certificate(certificate).loosest):
                by_words[words].append(at)
        for words, indices in by_words.items():
            keys = self.scheme.rows(pack, words).keys
            for at in indices:
                outcome.loose_keys[at] = keys[at] or outcome.keys[at]
        return outcome


def _keyed(rows: Sequence[Row], outcome: Outcome) -> list[Row | None]:
    """The rows with what was made of them now; None for one that could not be read."""
    made = zip(rows, outcome.keys, outcome.loose_keys, outcome.certificates, strict=True)
    return [
        row._replace(key=key, loose_key=loose, certificate=certificate, readers=int(READERS))
        if key and loose and certificate
        else None
        for row, key, loose, certificate in made
    ]


def _read_again(
    scheme: Scheme, workforce: Workforce, pages: Iterator[list[Row]]
) -> Generator[list[tuple[Row, Row | None]]]:
    """Each row, with what its text gives today."""

    def tasks() -> Iterator[tuple[list[Row], Keying]]:
        for page in pages:
            for layout, alike in groupby(page, lambda row: row.layout):
                rows, read = list(alike), reader_of(load_layout(layout))
                texts = [salvaged(row.text)[0] for row in rows]
                yield rows, RegistryKeying(scheme, read, texts, stored=True)

    with closing(workforce.run(tasks())) as results:
        for rows, outcome in results:
            yield list(zip(rows, _keyed(rows, outcome), strict=True))


def _from_certificate(scheme: Scheme, row: Row) -> Row | None:
    task = RegistryKeying(scheme, pack_certificates, [row.certificate], stored=True)
    [keyed] = _keyed([row], task.run())
    return keyed and keyed._replace(readers=row.readers)


def rekeyed_registrations(
    database: Database, scheme: Scheme, jobs: int | None, only_outdated: bool
) -> Generator[list[Row]]:
    """Pages of registrations with today's keys. One whose text is unreadable keeps its graph."""

    def pages() -> Iterator[list[Row]]:
        last = 0
        while True:
            with database.read() as transaction:
                page = registrations.rows_after(transaction, last, int(READERS) * only_outdated)
            if not page:
                return
            yield page
            last = page[-1].position

    def keyed(old: Row, new: Row | None) -> Row:
        if row := new or _from_certificate(scheme, old):
            return row
        raise StoreError(f"{database.location}: the registration of {old.id} is damaged")

    with closing(_read_again(scheme, Workforce(jobs), pages())) as results:
        yield from ([keyed(*pair) for pair in pairs] for pairs in results)


def check_registrations(
    transaction: Transaction, scheme: Scheme, workforce: Workforce
) -> tuple[list[Problem], list[Problem]]:
    """The damaged registrations, and those that ``migrate`` would give another key."""
    damaged: list[Problem] = []
    outdated: list[Problem] = []
    counts, highest = Counter[str](), Counter[str]()
    with closing(_read_again(scheme, workforce, registrations.pages(transaction))) as results:
        for old, new in (pair for pairs in results for pair in pairs):
            place, is_old = f"id {old.id}", old.readers < int(READERS)
            if parts := registrations.ID.fullmatch(old.id):
                counts[parts[1]] += 1
                highest[parts[1]] = max(highest[parts[1]], int(parts[2]))
            if old.replaced_by and not registrations.with_ids(transaction, [old.replaced_by]):
                damaged.append(Problem(place, "the id that replaced it is missing"))
            if scheme.key(old.certificate) != old.key:
                damaged.append(Problem(place, "its key does not match its certificate"))
            elif new is None:
                damaged += [] if is_old else [Problem(place, "its text cannot be read")]
            elif new._replace(readers=old.readers) == old:
                continue
            elif is_old:
                outdated.append(Problem(place, "an earlier release misread its structure"))
            else:
                damaged.append(Problem(place, "its keys are not those of its text"))
    # Numbers are given out without gaps, and a merge brings all of them.
    last = registrations.last_serials(transaction)
    for prefix in sorted({*counts, *last}):
        if not str(counts[prefix]) == str(highest[prefix]) == last.get(prefix):
            cause = f"there are {counts[prefix]:,}, but {last.get(prefix, 0)} were given out"
            damaged.append(Problem(f"ids {prefix}", cause))
    return damaged, outdated
